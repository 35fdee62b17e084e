#include "fem/bricks.hpp"
#include "fem/layer_solver.hpp"
#include "kiso/grid_wall.hpp"
#include "kiso/stages.hpp"
#include "tests/raft_support.hpp"

namespace kiso {
namespace {

Axis random_axis(Random& random, int cells) {
  Axis axis{{0}, 0.02};
  for (int i = 0; i < cells; ++i) axis.lines.push_back(axis.lines.back() + std::pow(10, random(-0.5, 1)));
  return axis;
}

/// Calls visit(node, x, y, z, on_boundary).
template <class Visit>
void each_node(const Mesh& mesh, Visit visit) {
  for (size_t k = 0; k < mesh.z.nodes(); ++k) {
    for (size_t j = 0; j < mesh.y.nodes(); ++j) {
      for (size_t i = 0; i < mesh.x.nodes(); ++i) {
        visit(mesh.index(i, j, k), mesh.x.lines[i], mesh.y.lines[j], mesh.z.lines[k],
              i % mesh.x.cells() == 0 || j % mesh.y.cells() == 0 || k % mesh.z.cells() == 0);
      }
    }
  }
}

Material uniform(const Mesh& mesh, double modulus, double poisson) {
  Material material(mesh);
  mesh.each_brick([&](size_t i, size_t j, size_t k) { material.set(mesh.index(i, j, k), modulus, poisson); });
  return material;
}

TEST(Bricks, PassThePatchTest) {
  Random random(1);
  const Mesh mesh{random_axis(random, 7), random_axis(random, 4), random_axis(random, 3)};
  const Material material = uniform(mesh, 2600, 0.3);
  Vector exact(mesh.field_size()), springs = exact, found = exact, forces;
  each_node(mesh, [&](size_t node, double x, double y, double z, bool boundary) {
    const double linear[3] = {1 + x + 2 * y - z, 3 * x - 2 * y + z, y + 4 * z};
    for (size_t c = 0; c < 3; ++c) {
      exact[c * mesh.block() + node] = linear[c];
      if (!boundary) continue;
      found[c * mesh.block() + node] = linear[c];
      springs[c * mesh.block() + node] = HUGE_VAL;
    }
  });
  solve_supported(mesh, material, springs, Vector(exact.size()), found, 1e-13);
  EXPECT_LT(largest_difference(found, exact), 1e-9);
  brick_forces(mesh, material, found, forces);
  double on_base = 0;
  each_node(mesh, [&](size_t node, double, double, double z, bool) {
    on_base += z == mesh.z.lines.back() ? forces[mesh.vertical(node)] : 0;
  });
  EXPECT_THAT(on_base / (mesh.x.lines.back() * mesh.y.lines.back()), Within(1500 * 3 + 2000 * 4, 1e-10));
}

// u = (1, 2, 3) sin πx sin πy sin πz on the unit cube, with the body force that Navier's equation asks for.
TEST(Bricks, ConvergeToAManufacturedSolutionAtSecondOrder) {
  Vector errors;
  for (const int cells : {8, 16, 32}) {
    const double h = 1.0 / cells, lambda = 1.5, mu = 1;
    const Axis axis{graded_lines({0, 1}, {{0, 1, h}}, 1.1), h * h / 12};
    const Mesh mesh{axis, axis, axis};
    Vector exact(mesh.field_size()), springs = exact, loads = exact, found = exact;
    each_node(mesh, [&](size_t node, double x, double y, double z, bool boundary) {
      const double s[3] = {std::sin(M_PI * x), std::sin(M_PI * y), std::sin(M_PI * z)};
      const double c[3] = {std::cos(M_PI * x), std::cos(M_PI * y), std::cos(M_PI * z)};
      for (size_t a = 0; a < 3; ++a) {
        const size_t b = (a + 1) % 3, d = (a + 2) % 3, at = a * mesh.block() + node;
        exact[at] = (a + 1) * s[0] * s[1] * s[2];
        const double mixed = c[a] * ((b + 1) * c[b] * s[d] + (d + 1) * c[d] * s[b]);
        loads[at] = M_PI * M_PI * h * h * h * ((lambda + 4 * mu) * exact[at] - (lambda + mu) * mixed);
        springs[at] = boundary ? HUGE_VAL : 0;
      }
    });
    solve_supported(mesh, uniform(mesh, 2.6, 0.3), springs, loads, found, 1e-9);
    errors.push_back(largest_difference(found, exact));
  }
  EXPECT_NEAR(std::log2(errors[0] / errors[1]), 2, 0.1);
  EXPECT_NEAR(std::log2(errors[1] / errors[2]), 2, 0.03);
}

TEST(LayerSolver, InvertsTheBricksOnRandomGradedMeshes) {
  Random random(2);
  for (int trial = 0; trial < 20; ++trial) {
    const Mesh mesh{random_axis(random, random.whole(1, 18)), random_axis(random, random.whole(1, 18)),
                    random_axis(random, random.whole(1, 6))};
    Material material(mesh);
    Vector lambda, mu;
    for (size_t k = 0; k < mesh.z.cells(); ++k)
      lambda.push_back(mu.emplace_back(random(1, 100)) * std::pow(10, random(-1, 3)));
    mesh.each_brick([&](size_t i, size_t j, size_t k) {
      material.lambda[mesh.index(i, j, k)] = lambda[k];
      material.mu[mesh.index(i, j, k)] = mu[k];
    });
    Vector wanted(mesh.field_size()), forces, found;
    each_node(mesh, [&](size_t node, double x, double y, double z, bool) {
      if (z == mesh.z.lines.back()) return;
      wanted[node] = x > 0 && x < mesh.x.lines.back() ? random(-1, 1) : 0;
      wanted[mesh.block() + node] = y > 0 && y < mesh.y.lines.back() ? random(-1, 1) : 0;
      wanted[mesh.vertical(node)] = random(-1, 1);
    });
    brick_forces(mesh, material, wanted, forces);
    LayerSolver solver(mesh);
    solver.factorise(lambda, mu);
    solver.solve(forces, found);
    ASSERT_LT(largest_difference(found, wanted), 1e-5) << trial;
  }
}

TEST(Fem, TheAutomaticMeshMatchesTheExactLayersOnRandomGrounds) {
  Random random(3);
  for (int trial = 0; trial < 24; ++trial) {
    Ground ground = random_ground(random);
    if (trial % 2 == 0) ground.base = Base::half_space;
    for (Layer& layer : ground.layers) layer.poisson = trial % 3 == 0 ? 0.499 : layer.poisson;
    const Rectangle area{0, random(2, 30), 0, random(5, 30)};
    const std::vector<Probe> points{{area.centre()}, {{0, 0}}, {{area.x1 / 3, area.y1 / 4}, 2}};
    const Vector exact = solve_settlement(ground, {.areas = {{area, 100}}}, points).at_points;
    const Vector found = solve_settlement(ground, {.areas = {{area, 100}}}, points, {Method::fem}).at_points;
    ASSERT_LT(largest_difference(found, exact), 0.02 * largest_size(exact)) << trial;
  }
}

TEST(Fem, ForcesAndNarrowLoadsLeaveNoZigzagAroundThem) {
  Random random(11);
  for (int trial = 0; trial < 8; ++trial) {
    const Ground ground{.layers = {{.thickness = 30, .modulus = 2e4, .poisson = trial < 4 ? 0.25 : 0.49}},
                        .base = Base::half_space};
    const double depth = trial % 4 < 2 ? 0 : random(2, 10), near = random(1, 3);
    const Loads loads = trial % 2 == 0 ? Loads{.columns = {{{0, 0}, 1000, depth}}}
                                       : Loads{.areas = {{{-0.01, 0.01, -0.01, 0.01}, 1e6, depth}}};
    std::vector<Probe> points;
    for (const double times : {1.0, 1.25, 2.0, 4.0}) points.push_back({{times * near, 0}, depth});
    const Vector exact = solve_settlement(ground, loads, points).at_points;
    const Vector found = solve_settlement(ground, loads, points, {Method::fem, {.spacing = near / 8}}).at_points;
    for (size_t i = 0; i < points.size(); ++i) EXPECT_THAT(found[i], Within(exact[i], 0.02)) << trial;
  }
}

TEST(Fem, SymmetryAndThreadsChangeNothing) {
  Ground ground = uniform_ground(20, 1e5, 0.35);
  ground.stiffness = Stiffness::strain_dependent;
  ground.blocks = {{{2, 8, 2, 8}, 1, 4, 5e5, 0.2}};
  const Loads loads{.areas = {{{0, 10, 0, 10}, 100}}};
  SettlementOptions options{Method::fem, {.plan = Rectangle{-10, 20, -10, 20}, .spacing = 1, .sides = Sides::free}};
  const Settlement quarter = solve_settlement(ground, loads, {{{3, 4}}}, options);
  options.fem.keep_field = true;
  const Settlement whole = solve_settlement(ground, loads, {{{3, 4}}}, options);
  EXPECT_EQ(quarter.fem.mirrors, 2);
  EXPECT_EQ(whole.fem.mirrors, 0);
  EXPECT_THAT(quarter.at_points[0], Within(whole.at_points[0], 1e-4));
  set_threads(1);
  EXPECT_EQ(solve_settlement(ground, loads, {{{3, 4}}}, options).at_points, whole.at_points);
  set_threads(0);
}

TEST(Fem, SidesDecideBetweenAnOedometerAndAColumn) {
  const Loads loads{.areas = {{{0, 1, 0, 1}, 100}}};
  SettlementOptions options{Method::fem, {.plan = Rectangle{0, 1, 0, 1}, .spacing = 0.5, .depth_spacing = 0.5}};
  EXPECT_THAT(solve_settlement(uniform_ground(50, 1e4, 0.3), loads, {{}}, options).at_points[0],
              Within(0.5 * 1.3 * 0.4 / 0.7, 1e-9));
  options.fem.sides = Sides::free;
  EXPECT_THAT(solve_settlement(uniform_ground(50, 1e4, 0.3), loads, {{}}, options).at_points[0], Within(0.5, 3e-3));
}

TEST(Fem, ABlockThatFillsTheMeshIsALayer) {
  Ground ground = uniform_ground(10, 1e4, 0.3);
  ground.blocks = {{{-20, 30, -20, 30}, 0, 3, 2e5, 0.2}};
  const Ground layers{.layers = {{3, 2e5, 0.2}, {7, 1e4, 0.3}}};
  const Loads loads{.areas = {{{0, 6, 1, 9}, 100}}};
  const SettlementOptions options{Method::fem,
                                  {.plan = Rectangle{-20, 30, -20, 30}, .spacing = 2, .depth_spacing = 1}};
  EXPECT_THAT(solve_settlement(ground, loads, {{{3, 3}}}, options).at_points[0],
              Within(solve_settlement(layers, loads, {{{3, 3}}}, options).at_points[0], 1e-6));
}

TEST(Fem, RaftsAndPilesMatchTheLayeredMethodOnRandomModels) {
  Random random(4);
  for (int trial = 0; trial < 8; ++trial) {
    const RaftModel model = random_raft(random, trial % 2 == 0 ? Shaft::slip : Shaft::bonded);
    const RaftResult exact = solve_raft(model), found = solve_raft(model, {.method = Method::fem});
    ASSERT_THAT(found.max_settlement, Within(exact.max_settlement, 0.03)) << trial;
    ASSERT_NEAR(found.raft_share, exact.raft_share, 0.04) << trial;
  }
}

TEST(Fem, BadMeshesAreRefusedAtOnce) {
  const auto with = [](const FemOptions& mesh) {
    return [=] {
      solve_settlement(uniform_ground(10, 1e4, 0.3), {.areas = {{{0, 9, 0, 9}, 1}}}, {{}}, {Method::fem, mesh});
    };
  };
  EXPECT_THAT(with({.plan = Rectangle{-90, 99, -90, 99}, .spacing = 0.01}), Refuses<InputError>("GB"));
  EXPECT_THAT(with({.plan = Rectangle{1, 20, 0, 20}}), Refuses<InputError>("outside the mesh"));
}

RaftModel basement() {
  RaftModel model = square_raft({.layers = {{30, 8e4, 0.3, 18, Soil::sand, 20}}, .foundation_depth = 6}, 20, 10,
                                Plate{1, 2.5e7, 0.2}, 0);
  model.loads = {};
  model.points = {{10, 10}};
  return model;
}

Loads over_all(double pressure) { return {.areas = {{{0, 20, 0, 20}, pressure}}}; }

TEST(Stages, OnLinearGroundTheyAddUpToOneStep) {
  RaftModel model = basement();
  const std::vector<Stage> stages{
      {.dig_to = 2}, {.dig_to = 6, .loads = over_all(70)}, {.loads = over_all(-40)}, {.loads = over_all(90)}};
  const Staged staged = solve_stages(model, stages);
  EXPECT_THAT(solve_stages(model, stages, {.method = Method::fem}).stages[3].at_points[0],
              testing::DoubleNear(staged.stages[3].at_points[0], 3e-4));
  EXPECT_THAT(-staged.stages[1].after_digging[0],
              Within(solve_settlement(model.ground, over_all(108), {{{10, 10}}}).at_points[0], 3e-3));
  model.loads = over_all(120);
  EXPECT_THAT(staged.last.max_settlement, Within(solve_raft(model).max_settlement, 1e-7));
}

TEST(Stages, SofteningGroundUnloadsStifflyAndRejoinsItsCurve) {
  RaftModel model = basement();
  model.ground.stiffness = Stiffness::strain_dependent;
  const Staged staged = solve_stages(
      model, {{.dig_to = 6, .loads = over_all(100)}, {.loads = over_all(-50)}, {.loads = over_all(100)}});
  const auto at = [&](size_t stage) {
    return staged.stages[stage].at_points[0] - staged.stages[0].after_digging[0];
  };
  EXPECT_GT(at(1), 0.7 * at(0));
  EXPECT_LT(at(1), at(0));
  model.loads = over_all(150);
  EXPECT_THAT(at(2), Within(solve_raft(model).at_points[0], 1e-5));
}

TEST(Stages, TopDownPilesCarryWhatIsBuiltBeforeTheRaft) {
  RaftModel model = basement();
  for (const Point at : {Point{5, 5}, Point{15, 5}, Point{5, 15}, Point{15, 15}})
    model.piles.push_back({at, 1.5, 15, 3e7});
  const Staged staged =
      solve_stages(model, {{.dig_to = 3, .loads = over_all(20), .contact = false, .piles_in_place = true},
                           {.dig_to = 6, .loads = over_all(50)}});
  EXPECT_THAT(staged.stages[0].pile_load, Within(8000, 1e-8));
  EXPECT_GT(staged.stages[1].pile_load, 8000);
  EXPECT_THAT(staged.last.raft_share, Within(1 - staged.stages[1].pile_load / 28000, 1e-8));
  EXPECT_THAT([&] { solve_stages(model, {{.dig_to = 31}}); },
              Refuses<InputError>("stage 1: it digs to 31 m, below the ground model"));
}

TEST(GridWall, SlenderWallsHaveTheRatioOfTheirWidths) {
  EXPECT_THAT(equivalent_modulus_ratio(
                  {.width = 2, .length = 40, .thickness = 1, .height = 2, .poisson = 0, .span_bays = 1}),
              Within(0.5, 0.03));
}

TEST(GridWall, ABlockOfNoStiffnessPassesItsLoadToTheGround) {
  const GridWall wall{{0, 20, 0, 20}, 2, 2, 1, 0.05, 1e4, 0, 1};
  const Ground ground = uniform_ground(20.05, 1e4, 0.3);
  const double expected =
      solve_settlement(uniform_ground(20, 1e4, 0.3), over_all(100), {{{10, 10}}}, {Method::simplified})
          .at_points[0] +
      5e-4;
  EXPECT_THAT(solve_grid_wall(ground, wall, over_all(100), {Method::simplified}).settlements[4],
              Within(expected, 2e-3));
}

}  // namespace
}  // namespace kiso
