#include "kiso/contact.hpp"

#include "geometry/polygon.hpp"
#include "tests/support.hpp"

namespace kiso {
namespace {

std::vector<Block> random_blocks(Random& random) {
  std::vector<Block> blocks(random.whole(1, 8));
  for (Block& block : blocks) block = {random(0.1, 5), random(0, 1) < 0.3 ? 0 : random(0.1, 10)};
  blocks[random.whole(0, blocks.size() - 1)].width = random(0.1, 10);
  return blocks;
}

Ring random_star(Random& random) {
  Ring ring;
  const int count = random.whole(5, 14);
  for (int i = 0; i < count; ++i) {
    const double angle = 2 * M_PI * (i + random(0, 0.5)) / count, radius = random(2, 9);
    ring.push_back({radius * std::cos(angle), radius * std::sin(angle)});
  }
  return ring;
}

TEST(Contact, LoadAtTheKernEdgeLeavesZeroPressureAtTheHeel) {
  const BlockContact contact = solve_contact(std::vector<Block>{{6, 2}}, {.vertical = 120, .at = {2, 0}});
  EXPECT_NEAR(contact.max_pressure, 20, 1e-12);
  EXPECT_NEAR(contact.min_pressure, 0, 1e-12);
  EXPECT_NEAR(contact.contact_area, 12, 1e-9);
}

TEST(Contact, LoadAtTheCentroidHasNoNeutralAxis) {
  const BlockContact contact =
      solve_contact(std::vector<Block>{{2, 8}, {4, 4}, {2, 8}}, {.vertical = 96, .at = {4, 0}}, {.steps = true});
  EXPECT_DOUBLE_EQ(contact.max_pressure, 2);
  EXPECT_DOUBLE_EQ(contact.min_pressure, 2);
  EXPECT_FALSE(contact.neutral_axis);
}

TEST(Contact, LoadAHairFromTheEdgeKeepsItsDigits) {
  for (const double d : {1e-2, 1e-5, 1e-8}) {
    const std::vector<Block> blocks{{6, 2}};
    EXPECT_THAT(solve_contact(blocks, {.vertical = 3, .at = {d, 0}}).max_pressure, Within(1 / d, 1e-10));
    EXPECT_THAT(solve_contact(block_plan(blocks), {.vertical = 3, .at = {d, 0}}).max_pressure, Within(1 / d, 1e-7));
  }
}

TEST(Contact, BlocksAndPolygonsAgreeOnRandomFootings) {
  Random random(1);
  for (int trial = 0; trial < 5000; ++trial) {
    const std::vector<Block> blocks = random_blocks(random);
    const Region plan = block_plan(blocks);
    const FootingLoad load{random(1, 1e4), {plan.bounds().x0 + random(0.001, 0.999) * plan.bounds().width(), 0}};
    const ContactOptions options{.tension = trial % 5 == 0};
    const BlockContact a = solve_contact(blocks, load, options);
    const PlaneContact b = solve_contact(plan, load, options);
    ASSERT_THAT(a.max_pressure, Within(b.max_pressure, 1e-9)) << trial;
    ASSERT_NEAR(a.min_pressure, b.min_pressure, 1e-9 * b.max_pressure) << trial;
    ASSERT_THAT(a.contact_area, Within(b.contact_area, 1e-9)) << trial;
    double force = 0;
    for (const BlockShare& share : a.shares) force += share.force;
    ASSERT_THAT(force, Within(load.vertical, 1e-11));
  }
}

// Tables 1 and 2 print the coefficients for two, three and four blocks in full.
TEST(Contact, GeneralCoefficientsEqualThePrintedRows) {
  Random random(2);
  for (int trial = 0; trial < 300; ++trial) {
    const int n = 2 + trial % 3;
    std::vector<Block> blocks(4);
    for (int i = 0; i < n; ++i) blocks[i] = {random(1, 3), random(1, 3)};
    const auto [a1, b1] = blocks[0];
    const auto [a2, b2] = blocks[1];
    const auto [a3, b3] = blocks[2];
    const auto [a4, b4] = blocks[3];
    blocks.resize(n);
    const double d = random(0.1, 0.5);
    const BlockStep step = solve_contact(blocks, {1, {d, 0}}, {.steps = true}).steps[0];
    const double gamma =
        3 * (a1 * b1 * (a1 - 2 * d) + a2 * b2 * (a2 + 2 * a1 - 2 * d) + a3 * b3 * (a3 + 2 * a1 + 2 * a2 - 2 * d) +
             a4 * b4 * (a4 + 2 * (a1 + a2 + a3) - 2 * d));
    const double c =
        a1 * a1 * b1 * (a1 + 3 * (a2 + a3 + a4 - d)) + a2 * a2 * b2 * (a2 + 3 * (a1 + a3 + a4 - d)) +
        a3 * a3 * b3 * (a3 + 3 * (a1 + a2 + a4 - d)) + a4 * a4 * b4 * (a4 + 3 * (a1 + a2 + a3 - d)) -
        6 * (a1 * b1 * d * (a2 + a3 + a4) + a2 * b2 * (d - a1) * (a3 + a4) + a3 * b3 * (d - a1 - a2) * a4);
    ASSERT_THAT(step.gamma, Within(gamma, 1e-12));
    ASSERT_THAT(step.c, Within(c, 1e-12));
    ASSERT_THAT(step.beta, Within(-3 * blocks.back().width * (a1 + a2 + a3 + a4 - d), 1e-12));
  }
}

// Table 7.
TEST(Contact, EveryStepFollowsTheAcceptanceRules) {
  Random random(3);
  for (int trial = 0; trial < 2000; ++trial) {
    std::vector<Block> blocks = random_blocks(random);
    blocks[0].width = 3;
    const double d = random(0.02, 0.98) * moments(block_plan(blocks), {}).x / block_plan(blocks).area();
    const BlockContact contact = solve_contact(blocks, {1, {d, 0}}, {.steps = true});
    for (const BlockStep& step : contact.steps) {
      ASSERT_EQ(step.linear_accepted, step.linear_root >= 0);
      ASSERT_EQ(step.linear_accepted || step.cubic_accepted, &step == &contact.steps.back());
      if (!step.cubic_roots || step.blocks == 1) continue;
      int inside = 0;
      for (const auto y : *step.cubic_roots) {
        inside += y.imag() == 0 && y.real() >= 0 && y.real() < blocks[step.blocks - 1].length;
      }
      ASSERT_EQ(step.cubic_accepted, inside % 2 == 1) << trial;
    }
  }
}

TEST(Contact, PressureBalancesTheLoadOnRandomPolygonsWithAHole) {
  Random random(4);
  for (int trial = 0; trial < 12; ++trial) {
    const Region plan({random_star(random)}, {corners({-0.7, 0.5, -0.4, 0.6})});
    const Point corner = plan.hull()[random.whole(0, plan.hull().size() - 1)];
    const double share = random(0.2, 0.6);
    const FootingLoad load{1000, {share * corner.x, share * corner.y}};
    const PlaneContact contact = solve_contact(plan, load);
    double force = 0, about_y = 0, about_x = 0;
    constexpr double cell = 0.05;
    for (int i = 0; i < 360; ++i) {
      for (int j = 0; j < 360; ++j) {
        const Point p{-9 + cell * (i + 0.5), -9 + cell * (j + 0.5)};
        if (contact.plane(p) <= 0 || !plan.contains(p)) continue;
        force += contact.plane(p) * cell * cell;
        about_y += contact.plane(p) * cell * cell * p.x;
        about_x += contact.plane(p) * cell * cell * p.y;
      }
    }
    EXPECT_THAT(force, Within(1000, 0.01));
    EXPECT_LT(distance({about_y / force, about_x / force}, load.at), 0.03);
  }
}

TEST(Contact, TurningAndMovingTheFootingChangesNothing) {
  Random random(5);
  for (int trial = 0; trial < 2000; ++trial) {
    Ring ring = random_star(random);
    const Ring hull = convex_hull(ring);
    const size_t edge = random.whole(0, hull.size() - 1);
    const Point a = hull[edge], b = hull[(edge + 1) % hull.size()];
    const double along = random(0, 1), share = 1 - std::pow(10, random(-4, 0));
    Point at{share * (a.x + along * (b.x - a.x)), share * (a.y + along * (b.y - a.y))};
    const PlaneContact before = solve_contact(Region({ring}), {100, at});
    const double angle = random(0, 6.28);
    const auto move = [&](Point p) {
      return Point{35000 + p.x * std::cos(angle) - p.y * std::sin(angle),
                   -9000 + p.x * std::sin(angle) + p.y * std::cos(angle)};
    };
    for (Point& p : ring) p = move(p);
    ASSERT_THAT(solve_contact(Region({ring}), {100, move(at)}).max_pressure, Within(before.max_pressure, 1e-6))
        << trial;
  }
}

TEST(Contact, LoadOnOrOutsideTheHullOverturns) {
  const std::vector<Block> blocks{{1, 0}, {2, 2}, {1, 0}};
  for (const double x : {-1.0, 0.5, 1.0, 3.0, 3.5}) {
    EXPECT_THAT([&] { solve_contact(blocks, {1, {x, 0}}); }, Refuses<NoSolution>("overturns"));
    EXPECT_THAT([&] { solve_contact(block_plan(blocks), {1, {x, 0}}); }, Refuses<NoSolution>("overturns"));
  }
  EXPECT_LT(solve_contact(blocks, {1, {0.5, 0}}, {.tension = true}).min_pressure, 0);
}

TEST(Contact, BadNumbersAreRefused) {
  const std::vector<Block> good{{2, 2}};
  EXPECT_THROW(solve_contact(good, {NAN, {1, 0}}), InputError);
  EXPECT_THROW(solve_contact(good, {1, {NAN, 0}}), InputError);
  EXPECT_THROW(solve_contact(std::vector<Block>{{-2, 2}}, {1, {1, 0}}), InputError);
  EXPECT_THROW(solve_contact(std::vector<Block>{{2, 0}}, {1, {1, 0}}), InputError);
}

TEST(Region, RefusesWhatIsNoArea) {
  const Ring square = corners({0, 4, 0, 4});
  EXPECT_THAT([] { Region({{{0, 0}, {4, 4}, {4, 0}, {0, 3}}}); }, Refuses<InputError>("crosses"));
  EXPECT_THAT([] { Region({{{0, 0}, {1, 1}, {2, 2}}}); }, Refuses<InputError>("no area"));
  EXPECT_THAT([&] { Region({square, corners({3, 5, 1, 2})}); }, Refuses<InputError>("overlap"));
  EXPECT_THAT([&] { Region({square, square}); }, Refuses<InputError>("overlap"));
  EXPECT_THAT([&] { Region({square}, {corners({3, 5, 1, 2})}); }, Refuses<InputError>("hole 1"));
  EXPECT_THAT(
      [&] {
        Region({square}, {corners({1, 3, 1, 3}), corners({2, 3.5, 2, 3.5})});
      },
      Refuses<InputError>("hole 2"));
}

TEST(Region, TakesEitherDirectionAClosingCornerAndAnIsland) {
  const Region region({{{0, 0}, {0, 9}, {9, 9}, {9, 0}, {0, 0}}, corners({4, 5, 4, 5})}, {corners({2, 7, 2, 7})});
  EXPECT_DOUBLE_EQ(region.area(), 81 - 25 + 1);
  EXPECT_TRUE(region.contains({4.5, 4.5}));
  EXPECT_FALSE(region.contains({3, 3}));
}

}  // namespace
}  // namespace kiso
