#include "ground/steinbrenner.hpp"

#include "tests/support.hpp"

namespace kiso {
namespace {

const SettlementOptions by_steinbrenner{.method = Method::simplified};

TEST(Steinbrenner, CornerInfluenceEqualsThePrintedF1AndF2) {
  Random random(1);
  for (int trial = 0; trial < 100; ++trial) {
    const double l = random(0.2, 8), d = random(0.05, 20), nu = random(0, 0.5);
    const double root = std::sqrt(l * l + d * d + 1), diagonal = std::sqrt(l * l + 1);
    const double f1 = (l * std::log((1 + diagonal) * std::sqrt(l * l + d * d) / (l * (1 + root))) +
                       std::log((l + diagonal) * std::sqrt(1 + d * d) / (l + root))) /
                      M_PI;
    const double f2 = d / (2 * M_PI) * std::atan(l / (d * root));
    ASSERT_NEAR(rectangle_influence({0, 1, 0, l}, {0, 0}, 0, d, nu),
                (1 - nu * nu) * f1 + (1 - nu - 2 * nu * nu) * f2, 1e-12);
  }
}

TEST(Steinbrenner, PointLoadsAddUpToTheRectangleOnlyWithTheCorrectedSign) {
  double corrected = 0, published = 0;
  for (int i = 0; i < 200; ++i) {
    for (int j = 0; j < 200; ++j) {
      const double r = std::hypot(1 + 0.02 * (i + 0.5), 0.02 * (j + 0.5));
      corrected += 4e-4 * point_influence(r, 1, 7, 0.3, Method::simplified);
      published += 4e-4 * point_influence(r, 1, 7, 0.3, Method::as_published);
    }
  }
  const double exact = rectangle_influence({1, 5, 0, 4}, {0, 0}, 1, 7, 0.3);
  EXPECT_THAT(corrected, Within(exact, 1e-4));
  EXPECT_GT(published, 1.5 * exact);
}

TEST(Steinbrenner, RingsOfPointLoadsAddUpToTheCircle) {
  double sum = 0;
  for (int i = 0; i < 4000; ++i) {
    const double r = (i + 0.5) * 2 / 4000;
    sum += 2 * r / 4 * (2.0 / 4000) * point_influence(r, 0, 3, 0.4, Method::simplified);
  }
  EXPECT_THAT(circle_influence(2, 0, 3, 0.4), Within(sum, 1e-6));
}

TEST(Steinbrenner, CentreStressMatchesNewmarksTable) {
  EXPECT_NEAR(centre_stress({-1, 1, -1, 1}, 1) / 4, 0.1752, 5e-5);
  EXPECT_NEAR(centre_stress({-1, 1, -2, 2}, 1) / 4, 0.1999, 5e-5);
  EXPECT_DOUBLE_EQ(centre_stress({-1, 1, -2, 2}, 0), 1);
}

TEST(Steinbrenner, CuttingALoadInPiecesChangesNothing) {
  Random random(2);
  for (int trial = 0; trial < 50; ++trial) {
    Ground ground = random_ground(random);
    ground.stiffness = Stiffness::strain_dependent;
    ground.foundation_depth = random(0, 4);
    const double cut = random(1, 19), q = random(20, 400);
    const std::vector<Probe> points{{{random(-9, 30), random(-9, 30)}}};
    const Loads whole{.areas = {{{0, 20, 0, 12}, q}}};
    const Loads pieces{.areas = {{{0, cut, 0, 12}, q / 2}, {{cut, 20, 0, 12}, q / 2}, {{0, 20, 0, 12}, q / 2}}};
    ASSERT_NEAR(solve_settlement(ground, whole, points, by_steinbrenner).at_points[0],
                solve_settlement(ground, pieces, points, by_steinbrenner).at_points[0], 1e-12);
  }
}

TEST(StrainLaw, IterationReachesItsClosedForm) {
  Ground ground = uniform_ground(5, 2e5, 0.3);
  const Loads loads{.areas = {{{0, 30, 0, 30}, 60}}};
  const std::vector<double> linear =
      solve_settlement(ground, loads, {{{15, 15}}, {{0, 0}}}, by_steinbrenner).at_points;
  ground.stiffness = Stiffness::strain_dependent;
  const double ratio = std::pow(0.01 * std::pow((linear[0] + linear[1]) / 10, -0.45), 1 / 0.55);
  ASSERT_TRUE(ratio > 0.2 && ratio < 1);
  EXPECT_THAT(solve_settlement(ground, loads, {{{15, 15}}}, by_steinbrenner).at_points[0],
              Within(linear[0] / ratio, 1e-11));
}

TEST(StrainLaw, DistantFootingsDoNotDiluteEachOther) {
  Ground ground = uniform_ground(5, 2e5, 0.3);
  ground.stiffness = Stiffness::strain_dependent;
  Loads loads{.areas = {{{0, 4, 0, 4}, 150}}};
  const double alone = solve_settlement(ground, loads, {{{2, 2}}}, by_steinbrenner).at_points[0];
  loads.areas.push_back({{900, 910, 0, 10}, 50});
  EXPECT_THAT(solve_settlement(ground, loads, {{{2, 2}}}, by_steinbrenner).at_points[0], Within(alone, 1e-5));
}

TEST(Ground, WaterTableMayLieInsideALayer) {
  const Ground ground{.layers = {{.thickness = 4, .unit_weight = 16}, {.thickness = 4, .unit_weight = 20}},
                      .water_depth = 3};
  EXPECT_DOUBLE_EQ(effective_stress(ground, 6), 3 * 16 + 6 + 2 * 10);
}

TEST(Ground, ReloadingLinearGroundUndoesItsRebound) {
  Ground ground = uniform_ground(20, 5e4, 0.3);
  ground.layers[0].unit_weight = 18;
  ground.foundation_depth = 5;
  const Settlement result = solve_settlement(ground, {.areas = {{{0, 9, 0, 9}, 90}}}, {{{2, 3}}}, by_steinbrenner);
  EXPECT_DOUBLE_EQ(result.rebound.at(0), result.at_points[0]);
}

TEST(Ground, BadLayersAreRefusedByName) {
  const Loads loads{.areas = {{{0, 9, 0, 9}, 90}}};
  const auto solve = [&](const Ground& ground) {
    return [=] { solve_settlement(ground, loads, {}, by_steinbrenner); };
  };
  EXPECT_THAT(solve(uniform_ground(5, 1e4, 0.6)), Refuses<InputError>("layer 1"));
  EXPECT_THAT(solve(uniform_ground(5, NAN, 0.3)), Refuses<InputError>("layer 1 (0 to 5 m)"));
  Ground ground = uniform_ground(5, 1e4, 0.3);
  ground.foundation_depth = 5;
  EXPECT_THAT(solve(ground), Refuses<InputError>("foundation_depth"));
}

}  // namespace
}  // namespace kiso
