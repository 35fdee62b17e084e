#include "kiso/bearing.hpp"
#include "kiso/liquefaction.hpp"
#include "tests/support.hpp"

namespace kiso {
namespace {

Layer sand(double thickness, double blows) {
  return {.thickness = thickness, .unit_weight = 18, .soil = Soil::sand, .n_value = blows};
}
Layer clay(double thickness, double qu) {
  return {.thickness = thickness, .unit_weight = 16, .soil = Soil::clay, .qu = qu};
}

Ground random_log(Random& random) {
  Ground ground{.water_depth = random(0, 8), .foundation_depth = random(0, 2)};
  for (int k = random.whole(1, 5); k > 0; --k)
    ground.layers.push_back(random(0, 1) < 0.5 ? sand(random(2.5, 6), random(2, 40))
                                               : clay(random(2.5, 6), random(10, 300)));
  return ground;
}

TEST(Bearing, EccentricityInclinationAndWaterOnlyLessenTheLoadThatAFootingBears) {
  Random random(1);
  for (int trial = 0; trial < 300; ++trial) {
    Ground ground = random_log(random);
    const Region plan(Rectangle{0, random(1, 4), 0, random(1, 8)});
    const BearingOptions options{trial % 2 == 0 ? BearingFormula::ec7 : BearingFormula::japan};
    const Point middle = plan.bounds().centre();
    const auto net_load = [&](Point at, Point horizontal) {
      const BearingResult found = solve_bearing(ground, plan, {500, at, horizontal}, options);
      return (found.ultimate_pressure - found.modes[found.governing].base_overburden) * found.area();
    };
    const double upright = net_load(middle, {});
    ASSERT_LT(net_load({middle.x * random(0.3, 0.95), middle.y}, {}), upright) << trial;
    ASSERT_LT(net_load(middle, {random(5, 100), random(0, 100)}), upright) << trial;
    ground.water_depth = 0;
    ASSERT_LE(net_load(middle, {}), upright * (1 + 1e-12)) << trial;
  }
}

TEST(Bearing, TurningAndMovingTheFootingOrCuttingALayerChangesNothing) {
  Random random(2);
  for (int trial = 0; trial < 100; ++trial) {
    Ground ground{.layers = {trial % 2 == 0 ? sand(20, 15) : clay(20, 80)}, .foundation_depth = 1};
    const double angle = random(0, 6), c = std::cos(angle), s = std::sin(angle);
    const auto turned = [&](Point p, double shift) {
      return Point{shift + c * p.x - s * p.y, shift + s * p.x + c * p.y};
    };
    const Point at{random(-0.5, 0.5), random(-1, 1)}, force{random(-50, 50), random(-50, 50)};
    const double plain = solve_bearing(ground, Region(Rectangle{-1, 1, -2, 2}), {600, at, force}).ultimate_pressure;
    ground.layers.push_back(ground.layers[0]);
    ground.layers[0].thickness = random(1.1, 4);
    const Region plan({{turned({-1, -2}, 900), turned({1, -2}, 900), turned({1, 2}, 900), turned({-1, 2}, 900)}});
    ASSERT_THAT(solve_bearing(ground, plan, {600, turned(at, 900), turned(force, 0)}).ultimate_pressure,
                Within(plain, 1e-8))
        << trial;
  }
}

TEST(Bearing, AFrameOfStripsIsAsNarrowAsItsStrips) {
  const Region frame({{{0, 0}, {20, 0}, {20, 20}, {0, 20}}}, {{{1, 1}, {19, 1}, {19, 19}, {1, 19}}});
  EXPECT_THAT(solve_bearing({.layers = {sand(30, 20)}}, frame, {1000, {10, 10}}).width, Within(1, 0.02));
}

TEST(Bearing, WhatIsMissingOrImpossibleIsNamed) {
  const Region pad(Rectangle{0, 2, 0, 2});
  Ground ground{.layers = {sand(2, 10), {.thickness = 5, .soil = Soil::clay}}};
  EXPECT_THAT(
      [&] {
        solve_bearing(ground, pad, {100, {1, 1}});
      },
      Refuses<InputError>("layer 2 (clay, 2 to 7 m) needs a qu"));
  ground.layers[1].qu = 50;
  ground.layers[0].friction_angle = 320;
  EXPECT_THAT(
      [&] {
        solve_bearing(ground, pad, {100, {1, 1}});
      },
      Refuses<InputError>("layer 1 (sand, 0 to 2 m) has an implausible friction_angle"));
  EXPECT_THAT(
      [&] {
        solve_bearing({.layers = {sand(9, 10)}}, pad, {100, {2, 1}});
      },
      Refuses<NoSolution>("overturns"));
}

TEST(PileResistance, BromssClosedFormsHoldInClayAndInSand) {
  const Pile pile{.diameter = 0.5, .length = 20, .modulus = 3e7};
  // In clay, H = 9 cu d f with H (1.5 d + f / 2) = M. In sand, H = 1.5 γ d Kp f² with 2 H f / 3 = M.
  const double in_clay = horizontal_resistance({.layers = {clay(30, 60)}}, pile, 200);
  EXPECT_THAT(in_clay * (0.75 + in_clay / (9 * 30 * 0.5) / 2), Within(200, 1e-3));
  const double in_sand = horizontal_resistance(
      {.layers = {{.thickness = 30, .unit_weight = 18, .soil = Soil::sand, .n_value = 9, .friction_angle = 30}}},
      pile, 200);
  EXPECT_THAT(2 * in_sand / 3 * std::sqrt(in_sand / (1.5 * 18 * 0.5 * 3)), Within(200, 1e-3));
  EXPECT_LT(horizontal_resistance({.layers = {clay(30, 60)}}, pile, 200, {{0, 3}}), in_clay / 2);
}

TEST(Liquefaction, AStrongerEarthquakeOrLooserSandIsNeverSafer) {
  Random random(3);
  int liquefied = 0;
  for (int trial = 0; trial < 200; ++trial) {
    Ground ground = random_log(random);
    const Earthquake earthquake{random(6, 8), random(1, 4)};
    const double index = solve_liquefaction(ground, {}, earthquake).index;
    ASSERT_GE(solve_liquefaction(ground, {}, {earthquake.magnitude, 1.2 * earthquake.acceleration}).index, index);
    for (Layer& layer : ground.layers) layer.n_value = 0.8 * layer.n_value.value_or(0);
    ASSERT_GE(solve_liquefaction(ground, {}, earthquake).index, index);
    liquefied += index > 0 ? 1 : 0;
  }
  EXPECT_GT(liquefied, 40);
}

TEST(Liquefaction, SandWithoutAnyResistanceHasTheLargestIndexAndOneLooseTestShows) {
  EXPECT_NEAR(solve_liquefaction({.layers = {sand(30, 0)}, .water_depth = 0}, {}).index, 100, 1e-9);
  const Ground dense{.layers = {sand(10, 30)}, .water_depth = 1};
  EXPECT_EQ(solve_liquefaction(dense, {}).index, 0);
  EXPECT_GT(solve_liquefaction(dense, {{3, 40}, {4, 3}, {5, 45}}).index, 1);
}

}  // namespace
}  // namespace kiso
