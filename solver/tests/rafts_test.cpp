#include <algorithm>
#include <numbers>

#include "tests/raft_support.hpp"

namespace kiso {
namespace {

RaftModel pad(const Ground& ground, Point at, double width, double force) {
  return {.ground = ground,
          .raft = {Region(Rectangle{at.x - width / 2, at.x + width / 2, at.y - width / 2, at.y + width / 2}),
                   width / 6, Rigid{}},
          .loads = {.columns = {{at, force, 0, 0.5}}}};
}

double settlement_of(const RaftResult& raft) { return raft.columns[0].settlement; }

TEST(Rafts, TwoEqualPadsSettleAsOneRigidRaftOfBothPlansWhenHeldLevel) {
  Random random(1);
  for (int trial = 0; trial < 12; ++trial) {
    const Ground ground = random_ground(random);
    const double apart = 2 + random.whole(1, 20);
    RaftGroup group{{pad(ground, {0, 0}, 2, 1000), pad(ground, {apart, 0}, 2, 1000)}};
    RaftModel both{.ground = ground,
                   .raft = {Region({{{-1, -1}, {1, -1}, {1, 1}, {-1, 1}},
                                    {{apart - 1, -1}, {apart + 1, -1}, {apart + 1, 1}, {apart - 1, 1}}}),
                            1.0 / 3, Rigid{}},
                   .loads = {.columns = {{{0, 0}, 1000}, {{apart, 0}, 1000}}}};
    for (RaftModel* model : {&both, &group.rafts[0], &group.rafts[1]}) {
      for (const double y : trial % 2 == 1 ? std::vector{-0.5, 0.5} : std::vector<double>()) {
        for (const ColumnLoad& column : model->loads.columns)
          model->piles.push_back({{column.at.x, y}, 0.4, 4, 3e7});
      }
    }
    ASSERT_THAT(settlement_of(solve_rafts(group)[0].rafts[0]), Within(solve_raft(both).max_settlement, 0.01))
        << trial;
  }
}

TEST(Rafts, ANeighbourSettlesARaftThatItsLoadAloneWouldAndTiltsItTowardsItself) {
  const Ground ground = uniform_ground(30, 2e4, 0.3, Base::half_space);
  const Loads store{.areas = {{{6, 16, -5, 5}, 80}}};
  const RaftModel alone = pad(ground, {}, 2, 500);
  const RaftResult beside = solve_rafts({{alone}, store})[0].rafts[0];
  const Settlement free = solve_settlement(ground, store, {{{0, 0}}, {{1, 0}}, {{-1, 0}}});
  EXPECT_THAT(settlement_of(beside) - settlement_of(solve_raft(alone)), Within(free.at_points[0], 0.01));
  EXPECT_THAT(beside.tilt, Within((free.at_points[1] - free.at_points[2]) / 2, 0.02));
}

TEST(Rafts, TheBricksAgreeWithExactLayersAndWithALoneRaftUnderTheStrainLaw) {
  Ground ground = uniform_ground(12, 8e4, 0.35);
  const RaftOptions fem{.method = Method::fem};
  const RaftGroup near{{pad(ground, {}, 2, 1000), pad(ground, {3.5, 1}, 3, 1500)}};
  const auto exact = solve_rafts(near), bricks = solve_rafts(near, {}, fem);
  for (size_t r = 0; r < 2; ++r)
    EXPECT_THAT(settlement_of(bricks[0].rafts[r]), Within(settlement_of(exact[0].rafts[r]), 0.03));
  ground.stiffness = Stiffness::strain_dependent;
  const RaftGroup far{{pad(ground, {}, 2, 600), pad(ground, {60, 0}, 2, 600)}};
  const std::vector<Loading> again{{far.rafts[0].loads}, {far.rafts[1].loads}};
  const auto found = solve_rafts(far, {again}, fem);
  EXPECT_THAT(settlement_of(found[0].rafts[0]), Within(settlement_of(solve_raft(far.rafts[0], fem)), 0.04));
  EXPECT_THAT(settlement_of(found[1].rafts[0]), Within(settlement_of(found[0].rafts[0]), 1e-3));
}

TEST(Rafts, PadsCompressTheClayUnderOneAnotherAsFlexibleLoadsDo) {
  Ground ground = uniform_ground(5, 5e4, 0.3);
  ground.layers[0].unit_weight = 18;
  ground.layers.push_back({.thickness = 10,
                           .modulus = 3e4,
                           .poisson = 0.4,
                           .unit_weight = 16,
                           .void_ratio = 1.5,
                           .compression_index = 0.6});
  ground.foundation_depth = 1;
  RaftGroup group;
  Loads flexible;
  for (int i = 0; i < 15; ++i) {
    const int row = i / 5;
    const RaftModel& one = group.rafts.emplace_back(pad(ground, {5.0 * (i % 5), 5.0 * row}, 2, 800));
    flexible.areas.push_back({one.raft.plan.bounds(), 200});
  }
  const std::vector<RaftResult> in_the_end = solve_rafts(group)[0].rafts;
  for (RaftModel& one : group.rafts) one.ground.layers[1].compression_index.reset();
  const std::vector<RaftResult> elastic = solve_rafts(group)[0].rafts;
  const Consolidation expected = solve_consolidation(ground, flexible, {{{0, 0}}, {{10, 5}}});
  EXPECT_THAT(settlement_of(in_the_end[0]) - settlement_of(elastic[0]), Within(expected.at_points[0], 0.04));
  EXPECT_THAT(settlement_of(in_the_end[7]) - settlement_of(elastic[7]), Within(expected.at_points[1], 0.04));
}

TEST(Rafts, AnOverlapIsRefusedByNameAndAPadThatLiftsOutFailsOnlyItsLoadCase) {
  const Ground ground = uniform_ground(10, 5e4, 0.3);
  RaftGroup group{.rafts = {pad(ground, {}, 2, 500), pad(ground, {1.9, 0}, 2, 500)}, .names = {"F1", "F2"}};
  EXPECT_THAT([&] { solve_rafts(group); }, Refuses<InputError>("F2 overlaps F1"));
  group.rafts[1] = pad(ground, {2, 0}, 2, 500);
  const Loading down{group.rafts[0].loads}, up{{.columns = {{{2, 0}, -10}}}};
  const auto found = solve_rafts(group, {{down, up}, {down, {group.rafts[1].loads}}});
  EXPECT_THAT(found[1].failure, testing::HasSubstr("F2: the foundation lifts out"));
  EXPECT_THAT(settlement_of(found[2].rafts[1]), Within(settlement_of(found[0].rafts[1]), 1e-3));
}

TEST(Faces, TheyConvergeWithTheGridWhereverTheColumnsStand) {
  Random random(2);
  for (int trial = 0; trial < 8; ++trial) {
    const double size = random(0.5, 0.9);
    RaftModel model = square_raft(random_ground(random), 10, 1, Plate{random(0.4, 1.2), 2.5e7}, 20);
    model.loads.columns = {{{random(4, 6), random(4, 6)}, 2500, 0, size},
                           {{random(0.5, 2), random(0.5, 9)}, 900, 0, size},
                           {{9, 9}, 500, 0, size}};
    if (trial % 2 == 1) model.piles = {{{random(7, 8), 2}, 0.6, 4, 3e7}};
    std::vector<FaceForces> found;
    for (const double cells : {4, 2, 1}) {
      model.raft.spacing = size / cells;
      found.push_back(solve_rafts({{model}})[0].rafts[0].faces.value());
      ASSERT_THAT(found.back().moment, Within(found[0].moment, 0.05)) << trial;
      ASSERT_THAT(found.back().shear, Within(found[0].shear, 0.05)) << trial;
    }
  }
}

// On a half-space, the moment under a square
// load follows from one Fourier integral: M = ∬ (ξ² + ν η²) D q / (D k⁴ + E k / 2(1 − ν²)) cos ξx cos ηy.
TEST(Faces, TheMomentBesideAColumnIsThatOfAnEndlessPlateOnAHalfSpace) {
  const double size = 0.8, force = 2000, rigidity = 2.5e7 * 0.125 / (12 * 0.96), ground = 1e5 / (2 * 0.91),
               step = 0.05;
  double along_face = 0;
  for (int i = 0; i < 1500; ++i) {
    for (int j = 0; j < 1500; ++j) {
      const double xi = (i + 0.5) * step, eta = (j + 0.5) * step, k = std::hypot(xi, eta);
      const double load = force * std::sin(xi * size / 2) * std::sin(eta * size / 2) / (xi * eta * size * size / 4);
      along_face += (eta * eta + 0.2 * xi * xi) * rigidity * load / (rigidity * k * k * k * k + ground * k) *
                    std::cos(xi * size / 2);
    }
  }
  along_face *= step * step / (std::numbers::pi * std::numbers::pi);
  RaftModel model = square_raft(uniform_ground(30, 1e5, 0.3, Base::half_space), 24, 30, Plate{0.5, 2.5e7}, 0);
  model.raft.tension = true;
  model.loads.columns = {{{12.3, 11.9}, force, 0, size}};
  const RaftResult found = solve_rafts({{model}})[0].rafts[0];
  EXPECT_THAT(found.faces.value().moment, Within(along_face, 0.03));
  EXPECT_THAT(found.faces.value().shear, Within(found.columns[0].punching_force / (4 * size), 0.03));
}

}  // namespace
}  // namespace kiso
