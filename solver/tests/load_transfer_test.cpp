#include "pile/load_transfer.hpp"

#include <numbers>

#include "kiso/pile.hpp"
#include "kiso/stages.hpp"
#include "tests/raft_support.hpp"

namespace kiso {
namespace {

/// Clay so stiff, around a pile so stiff, that all of the settlement is slip.
Ground unyielding_clay() {
  return {.layers = {{.thickness = 40, .modulus = 1e13, .poisson = 0.3, .soil = Soil::clay, .qu = 100}}};
}
const Pile rigid_pile{.diameter = 1, .length = 20, .modulus = 1e14, .shaft = Shaft::nonlinear};

/// The shaft's limit is 0.8 cu and the tip's 6 cu.
double slip_of_rigid_pile(double load) {
  using std::numbers::pi;
  return std::pow(load / (40 * pi * 20 / std::cbrt(0.008) + 300 * pi / 4 / std::cbrt(0.1)), 3);
}

TEST(LoadTransfer, TheForceForAMovementGivesThatMovementAfterAnyHistory) {
  Random random(1);
  for (int trial = 0; trial < 2000; ++trial) {
    const SlipCurve curve = SlipCurve{100, random(0.001, 0.1)}.after(random(-50, 50)).after(random(-50, 50));
    const double elastic = std::pow(10, random(-8, -2)), movement = random(-0.05, 0.05);
    const double force = curve.force_for(movement, elastic), step = 1e-6;
    EXPECT_THAT(elastic * force + curve.slip(force), Within(movement, 1e-8));
    EXPECT_NEAR(curve.compliance(force), (curve.slip(force + step) - curve.slip(force - step)) / (2 * step), 1e-8);
  }
}

TEST(LoadTransfer, ARigidPileInRigidGroundFollowsTheCubeAndPlungesAtTheThesisLimits) {
  const LoadCurve curve = solve_load_test(unyielding_clay(), rigid_pile, {0, 1200, 2400, 2750});
  EXPECT_EQ(curve.settlements[0], 0);
  EXPECT_THAT(curve.settlements[1].value_or(0), Within(slip_of_rigid_pile(1200), 1e-4));
  EXPECT_THAT(curve.settlements[2].value_or(0), Within(slip_of_rigid_pile(2400), 1e-4));
  EXPECT_FALSE(curve.settlements[3]);
  Pile straight = rigid_pile;
  straight.shaft = Shaft::slip;
  EXPECT_EQ(curve.capacity, solve_load_test(unyielding_clay(), straight, {}).capacity);
}

TEST(LoadTransfer, UnloadingRecoversNoSlipAndReloadingRejoinsTheCurve) {
  const Rectangle cap{-1, 1, -1, 1};
  const RaftModel model{unyielding_clay(), {Region(cap), 1, Rigid{}, false}, {}, {rigid_pile}};
  std::vector<Stage> stages;
  for (const double force : {1600, -1200, 800, 800}) stages.push_back({.loads = {.areas = {{cap, force / 4}}}});
  const Staged found = solve_stages(model, stages);
  const std::array highest{1600, 1600, 1600, 2000};
  for (size_t i = 0; i < highest.size(); ++i)
    EXPECT_THAT(found.stages[i].loaded.value_or(RaftResult{}).max_settlement,
                Within(slip_of_rigid_pile(highest.at(i)), 1e-3))
        << i;
}

TEST(LoadTransfer, RandomRaftsBalanceAndThePapersMethodsKeepTheirSprings) {
  Random random(2);
  for (int trial = 0; trial < 40; ++trial) {
    RaftModel model = random_raft(random, Shaft::nonlinear);
    model.loads.areas[0].pressure *= random(0.1, 10);
    const RaftResult found = solve_raft(model);
    double carried = 0;
    for (const RaftNode& node : found.nodes) carried += node.pressure * node.area;
    for (const PileResult& pile : found.piles) {
      carried += pile.force;
      EXPECT_LE(pile.force, pile.capacity.value_or(0) * (1 + 1e-9));
    }
    EXPECT_THAT(carried, Within(found.total_load, 1e-7)) << trial;
    const double by_papers = solve_raft(model, {Method::simplified}).max_settlement;
    for (Pile& pile : model.piles) pile.shaft = Shaft::slip;
    EXPECT_EQ(solve_raft(model, {Method::simplified}).max_settlement, by_papers);
  }
}

// The plain version finds the rigid pile's settlement by bisection, with the friction summed over thin slices.
TEST(LoadTransfer, ADraggedPileSettlesAsThePlainSumOfItsSlicesSays) {
  const DraggedPile pile{.diameter = 0.5, .length = 24, .head_load = 500, .modulus = 1e14, .nonlinear = true};
  const DowndragResult found =
      solve_downdrag(unyielding_clay(), pile, {.settling_depth = 20, .ground_settlement = {{0, 0.02}, {20, 0}}});
  const auto share = [](double slip, double at_limit) { return std::clamp(std::cbrt(slip / at_limit), -1.0, 1.0); };
  double low = 0, high = 0.02, drag = 0;
  for (int halving = 0; halving < 40; ++halving) {
    const double settlement = (low + high) / 2;
    double carried = 300 * std::numbers::pi / 16 * share(settlement, 0.01);
    drag = 0;
    for (int slice = 0; slice < 2400; ++slice) {
      const double ground = std::max(0.02 * (1 - (slice + 0.5) / 2000), 0.0);
      const double force = 50 * std::numbers::pi * 0.5 * 0.01 * share(settlement - ground, 0.004);
      carried += force;
      drag -= std::min(force, 0.0);
    }
    (carried < pile.head_load ? low : high) = settlement;
  }
  EXPECT_THAT(found.settlement.value_or(0), Within(low, 0.02));
  EXPECT_THAT(found.drag_force, Within(drag, 0.02));
}

}  // namespace
}  // namespace kiso
