#include "raft/summary.hpp"

#include <algorithm>
#include <cmath>

namespace kiso {
namespace {

void find_slopes(const RaftGrid& grid, const Vector& unknowns, RaftResult& result) {
  const Point tilt = best_tilt(grid, unknowns);
  result.tilt = std::hypot(tilt.x, tilt.y);
  const auto add = [&](int node, int next, double length, double plane) {
    if (grid.bearing_of[next] < 0) return;
    const double slope = (unknowns[3 * next] - unknowns[3 * node]) / length;
    result.max_slope = std::max(result.max_slope, std::abs(slope));
    result.max_distortion = std::max(result.max_distortion, std::abs(slope - plane));
  };
  for (const Bearing& bearing : grid.bearings) {
    const int i = bearing.node % grid.nx, j = bearing.node / grid.nx;
    // Two nodes on either side of a slot in the plan are not neighbours.
    const auto bears = [&](int qi, int qj) {
      return qi >= 0 && qj >= 0 && qi < grid.quarters_x() && qj < grid.quarters_y() && grid.bears(qi, qj);
    };
    if (bears(2 * i, 2 * j) || bears(2 * i, 2 * j - 1)) add(bearing.node, bearing.node + 1, grid.hx, tilt.x);
    if (bears(2 * i, 2 * j) || bears(2 * i - 1, 2 * j)) add(bearing.node, bearing.node + grid.nx, grid.hy, tilt.y);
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

RaftResult summarise(const Foundation& foundation, const BedSolution& solution, double scale) {
  const RaftGrid& grid = foundation.grid;
  const Raft& raft = foundation.model->raft;
  RaftResult result{
      .max_settlement = -HUGE_VAL, .min_settlement = HUGE_VAL, .total_load = resultant(grid, foundation.loads)[0]};
  const auto extend = [&](double settlement) {
    result.max_settlement = std::max(result.max_settlement, settlement);
    result.min_settlement = std::min(result.min_settlement, settlement);
  };
  const bool fills_box = raft.plan.area() > (1 - 1e-12) * grid.box.area();
  double on_ground = 0;
  for (size_t i = 0; i < grid.bearings.size(); ++i) {
    const Bearing& bearing = grid.bearings[i];
    const double force = std::max(solution.forces[i], foundation.links[i].lower);
    RaftNode node{grid.position(bearing.node), bearing.area, solution.unknowns[3 * bearing.node],
                  force / bearing.area};
    if (!fills_box && !raft.plan.contains(node.at)) {
      node.at = grid.centroid(bearing);
      node.settlement = grid.read(grid.anchor(node.at), solution.unknowns);
    }
    extend(node.settlement);
    result.max_pressure = std::max(result.max_pressure, node.pressure);
    result.contact_area += force != 0 ? bearing.area : 0;
    on_ground += force;
    result.nodes.push_back(node);
  }
  for (const Point& corner : raft.plan.hull()) extend(grid.read(grid.anchor(corner), solution.unknowns));
  for (const ColumnLoad& column : foundation.model->loads.columns)
    extend(grid.read(grid.anchor(column.at), solution.unknowns));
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
