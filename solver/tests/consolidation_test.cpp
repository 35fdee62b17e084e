#include "kiso/consolidation.hpp"

#include <algorithm>

#include "tests/raft_support.hpp"

namespace kiso {
namespace {

const Loads wide{.areas = {{{-5e4, 5e4, -5e4, 5e4}, 100}}};

/// Explicit finite volumes, drained at the top.
double by_finite_volumes(const Ground& ground, double time, bool drained_base) {
  constexpr int cells = 30;
  std::vector<double> storage, resistance;
  double step = HUGE_VAL;
  for (const Layer& layer : ground.layers) {
    const double size = layer.thickness / cells;
    storage.insert(storage.end(), cells, *layer.mv * size);
    resistance.insert(resistance.end(), cells, size / (2 * *layer.mv * *layer.cv));
    step = std::min(step, size * size / (4 * *layer.cv));
  }
  std::vector<double> pressure(storage.size(), 100), flow(storage.size() + 1);
  const int steps = static_cast<int>(time / step) + 1;
  double settlement = 0;
  for (int n = 0; n < steps; ++n) {
    flow.front() = -pressure.front() / resistance.front();
    flow.back() = drained_base ? pressure.back() / resistance.back() : 0;
    for (size_t i = 1; i < pressure.size(); ++i)
      flow[i] = (pressure[i - 1] - pressure[i]) / (resistance[i - 1] + resistance[i]);
    for (size_t i = 0; i < pressure.size(); ++i) pressure[i] += time / steps * (flow[i] - flow[i + 1]) / storage[i];
    settlement += time / steps * (flow.back() - flow.front());
  }
  return settlement;
}

TEST(Consolidation, RandomLayersFollowFiniteVolumesInTime) {
  Random random(1);
  for (int trial = 0; trial < 20; ++trial) {
    Ground ground;
    for (int k = random.whole(1, 4); k > 0; --k)
      ground.layers.push_back({.thickness = random(2, 5), .mv = random(1e-4, 2e-3), .cv = random(0.003, 0.05)});
    const double time = random(50, 600);
    const bool drained = trial % 2 == 0;
    const Consolidation found =
        solve_consolidation(ground, wide, {{}}, {.times = {0, time, 1e9}, .drained_base = drained});
    ASSERT_THAT(found.history[1], Within(by_finite_volumes(ground, time, drained), 3e-3)) << trial;
    ASSERT_EQ(found.history[0], 0);
    ASSERT_THAT(found.history[2], Within(found.at_points[0], 1e-9));
  }
}

TEST(Consolidation, SandBetweenTwoClaysDrainsBoth) {
  const Layer clay{.thickness = 3, .mv = 1e-3, .cv = 0.01};
  const ConsolidationOptions options{.times = {60}, .drained_base = true};
  const double one = solve_consolidation({.layers = {clay}}, wide, {{}}, options).history[0];
  EXPECT_THAT(
      solve_consolidation({.layers = {clay, {.thickness = 1, .soil = Soil::sand}, clay}}, wide, {{}}, options)
          .history[0],
      Within(2 * one, 1e-6));
}

Ground with_clay(Random& random) {
  Ground ground = random_ground(random);
  ground.water_depth = random(0, 4);
  Layer& clay = ground.layers[random.whole(0, static_cast<int>(ground.layers.size()) - 1)];
  clay.soil = Soil::clay;
  clay.qu = random(40, 150);
  clay.void_ratio = random(0.8, 2);
  clay.compression_index = random(0.2, 0.9);
  clay.ocr = random(1, 3);
  return ground;
}

TEST(Consolidation, ARaftWithoutStiffnessSettlesAsTheFlexibleLoadDoes) {
  Ground ground = uniform_ground(4, 5e4, 0.3);
  ground.layers[0].unit_weight = 18;
  ground.layers.push_back({.thickness = 10,
                           .modulus = 3e4,
                           .poisson = 0.4,
                           .unit_weight = 16,
                           .void_ratio = 1.5,
                           .compression_index = 0.6,
                           .ocr = 1.3});
  ground.water_depth = 1;
  ground.foundation_depth = 2;
  RaftModel model = square_raft(ground, 20, 20, Plate{0.02, 2.5e7}, 90);
  model.points = {{10, 10}, {4, 10}};
  const RaftResult elastic = solve_raft(model), in_the_end = solve_rafts({{model}})[0].rafts[0];
  const Consolidation flexible = solve_consolidation(ground, model.loads, {{{10, 10}}, {{4, 10}}});
  for (size_t i = 0; i < 2; ++i)
    EXPECT_THAT(in_the_end.at_points[i] - elastic.at_points[i], Within(flexible.at_points[i], 0.02));
  EXPECT_GT(in_the_end.max_distortion, 5 * elastic.max_distortion);
}

TEST(Consolidation, RandomRaftsOnClayConvergeInBalanceAndSettleMore) {
  Random random(2);
  for (int trial = 0; trial < 20; ++trial) {
    RaftModel model = random_raft(random, Shaft::slip);
    model.ground = with_clay(random);
    model.ground.base = Base::half_space;
    if (trial % 4 == 0) model.ground.stiffness = Stiffness::strain_dependent;
    const RaftResult found = solve_rafts({{model}})[0].rafts[0];
    double force = 0;
    for (const RaftNode& node : found.nodes) force += node.pressure * node.area;
    for (const PileResult& pile : found.piles) force += pile.force;
    ASSERT_THAT(force, Within(found.total_load, 1e-7)) << trial;
    ASSERT_GT(found.max_settlement, solve_raft(model).max_settlement) << trial;
  }
}

TEST(Consolidation, PilesTakeTheLoadPastTheClayAndShortOnesDoNot) {
  Ground ground{.layers = {{.thickness = 12,
                            .modulus = 3e4,
                            .poisson = 0.4,
                            .unit_weight = 16,
                            .soil = Soil::clay,
                            .qu = 80,
                            .void_ratio = 1.5,
                            .compression_index = 0.6},
                           {.thickness = 15,
                            .modulus = 4e5,
                            .poisson = 0.3,
                            .unit_weight = 20,
                            .soil = Soil::gravel,
                            .n_value = 50}},
                .water_depth = 1};
  const auto settlement = [&](double length) {
    RaftModel model = square_raft(ground, 12, 6, Plate{1, 2.5e7}, 50);
    for (const double x : {2, 6, 10}) {
      for (const double y : {2, 6, 10}) model.piles.push_back({{x, y}, 0.8, length, 3e7});
    }
    return solve_rafts({{model}})[0].rafts[0].max_settlement;
  };
  EXPECT_GT(settlement(6), 0.15);
  EXPECT_LT(settlement(15), 0.02);
}

}  // namespace
}  // namespace kiso
