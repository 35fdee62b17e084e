#include "ground/layered.hpp"

#include "ground/steinbrenner.hpp"
#include "tests/support.hpp"

namespace kiso {
namespace {

double mindlin(double r, double z, double c, double modulus, double nu) {
  const double r1 = std::hypot(r, z - c), r2 = std::hypot(r, z + c), kappa = 3 - 4 * nu;
  return (1 + nu) / (8 * M_PI * modulus * (1 - nu)) *
         (kappa / r1 + (8 * (1 - nu) * (1 - nu) - kappa) / r2 + (z - c) * (z - c) / std::pow(r1, 3) +
          (kappa * (z + c) * (z + c) - 2 * c * z) / std::pow(r2, 3) +
          6 * c * z * (z + c) * (z + c) / std::pow(r2, 5));
}

TEST(Layered, PointLoadsInAHalfSpaceAreMindlins) {
  Random random(1);
  for (int trial = 0; trial < 60; ++trial) {
    const double nu = trial % 3 == 0 ? 0.5 : random(0, 0.5), c = random(0, 20), z = random(0, 20);
    const double r = trial % 10 == 0 ? 0 : std::pow(10, random(-1, 2));
    const Loads loads{.columns = {{{0, 0}, 1, c}}};
    ASSERT_THAT(solve_settlement(uniform_ground(7, 1e4, nu, Base::half_space), loads, {{{r, 0}, z}}).at_points[0],
                Within(mindlin(r, z, c, 1e4, nu), 5e-5))
        << trial;
  }
}

TEST(Layered, RectanglesOnAHalfSpaceAreSchleichers) {
  Random random(2);
  for (int trial = 0; trial < 60; ++trial) {
    const Rectangle area{0, std::pow(10, random(-1, 2)), 0, std::pow(10, random(-1, 2))};
    const Point at = trial % 5 == 0 ? Point{} : Point{random(-1, 2) * area.x1, random(-1, 2) * area.y1};
    ASSERT_THAT(
        solve_settlement(uniform_ground(3, 1, 0.4, Base::half_space), {.areas = {{area, 1}}}, {{at}}).at_points[0],
        Within(rectangle_influence(area, at, 0, HUGE_VAL, 0.4), 1e-4))
        << trial;
  }
}

TEST(Layered, AThinLayerIsAnOedometer) {
  for (const double nu : {0.0, 0.3, 0.45}) {
    EXPECT_THAT(solve_settlement(uniform_ground(0.1, 1e4, nu), {.areas = {{{-200, 200, -200, 200}, 100}}}, {{}})
                    .at_points[0],
                Within(1e-3 * (1 + nu) * (1 - 2 * nu) / (1 - nu), 1e-4));
  }
}

TEST(Layered, CuttingALayerInTwoChangesNothing) {
  Random random(3);
  for (int trial = 0; trial < 20; ++trial) {
    Ground ground = random_ground(random);
    ground.layers[0].poisson = 0.5;
    const Loads loads{.areas = {{{0, 9, 0, 14}, 100}}};
    const double whole = solve_settlement(ground, loads, {{{3, 3}}}).at_points[0];
    ground.layers.insert(ground.layers.begin(), ground.layers[0]);
    ground.layers[1].thickness -= ground.layers[0].thickness = std::pow(10, random(-3, 0.5));
    ASSERT_THAT(solve_settlement(ground, loads, {{{3, 3}}}).at_points[0], Within(whole, 1e-5));
  }
}

TEST(Layered, ADepthIntervalIsTheMeanOfItsLevels) {
  const Profile profile{{0, 3, 2e4, 0.5}, {3, 9, 9e4, 0.25}, {9, 20, 3e4, 0.4}};
  std::vector<DepthInterval> intervals{{0, 0}, {1, 5}, {5, 11}, {11, 11}};
  constexpr int steps = 400;
  for (int i = 0; i < steps; ++i) intervals.push_back({1 + 4 * (i + 0.5) / steps, 1 + 4 * (i + 0.5) / steps});
  const Vector wavenumbers{1e-5, 4e-4, 0.01, 0.3, 3};
  const Matrix exact = spectrum(profile, {intervals.begin(), intervals.begin() + 4}, wavenumbers);
  intervals[1] = {};
  const Matrix levels = spectrum(profile, intervals, wavenumbers);
  for (size_t k = 0; k < wavenumbers.size(); ++k) {
    Vector means(4);
    for (size_t i = 4; i < intervals.size(); ++i) {
      for (const size_t other : {0, 2, 3}) means[other] += levels(pair_index(i, other), k) / steps;
      for (size_t j = 4; j < intervals.size(); ++j) means[1] += levels(pair_index(i, j), k) / (steps * steps);
    }
    for (size_t other = 0; other < 4; ++other)
      EXPECT_THAT(exact(pair_index(1, other), k), Within(means[other], 2e-4)) << k << " " << other;
  }
}

TEST(Layered, AWideLoadSoftensAThinLayerAsTheStrainLawSays) {
  Ground ground = uniform_ground(1, 2e5, 0);
  ground.stiffness = Stiffness::strain_dependent;
  const double settlement =
      solve_settlement(ground, {.areas = {{{0, 4000, 0, 4000}, 40}}}, {{{2000, 2000}}}).at_points[0];
  EXPECT_THAT(2e5 * 0.01 * std::pow(settlement, -0.45) * settlement, Within(40, 1e-3));
}

}  // namespace
}  // namespace kiso
