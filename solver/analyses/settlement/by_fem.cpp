#include "analyses/settlement/by_fem.hpp"

#include <fmt/core.h>

#include <cmath>

#include "fem/solid_ground.hpp"
#include "geometry/polygon.hpp"
#include "geometry/symmetry.hpp"
#include "ground/loads.hpp"
#include "messages/say.hpp"

namespace kiso {
namespace {

constexpr double cells_across = 24, most_cells_across = 160, least_cells_across = 16;
/// Separate pads on softening ground each need a fine mesh and many passes. So many bricks keep the error to a few
/// per cent.
constexpr double cells_across_pads = 10;

Rectangle at_point(Point p) { return {p.x, p.x, p.y, p.y}; }

Rectangle widened(const Rectangle& area, double least) {
  const double x = std::max(least - area.width(), 0.0) / 2, y = std::max(least - area.length(), 0.0) / 2;
  return {area.x0 - x, area.x1 + x, area.y0 - y, area.y1 + y};
}

MeshNeeds needs_of(const Ground& ground, const Loads& loads, const std::optional<AreaLoad>& dug,
                   const std::vector<Probe>& points, const FemOptions& options) {
  std::vector<AreaLoad> all = loads.areas;
  for (const ColumnLoad& column : loads.columns) all.push_back({at_point(column.at), column.force, column.depth});
  if (dug) all.push_back(*dug);
  MeshNeeds needs{.reach = bounds(Loads{all})};
  const auto alike = [](const AreaLoad& a, const AreaLoad& b) {
    return a.pressure == b.pressure && a.depth == b.depth;
  };
  const auto place = [](const AreaLoad& load) { return load.area; };
  needs.mirror_x = is_symmetric(all, needs.reach.centre(), true, place, alike);
  needs.mirror_y = is_symmetric(all, needs.reach.centre(), false, place, alike);
  double breadth = HUGE_VAL, longest = 0;
  for (const auto& [area, pressure, depth] : all) {
    needs.loaded.push_back(area);
    needs.marks_x.insert(needs.marks_x.end(), {area.x0, area.x1});
    needs.marks_y.insert(needs.marks_y.end(), {area.y0, area.y1});
    if (depth > 0) needs.busy_depths.push_back(needs.depths.emplace_back(depth));
    if (area.area() > 0) breadth = std::min({breadth, area.width(), area.length()});
    longest = std::max({longest, area.width(), area.length()});
  }
  for (const Probe& point : points) {
    for (const ColumnLoad& column : loads.columns)
      breadth = std::min(breadth, 3 * std::hypot(distance(point.at, column.at), point.depth - column.depth));
    needs.reach = enclose(needs.reach, at_point(point.at));
  }
  // Many loads side by side act as one, and need no finer mesh than it would.
  const Rectangle core = bounds(Loads{all});
  longest = std::max(longest, std::min(all.size() / 2.0 * breadth, std::max(core.width(), core.length())));
  const bool pads = ground.stiffness == Stiffness::strain_dependent && footprints(loads).size() > 1;
  double spacing = std::max(std::isinf(breadth) ? 1 : breadth / cells_across, longest / most_cells_across);
  if (pads) spacing = std::max(spacing, breadth / cells_across_pads);
  for (const Inclusion& block : ground.blocks)
    spacing = std::min(spacing, std::max(std::min(block.plan.width(), block.plan.length()), spacing / 4));
  spacing = options.spacing.value_or(spacing);
  needs.spacing = {spacing, spacing};
  // A narrow load makes the nodes zigzag. That dies out among bricks of the nominal size, but not among larger
  // ones.
  for (Rectangle& area : needs.loaded)
    area = widened(area, (pads ? cells_across_pads : least_cells_across) * spacing);
  return needs;
}

/// Each load is spread to at least `least` in breadth. Over two bricks, it no longer starts the zigzag.
Vector nodal_loads(const SolidGround& solid, const Loads& loads, double least = 0) {
  Vector nodal(solid.mesh().field_size());
  Sampler all;
  for (const auto& [area, pressure, depth] : loads.areas)
    solid.add_mean(all, widened(area, least), depth, depth, pressure * area.area());
  for (const auto& [at, force, depth, size] : loads.columns)
    solid.add_mean(all, widened(at_point(at), least), depth, depth, force);
  solid.load(all, 1, nodal);
  return nodal;
}

Vector read_points(const SolidGround& solid, const Vector& displacements, const std::vector<Probe>& points) {
  Vector settlements;
  for (const auto& [at, depth] : points) {
    Sampler sampler;
    solid.add_mean(sampler, at_point(at), depth, depth);
    settlements.push_back(solid.read(sampler, displacements));
  }
  return settlements;
}

Convergence soften(SolidGround& solid, const Vector& loads, Vector& displacements) {
  Convergence convergence{0, 0.1};
  while (solid.softening()) {
    if (++convergence.iterations > 400) throw NotConverged(say("the strain law did not converge"));
    solid.solve(loads, displacements, 0.03 * std::min(convergence.residual, 0.1));
    if (const double change = solid.soften(displacements); change > 0) convergence.residual = change;
    solid.report(say("strain law, pass {}, change {:.0e}", convergence.iterations, convergence.residual));
    if (convergence.iterations <= 2) solid.refresh_layers();
  }
  return convergence;
}

}  // namespace

void fem_settlement(const Ground& ground, const Profile& profile, const Loads& loads,
                    const std::optional<AreaLoad>& dug, const std::vector<Probe>& points, const FemOptions& options,
                    Settlement& result) {
  SolidGround solid(ground, profile,
                    make_mesh(ground, profile, needs_of(ground, loads, dug, points, options), options), options);
  Vector displacements;
  if (dug) {
    solid.solve(nodal_loads(solid, {.areas = {*dug}}), displacements, 1e-7);
    result.rebound = read_points(solid, displacements, points);
    displacements.clear();
  }
  const Vector nodal = nodal_loads(solid, loads, options.plan ? 0 : 2 * solid.layout().spacing.x);
  if (ground.stiffness == Stiffness::strain_dependent) {
    const Convergence convergence = soften(solid, nodal, displacements);
    result.iterations = convergence.iterations;
    result.residual = convergence.residual;
  }
  solid.solve(nodal, displacements, 1e-7);
  result.at_points = read_points(solid, displacements, points);
  solid.record(result.layers, displacements, bounds(loads));
  result.fem = solid.summary(displacements, nodal);
}

}  // namespace kiso
