#include <algorithm>
#include <array>

#include "pile/resistance.hpp"
#include "tests/raft_support.hpp"

namespace kiso {
namespace {

const RaftOptions simplified{.method = Method::simplified};

TEST(Raft, ForcesBalanceAndStayWithinTheirLimitsOnRandomModels) {
  Random random(1);
  for (int trial = 0; trial < 60; ++trial) {
    RaftModel model = random_raft(random, Shaft::slip);
    if (trial % 3 == 0) model.ground.stiffness = Stiffness::strain_dependent;
    model.loads.columns.push_back({{random(0.5, 6), random(0.5, 15)}, random(0, 6e4)});
    const RaftResult result = solve_raft(model, trial % 2 == 0 ? RaftOptions{} : simplified);
    double force = 0;
    for (const RaftNode& node : result.nodes) {
      ASSERT_GE(node.pressure, 0);
      force += node.pressure * node.area;
    }
    for (const PileResult& pile : result.piles) {
      ASSERT_LE(pile.force, *pile.capacity * (1 + 1e-9));
      force += pile.force;
    }
    ASSERT_THAT(force,
                Within(model.loads.areas[0].pressure * model.raft.plan.area() + model.loads.columns[0].force, 1e-8))
        << trial;
  }
}

TEST(Raft, GroundAndPilesTogetherBalanceTheMomentsUnderEveryMethod) {
  Random random(6);
  for (int trial = 0; trial < 18; ++trial) {
    RaftModel model = random_raft(random, Shaft::slip);
    model.raft.plan = Region(Rectangle{0, 18, 0, 18});
    const ColumnLoad column{{random(1, 6), random(1, 17)}, random(1e3, 2e4)};
    model.loads.columns = {column};
    model.moment = {random(-2e4, 2e4), random(-2e4, 2e4)};
    const Method method = std::array{Method::layered, Method::simplified, Method::fem}[trial % 3];
    const RaftResult result = solve_raft(model, {.method = method, .fem = {.spacing = 2.5}});

    // An edge patch pushes a quarter of a cell inside its node, but under the papers' method at the node itself.
    const double inset = method == Method::simplified ? 0 : model.raft.spacing / 4;
    Point moment;
    const auto add = [&](Point at, double force) {
      moment = {moment.x + force * (at.x - 9), moment.y + force * (at.y - 9)};
    };
    for (const RaftNode& node : result.nodes)
      add({std::clamp(node.at.x, inset, 18 - inset), std::clamp(node.at.y, inset, 18 - inset)},
          node.pressure * node.area);
    for (size_t p = 0; p < model.piles.size(); ++p) add(model.piles[p].at, result.piles[p].force);
    add(column.at, -column.force);
    ASSERT_NEAR(moment.x, model.moment.x, 1e-7 * 18 * result.total_load) << trial;
    ASSERT_NEAR(moment.y, model.moment.y, 1e-7 * 18 * result.total_load) << trial;
  }
}

TEST(Raft, PileForcesBalanceTheMoments) {
  Random random(2);
  for (int trial = 0; trial < 20; ++trial) {
    RaftModel model = random_raft(random, Shaft::bonded);
    if (model.piles.size() < 4) continue;
    model.raft.contact = false;
    model.loads = {.columns = {{{random(1, 14), random(1, 14)}, 1000}}};
    const RaftResult result = solve_raft(model);
    Point centre;
    for (size_t p = 0; p < model.piles.size(); ++p) {
      centre.x += result.piles[p].force * model.piles[p].at.x / 1000;
      centre.y += result.piles[p].force * model.piles[p].at.y / 1000;
    }
    ASSERT_NEAR(centre.x, model.loads.columns[0].at.x, 1e-7);
    ASSERT_NEAR(centre.y, model.loads.columns[0].at.y, 1e-7);
    ASSERT_EQ(result.raft_share, 0);
  }
}

TEST(Raft, SettlementsAreReciprocalOnRandomModels) {
  Random random(3);
  for (int trial = 0; trial < 20; ++trial) {
    RaftModel model = random_raft(random, Shaft::bonded);
    model.raft.tension = true;
    const std::vector<RaftNode> nodes = solve_raft(model).nodes;
    const size_t a = random.whole(0, 4), b = random.whole(8, 16);
    model.loads = {.columns = {{nodes[a].at, 1000}}};
    const RaftResult first = solve_raft(model);
    model.loads = {.columns = {{nodes[b].at, 1000}}};
    ASSERT_NEAR(solve_raft(model).nodes[a].settlement, first.nodes[b].settlement, 1e-7 * first.max_settlement)
        << trial;
  }
}

TEST(Raft, ALimpPlateSettlesAsAFlexibleLoad) {
  Random random(4);
  const RaftModel model = square_raft(random_ground(random), 20, 20, Plate{0.01, 1e6, 0.2}, 100);
  const RaftResult result = solve_raft(model);
  EXPECT_THAT(result.max_settlement,
              Within(solve_settlement(model.ground, model.loads, {{{10, 10}}}).at_points[0], 2e-3));
  EXPECT_THAT(result.max_pressure, Within(100, 1e-3));
}

TEST(Raft, AVeryStiffPlateIsRigidAndKeepsItsMoments) {
  RaftModel model = square_raft(uniform_ground(30, 2e4, 0.3), 20, 40, Rigid{}, 100);
  const double rigid = solve_raft(model).max_settlement;
  model.raft.structure = Plate{30, 3e7, 0.2};
  const double moment = solve_raft(model).max_moment;
  model.raft.structure = Plate{1000, 1e12, 0.2};
  const RaftResult result = solve_raft(model);
  EXPECT_THAT(result.max_settlement, Within(rigid, 1e-4));
  EXPECT_THAT(result.max_moment, Within(moment, 2e-3));
}

TEST(Raft, ARaftThatCanPullBearsAllOverEvenWithoutLoad) {
  RaftModel model = square_raft(uniform_ground(10, 1e4, 0.3), 6, 4, Rigid{}, 0);
  model.raft.tension = true;
  model.loads = {.columns = {{{3, 3}, 0}}};
  EXPECT_THAT(solve_raft(model).contact_area, Within(36, 1e-12));
}

TEST(Raft, ARigidRaftOnAThinLayerLiftsOffAsUedasFooting) {
  RaftModel model = square_raft(uniform_ground(0.01, 1e3, 0), 6, 60, Rigid{}, 0);
  model.loads = {.columns = {{{1, 3}, 900}}};
  const RaftResult result = solve_raft(model);
  EXPECT_THAT(result.contact_area, Within(18, 0.02));
  EXPECT_THAT(result.nodes[30 * 61 + 10].pressure, Within(100 * 2.0 / 3, 0.01));
}

TEST(Raft, APlateOnSpringsUnderAColumnIsHertzs) {
  RaftModel model = square_raft(uniform_ground(0.01, 100, 0), 40, 60, Plate{0.5, 2.5e7, 0.2}, 0);
  model.raft.tension = true;
  model.loads = {.columns = {{{20, 20}, 1000}}};
  EXPECT_THAT(solve_raft(model).max_settlement, Within(1000 / (8 * std::sqrt(1e4 * 2.5e7 * 0.125 / 11.52)), 0.01));
}

TEST(Raft, OneRowOfPilesStandsOnlyUnderALoadOnItsLine) {
  RaftModel model = square_raft(uniform_ground(40, 2e4, 0.3), 2, 2, Plate{1, 3e7, 0.2}, 250);
  model.raft.contact = false;
  model.piles = {{.at = {1, 1}, .diameter = 0.8, .length = 20, .modulus = 3e7, .shaft = Shaft::bonded}};
  EXPECT_THAT(solve_raft(model).piles[0].force, Within(1000, 1e-9));
  model.loads.columns = {{{1.5, 1}, 100}};
  EXPECT_THAT([&] { solve_raft(model); }, Refuses<NoSolution>("overturns"));
}

TEST(Raft, ASlippingPileFollowsTheBarOnSprings) {
  RaftModel model = square_raft(
      {.layers = {{.thickness = 40, .modulus = 1e9, .poisson = 0.3, .soil = Soil::sand, .n_value = 20}}}, 2, 1,
      Rigid{}, 100);
  model.raft.contact = false;
  model.piles = {
      {.at = {1, 1}, .diameter = 0.5, .length = 20, .modulus = 2e7, .installation = Installation::driven}};
  const double ea = 2e7 * M_PI / 16, mu = std::sqrt(40 * M_PI * 0.5 / 0.02 / ea),
               tip = 4.63 * M_PI * 6000 * 0.5 / (ea * mu);
  const double head = ea * mu * (tip + std::tanh(20 * mu)) / (1 + tip * std::tanh(20 * mu));
  EXPECT_THAT(solve_raft(model, simplified).max_settlement, Within(400 / head, 2e-4));
  EXPECT_THAT(solve_raft(model).max_settlement, Within(400 / head, 2e-4));
  const double capacity = 40 * M_PI * 10 + 6000 * M_PI / 16;
  model.loads.areas[0].pressure = 0.999 * capacity / 4;
  EXPECT_THAT(solve_raft(model).piles[0].tip_force, Within(0.999 * capacity - 400 * M_PI, 1e-8));
  model.loads.areas[0].pressure = 1.001 * capacity / 4;
  EXPECT_THAT([&] { solve_raft(model); }, Refuses<NoSolution>("plunge"));
}

TEST(Raft, AGroupActsAsItsPilesDrawnOneByOne) {
  RaftModel model = square_raft(uniform_ground(40, 2e4, 0.3), 6, 6, Rigid{}, 100);
  const Pile pile{.at = {3, 3}, .diameter = 0.8, .length = 15, .modulus = 3e7, .shaft = Shaft::bonded};
  for (const Point at : {Point{2, 2}, Point{4, 2}, Point{2, 4}, Point{4, 4}})
    model.piles.emplace_back(pile).at = at;
  const double apart = solve_raft(model).max_settlement;
  model.piles = {pile};
  model.piles[0].count = 4;
  EXPECT_THAT(solve_raft(model).max_settlement, Within(apart, 0.01));
}

TEST(Raft, TheSpringIterationConvergesToTheInteractionMatrix) {
  Random random(5);
  for (int trial = 0; trial < 6; ++trial) {
    RaftModel model = random_raft(random, Shaft::slip);
    model.ground.stiffness = Stiffness::strain_dependent;
    model.zones = {{0, 8, 0, 18}};
    const RaftResult matrix = solve_raft(model, simplified);
    const RaftResult springs = solve_raft(model, {.method = Method::simplified, .spring_iteration = true});
    ASSERT_THAT(springs.max_settlement, Within(matrix.max_settlement, 1e-5)) << trial;
    ASSERT_THAT(springs.max_pressure, Within(matrix.max_pressure, 1e-4)) << trial;
  }
}

TEST(Raft, BadModelsAreRefusedByName) {
  RaftModel good = square_raft(uniform_ground(20, 2e4, 0.3), 10, 5, Rigid{}, 100);
  good.piles.assign(2, {.at = {2, 2}, .diameter = 1, .length = 15, .modulus = 3e7, .shaft = Shaft::bonded});
  good.piles[1].at = {8, 8};
  const auto with = [&](auto change) {
    RaftModel model = good;
    change(model);
    return [=] { solve_raft(model); };
  };
  EXPECT_THAT(with([](RaftModel& m) { m.piles[1].length = 21; }),
              Refuses<InputError>("pile 2 at (8, 8): it is 21 m long"));
  EXPECT_THAT(with([](RaftModel& m) { m.piles[1].at = {2.5, 2.5}; }), Refuses<InputError>("overlaps pile 1"));
  EXPECT_THAT(with([](RaftModel& m) { m.piles[1].at = {11, 2}; }), Refuses<InputError>("off the raft"));
  EXPECT_THAT(with([](RaftModel& m) { m.piles[0].shaft = Shaft::slip; }),
              Refuses<InputError>("layer 1 (0 to 20 m) needs a soil"));
  EXPECT_THAT(with([](RaftModel& m) { m.loads.areas[0].area.x1 = 12; }),
              Refuses<InputError>("partly off the raft"));
  EXPECT_THAT(with([](RaftModel& m) { m.loads.columns = {{{-1, 0}, 5}}; }), Refuses<InputError>("off the raft"));
  EXPECT_THAT(with([](RaftModel& m) { m.raft.spacing = 1e-7; }), Refuses<InputError>("limit"));
  good.piles.clear();
  EXPECT_THAT(with([](RaftModel& m) { m.loads.columns = {{{0, 0}, -9000}}; }), Refuses<NoSolution>("overturns"));
  EXPECT_THAT(with([](RaftModel& m) {
                m.loads = {.columns = {{{0.1, 5}, 900}}};
              }),
              Refuses<NoSolution>("overturns"));
}

}  // namespace
}  // namespace kiso
