#include "interaction/summary.hpp"

#include <algorithm>
#include <cmath>

#include "numerics/extremes.hpp"

namespace kiso {
namespace {

void find_slopes(const RaftGrid& grid, const Vector& unknowns, RaftResult& result) {
  const Point tilt = best_tilt(grid, unknowns);
  result.tilt = std::hypot(tilt.x, tilt.y);
  for (const auto& [node, next] : neighbouring_nodes(grid)) {
    const bool along_x = next == node + 1;
    const double slope = (unknowns[3 * next] - unknowns[3 * node]) / (along_x ? grid.hx : grid.hy);
    const Point a = grid.position(node), b = grid.position(next), between{(a.x + b.x) / 2, (a.y + b.y) / 2};
    keep_largest(result.max_slope, result.places.max_slope, std::abs(slope), between);
    keep_largest(result.max_distortion, result.places.max_distortion, std::abs(slope - (along_x ? tilt.x : tilt.y)),
                 between);
  }
}

PileResult pile_result(const MeshedSupport& support, const BedSolution& solution, size_t p) {
  const PileMesh& pile_mesh = support.layout.meshes[p];
  const double* forces = &solution.forces[support.first_spring[p]];
  PileResult pile{.settlement = support.grid.read(support.heads[p], solution.unknowns),
                  .tip_force = forces[pile_mesh.size() - 1],
                  .depths = pile_mesh.depths,
                  .axial_forces = Vector(pile_mesh.size())};
  double capacity = 0;
  for (size_t i = pile_mesh.size(); i-- > 0;) {
    pile.force += forces[i];
    pile.axial_forces[i] = pile.force;
    capacity += pile_mesh.springs[i].upper;
  }
  if (!std::isfinite(capacity)) return pile;
  pile.capacity = capacity;
  pile.tension_capacity = capacity - pile_mesh.springs.back().upper;
  return pile;
}

}  // namespace

Point best_tilt(const RaftGrid& grid, const Vector& unknowns) {
  Matrix normal(3, 3);
  Vector right(3);
  for (const ContactPatch& patch : grid.patches) {
    const Point p = grid.position(patch.node);
    const std::array<double, 3> row{1, (p.x - grid.box.x0) / grid.box.width(),
                                    (p.y - grid.box.y0) / grid.box.length()};
    for (size_t a = 0; a < 3; ++a) add_scaled({normal.column(a), 3}, patch.area * row[a], row);
    add_scaled(right, patch.area * unknowns[3 * patch.node], row);
  }
  const Vector plane = least_squares(normal, right);
  return {plane[1] / grid.box.width(), plane[2] / grid.box.length()};
}

std::vector<Point> settlement_places(const RaftGrid& grid, const RaftModel& model) {
  const Region& plan = model.raft.plan;
  const bool fills_box = plan.area() > (1 - 1e-12) * grid.box.area();
  std::vector<Point> places;
  for (const ContactPatch& patch : grid.patches) {
    const Point node = grid.position(patch.node);
    places.push_back(fills_box || plan.contains(node) ? node : grid.centroid(patch));
  }
  places.insert(places.end(), plan.hull().begin(), plan.hull().end());
  for (const ColumnLoad& column : model.loads.columns) places.push_back(column.at);
  return places;
}

RaftResult summarise(const MeshedSupport& support, const BedSolution& solution, double scale) {
  const RaftGrid& grid = support.grid;
  const Raft& raft = support.model.raft;
  RaftResult result{.max_settlement = -HUGE_VAL,
                    .min_settlement = HUGE_VAL,
                    .total_load = resultant(grid, support.loads)[0],
                    .min_pressure = HUGE_VAL};
  std::vector<Point> places = settlement_places(grid, support.model);
  places.insert(places.end(), support.model.points.begin(), support.model.points.end());
  for (const Pile& pile : support.model.piles) places.push_back(pile.at);
  double on_ground = 0;
  for (size_t i = 0; i < places.size(); ++i) {
    const double settlement = grid.read(grid.shape_weights(places[i]), solution.unknowns);
    keep_largest(result.max_settlement, result.places.max_settlement, settlement, places[i]);
    keep_smallest(result.min_settlement, result.places.min_settlement, settlement, places[i]);
    if (i >= grid.patches.size()) continue;
    const double area = grid.patches[i].area, force = std::max(solution.forces[i], support.springs[i].lower);
    result.nodes.push_back({places[i], area, settlement, force / area});
    keep_largest(result.max_pressure, result.places.max_pressure, force / area, places[i]);
    keep_smallest(result.min_pressure, result.places.min_pressure, force / area, places[i]);
    // A patch that can pull never lifts off, though its force may happen to be 0.
    result.contact_area += force != 0 || std::isinf(support.springs[i].lower) ? area : 0;
    on_ground += force;
  }
  for (size_t p = 0; p < support.piles(); ++p) result.piles.push_back(pile_result(support, solution, p));
  for (const Point& point : support.model.points)
    result.at_points.push_back(grid.read(grid.shape_weights(point), solution.unknowns));
  for (const ColumnLoad& column : support.model.loads.columns)
    result.columns.push_back({grid.read(grid.shape_weights(column.at), solution.unknowns), column.force});
  const bool loaded = std::abs(result.total_load) > 1e-9 * largest_size(solution.forces);
  result.raft_share = support.piles() == 0 ? 1 : loaded ? on_ground / result.total_load : 0;
  find_slopes(grid, solution.unknowns, result);
  find_section_forces(raft, grid, scale, solution.unknowns, result);
  return result;
}

}  // namespace kiso
