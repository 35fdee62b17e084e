#include "kiso/pile.hpp"

#include "interaction/sway.hpp"
#include "kiso/lateral.hpp"
#include "numerics/dense.hpp"
#include "tests/raft_support.hpp"

namespace kiso {
namespace {

Ground clay_on_sand(double clay = 20) {
  return {.layers = {{.thickness = clay, .unit_weight = 16, .soil = Soil::clay, .qu = 60},
                     {.thickness = 10, .unit_weight = 20, .soil = Soil::sand, .n_value = 50}}};
}

TEST(Downdrag, BoundariesMayFallAnywhereAndOnOneAnother) {
  Random random(1);
  for (int trial = 0; trial < 300; ++trial) {
    const double neutral = random(1, 20), water = trial % 2 == 0 ? neutral : random(0, 20),
                 cut = trial % 3 == 0 ? water : random(0.1, 19.9);
    Ground ground = clay_on_sand();
    ground.water_depth = water;
    ground.layers.insert(ground.layers.begin(), ground.layers[0]);
    ground.layers[1].thickness -= ground.layers[0].thickness = cut;
    const DowndragResult result =
        solve_downdrag(ground, {0.5, 22, 800}, {{FrictionRule::effective_stress}, 20, neutral / 20});
    ASSERT_THAT(
        result.drag_force,
        Within(M_PI * 0.5 * 0.25 * (8 * neutral * neutral - 5 * std::pow(std::max(neutral - water, 0.0), 2)), 1e-9))
        << trial;
  }
}

TEST(Downdrag, LoweredPorePressureRaisesTheDrag) {
  Ground ground = clay_on_sand();
  ground.water_depth = 0;
  ground.pore_pressures = {{10, 100}, {10, 40}};
  EXPECT_THAT(solve_downdrag(ground, {0.5, 22, 0}, {{FrictionRule::effective_stress}, 20, 0.8}).drag_force,
              Within(M_PI / 8 * (3 * 256 + 60 * 6), 1e-9));
}

TEST(Downdrag, LargeSettlementPutsTheNeutralPointWhereTheLimitsBalance) {
  const DraggedPile pile{.diameter = 0.5, .length = 20, .head_load = 300, .modulus = 3e7};
  const Downdrag downdrag{{.tip_n_value = 5}, 20, 0, {{0, 8}}};
  const DowndragResult result = solve_downdrag(clay_on_sand(), pile, downdrag);
  const double depth = 10 + (result.tip->end_bearing - 300) / (2 * 30 * M_PI / 2);
  EXPECT_NEAR(result.neutral_depth, depth, 0.05);
  EXPECT_NEAR(*result.settlement, 8 * (1 - depth / 20), 0.02);
}

TEST(Downdrag, AnotherBearingDepthIsTheSameAsAnotherLog) {
  const auto downdrag = [](double depth) {
    return Downdrag{{}, depth, 0, settlement_in_clay(clay_on_sand(depth), depth, 0.01 * depth)};
  };
  const DowndragResult moved = solve_downdrag_at(
      clay_on_sand(), {.diameter = 0.5, .length = 22, .head_load = 900, .modulus = 3e7}, downdrag(20), 27);
  const DowndragResult direct = solve_downdrag(
      clay_on_sand(27), {.diameter = 0.5, .length = 29, .head_load = 900, .modulus = 3e7}, downdrag(27));
  EXPECT_THAT(*moved.settlement, Within(*direct.settlement, 1e-9));
}

TEST(Downdrag, BadInputNamesTheLayer) {
  Ground ground = clay_on_sand();
  const auto with = [&](const Downdrag& downdrag) {
    return [=] { solve_downdrag(ground, {0.5, 22, 0}, downdrag); };
  };
  EXPECT_THAT(with({{}, 31}), Refuses<InputError>("below the log, which ends with layer 2"));
  ground.layers[0].qu.reset();
  EXPECT_THAT(with({{}, 20}), Refuses<InputError>("layer 1 (clay, 0 to 20 m) needs a qu"));
  ground.pore_pressures = {{0, 0}, {20, 400}};
  EXPECT_THAT(with({{FrictionRule::effective_stress}, 20}), Refuses<InputError>("negative in layer 1"));
  EXPECT_THROW(hiley_capacity({80, 0, 0}), InputError);
}

TEST(Lateral, ForcesAndMomentsBalanceOnRandomModels) {
  Random random(2);
  for (int trial = 0; trial < 20; ++trial) {
    RaftModel model = random_raft(random, Shaft::slip);
    if (trial % 2 == 0) model.ground.stiffness = Stiffness::strain_dependent;
    const LateralLoad load{.force = random(200, 1500),
                           .along_y = trial % 3 == 0,
                           .height = 5,
                           .friction = model.piles.size() > 5 ? 0.02 : 0.9};
    const LateralResult result = solve_lateral(model, load);
    ASSERT_THAT(result.raft_force + result.pile_force, Within(load.force, 1e-8)) << trial;
    ASSERT_LE(result.raft_force, result.friction_limit * (1 + 1e-9));
    ASSERT_EQ(result.sliding > 0, result.raft_force > result.friction_limit * (1 - 1e-9));

    // Without contact the piles' axial forces alone balance that moment.
    if (model.piles.size() < 6) continue;
    model.raft.contact = false;
    for (Pile& pile : model.piles) pile.length = 25;
    model.loads.areas[0].pressure = 5;
    const LateralResult clear = solve_lateral(model, {.force = 100, .along_y = load.along_y, .height = 5});
    double couple = 0;
    for (size_t p = 0; p < model.piles.size(); ++p)
      couple += (clear.piles[p].forward_force - clear.piles[p].static_force) *
                (load.along_y ? model.piles[p].at.y : model.piles[p].at.x);
    ASSERT_THAT(couple, Within(clear.overturning_moment, 1e-6)) << trial;
  }
}

RaftModel four_piles() {
  RaftModel model = square_raft({.layers = {{30, 8e4, 0.3, 18, Soil::sand, 20}}}, 10, 5, Rigid{}, 60);
  for (const Point at : {Point{1, 1}, Point{9, 1}, Point{1, 9}, Point{9, 9}})
    model.piles.push_back({at, 1, 20, 3e7});
  return model;
}

TEST(Lateral, MomentsFollowFromShearsWhereNothingTwistsTheFloor) {
  Random random(3);
  for (int trial = 0; trial < 20; ++trial) {
    RaftModel model = four_piles();
    model.ground = random_ground(random);
    model.ground.base = Base::half_space;
    const double diameter = random(0.4, 1.6), length = random(6, 25);
    for (Pile& pile : model.piles) pile = {pile.at, diameter, length, 3e7};
    const LateralLoad load{.force = random(100, 600), .along_y = trial % 3 == 0, .height = 2};
    const LateralResult result = solve_lateral(model, load);
    // A fixed head's moment is the integral of the shear below it, and it adds to the overturning.
    double heads = 0;
    for (const LateralPile& pile : result.piles) {
      double between = 0, integral = 0;  // the shear between two springs, from the free tip up
      for (size_t i = pile.depths.size() - 1; i > 0; --i) {
        between = i + 1 == pile.depths.size()
                      ? (pile.moments[i - 1] - pile.moments[i]) / (pile.depths[i] - pile.depths[i - 1])
                      : 2 * pile.shears[i] - between;
        integral += between * (pile.depths[i] - pile.depths[i - 1]);
      }
      ASSERT_NEAR(pile.moments[0], integral, 1e-8 * pile.max_moment) << trial;
      heads += pile.moments[0];
    }
    ASSERT_THAT(result.overturning_moment, Within(load.force * load.height + heads, 1e-9)) << trial;
  }
}

TEST(Lateral, PilesAloneTakeTheOverturningMomentAsACouple) {
  RaftModel model = four_piles();
  model.raft.contact = false;
  const LateralResult result =
      solve_lateral(model, {.force = 400, .height = 10, .section_capacity = {{0, 900}, {4000, 500}}});
  const LateralPile& front = result.piles[1];
  EXPECT_THAT(front.forward_force, Within(1500 + (4000 + 4 * front.moments[0]) / 16, 1e-7));
  EXPECT_THAT(front.forward_force + front.backward_force, Within(3000, 1e-7));
  EXPECT_THAT(*front.utilisation, Within(front.max_moment / (900 - front.forward_force / 10), 1e-9));
}

TEST(Lateral, FiniteElementsMatchCerrutiAndTheColumn) {
  RaftModel model = four_piles();
  model.ground.base = Base::half_space;
  const LateralResult column = solve_lateral(model, {.force = 900}),
                      fem = solve_lateral(model, {.force = 900}, {.method = Method::fem});
  EXPECT_THAT(fem.displacement, Within(column.displacement, 0.12));
  // A rigid square: Gazetas's stiffness 9GB/(2 − ν), with B half its side.
  model.piles.clear();
  EXPECT_THAT(solve_lateral(model, {.force = 900}, {.method = Method::fem}).displacement,
              Within(900 * 1.7 / (9 * 8e4 / 2.6 * 5), 0.06));
}

/// A ground whose moduli never settle.
struct RestlessGround : SwayGround {
  Vector base_shares() const override { return {1}; }
  Vector displace(const Vector& forces) const override { return {1e-6 * forces[0]}; }
  double soften(const Vector& /*forces*/) override { return 0.01; }
};

TEST(Lateral, NoConvergenceIsNotReportedAsALackOfCapacity) {
  const SwayModel model{.force = {10, 0},
                        .most_movement = 1,
                        .ground = std::make_shared<RestlessGround>(),
                        .friction_limit = 100,
                        .base_gyration = 1};
  EXPECT_THAT([&] { Sway(model).converge(); }, Refuses<NotConverged>("did not converge"));
}

TEST(Lateral, TooMuchForceHasNoSolution) {
  RaftModel model = four_piles();
  EXPECT_THAT([&] { solve_lateral(model, {.force = 1e7}); }, Refuses<NoSolution>("resist"));
  model.ground.stiffness = Stiffness::strain_dependent;
  EXPECT_THAT([&] { solve_lateral(model, {.force = 3e4}); }, Refuses<NoSolution>("resist"));
  model.piles.clear();
  EXPECT_THAT([&] { solve_lateral(model, {.force = 3001}); }, Refuses<NoSolution>("slides"));
}

}  // namespace
}  // namespace kiso
