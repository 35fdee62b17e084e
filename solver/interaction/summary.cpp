#include "interaction/summary.hpp"

#include <algorithm>
#include <cmath>

namespace kiso {
namespace {

void find_slopes(const RaftGrid& grid, const Vector& unknowns, RaftResult& result) {
  const Point tilt = best_tilt(grid, unknowns);
  result.tilt = std::hypot(tilt.x, tilt.y);
  for (const auto& [node, next] : neighbouring_nodes(grid)) {
    const bool along_x = next == node + 1;
    const double slope = (unknowns[3 * next] - unknowns[3 * node]) / (along_x ? grid.hx : grid.hy);
    result.max_slope = std::max(result.max_slope, std::abs(slope));
    result.max_distortion = std::max(result.max_distortion, std::abs(slope - (along_x ? tilt.x : tilt.y)));
  }
}

PileResult pile_result(const Foundation& foundation, const BedSolution& solution, size_t p) {
  const PileChain& chain = foundation.layout.chains[p];
  const double* forces = &solution.forces[foundation.first_link[p]];
  PileResult pile{.settlement = foundation.grid.read(foundation.heads[p], solution.unknowns),
                  .tip_force = forces[chain.size() - 1],
                  .depths = chain.depths,
                  .axial_forces = Vector(chain.size())};
  double capacity = 0;
  for (size_t i = chain.size(); i-- > 0;) {
    pile.axial_forces[i] = pile.force += forces[i];
    capacity += chain.links[i].upper;
  }
  if (std::isfinite(capacity)) pile.capacity = capacity;
  return pile;
}

}  // namespace

Point best_tilt(const RaftGrid& grid, const Vector& unknowns) {
  Matrix normal(3, 3);
  Vector right(3);
  for (const Bearing& bearing : grid.bearings) {
    const Point p = grid.position(bearing.node);
    const std::array<double, 3> row{1, (p.x - grid.box.x0) / grid.box.width(),
                                    (p.y - grid.box.y0) / grid.box.length()};
    for (size_t a = 0; a < 3; ++a) add_scaled({normal.column(a), 3}, bearing.area * row[a], row);
    add_scaled(right, bearing.area * unknowns[3 * bearing.node], row);
  }
  const Vector plane = least_squares(normal, right);
  return {plane[1] / grid.box.width(), plane[2] / grid.box.length()};
}

std::vector<Point> settlement_places(const RaftGrid& grid, const RaftModel& model) {
  const Region& plan = model.raft.plan;
  const bool fills_box = plan.area() > (1 - 1e-12) * grid.box.area();
  std::vector<Point> places;
  for (const Bearing& bearing : grid.bearings) {
    const Point node = grid.position(bearing.node);
    places.push_back(fills_box || plan.contains(node) ? node : grid.centroid(bearing));
  }
  places.insert(places.end(), plan.hull().begin(), plan.hull().end());
  for (const ColumnLoad& column : model.loads.columns) places.push_back(column.at);
  return places;
}

RaftResult summarise(const Foundation& foundation, const BedSolution& solution, double scale) {
  const RaftGrid& grid = foundation.grid;
  const Raft& raft = foundation.model->raft;
  RaftResult result{
      .max_settlement = -HUGE_VAL, .min_settlement = HUGE_VAL, .total_load = resultant(grid, foundation.loads)[0]};
  const std::vector<Point> places = settlement_places(grid, *foundation.model);
  double on_ground = 0;
  for (size_t i = 0; i < places.size(); ++i) {
    const double settlement = grid.read(grid.anchor(places[i]), solution.unknowns);
    result.max_settlement = std::max(result.max_settlement, settlement);
    result.min_settlement = std::min(result.min_settlement, settlement);
    if (i >= grid.bearings.size()) continue;
    const double area = grid.bearings[i].area, force = std::max(solution.forces[i], foundation.links[i].lower);
    result.nodes.push_back({places[i], area, settlement, force / area});
    result.max_pressure = std::max(result.max_pressure, force / area);
    result.contact_area += force != 0 ? area : 0;
    on_ground += force;
  }
  for (size_t p = 0; p < foundation.piles(); ++p) result.piles.push_back(pile_result(foundation, solution, p));
  for (const Point& point : foundation.model->points)
    result.at_points.push_back(grid.read(grid.anchor(point), solution.unknowns));
  const bool loaded = std::abs(result.total_load) > 1e-9 * largest_size(solution.forces);
  result.raft_share = foundation.piles() == 0 ? 1 : loaded ? on_ground / result.total_load : 0;
  find_slopes(grid, solution.unknowns, result);
  find_section_forces(raft, grid, scale, solution.unknowns, result);
  return result;
}

}  // namespace kiso
