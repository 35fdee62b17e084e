#include "kiso/site.hpp"

#include <numeric>

#include "geometry/triangles.hpp"
#include "geometry/vectors.hpp"
#include "ground/clay.hpp"
#include "ground/profile.hpp"
#include "tests/raft_support.hpp"

namespace kiso {
namespace {

TEST(Site, WeightsAddToOneAndGiveThePlaceBackAmongRandomHoles) {
  Random random(23);
  for (int trial = 0; trial < 200; ++trial) {
    std::vector<Point> holes{{-30, -30}, {30, -30}, {30, 30}, {-30, 30}};
    for (int more = random.whole(0, 5); more-- > 0;) holes.push_back({random(-15, 15), random(-15, 15)});
    const Point at{random(-30, 30), random(-30, 30)};
    for (const Vector& weights : Triangulation(holes).interpolations(at)) {
      ASSERT_NEAR(std::accumulate(weights.begin(), weights.end(), 0.0), 1, 1e-6) << trial;
      ASSERT_GE(std::ranges::min(weights), 0) << trial;
    }
    ASSERT_NEAR(Triangulation(holes).distance_outside(at), 0, 1e-5) << trial;
  }
}

TEST(Site, ComplianceIsInterpolatedLevelByLevel) {
  const Site site{.ground = {.foundation_depth = 2},
                  .boreholes = {{"A", {0, 0}, 0, {{6, 1e4, 0.3, 18}, {20, 1e5, 0.3, 18}}},
                                {"B", {40, 0}, 1, {{11, 1e4, 0.3, 18}, {20, 1e5, 0.3, 18}}}}};
  const Ground between = site.ground_at({10, 0});
  const auto modulus_below_base = [&](double depth) {
    return between.layers[layer_at(between, between.foundation_depth + depth)].modulus;
  };
  EXPECT_THAT(modulus_below_base(3), Within(1e4, 1e-9));
  EXPECT_THAT(modulus_below_base(6), Within(1 / (0.75 / 1e5 + 0.25 / 1e4), 1e-9));
  EXPECT_THAT(modulus_below_base(9), Within(1e5, 1e-9));
}

TEST(Site, GaussPointsGiveTheStressOfABuriedSquareFromTheSide) {
  Random random(7);
  for (int trial = 0; trial < 50; ++trial) {
    const double x = random(2.9, 8), load_depth = random(2, 20), depth = load_depth + random(2, 10);
    const double exact =
        2 *
        (buried_corner_stress(x + 1, 1, depth, load_depth) - buried_corner_stress(x - 1, 1, depth, load_depth)) / 4;
    ASSERT_THAT(buried_stress({-1, 1, -1, 1}, {x, 0}, depth, load_depth), Within(exact, 0.005)) << trial;
  }
}

}  // namespace
}  // namespace kiso
