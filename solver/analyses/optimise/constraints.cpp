#include "analyses/optimise/constraints.hpp"

#include <numeric>

#include "interaction/summary.hpp"

namespace kiso {
namespace {

Constraint settlement_at(const RaftGrid& grid, Point at) {
  Constraint constraint{Limited::settlement, at};
  const ShapeWeights shape_weights = grid.shape_weights(at);
  for (int k = 0; k < 12; ++k)
    constraint.on_unknowns.emplace_back(grid.unknown(shape_weights.node, k), shape_weights.weights[k]);
  return constraint;
}

}  // namespace

double Constraint::read(const BedSolution& solution) const {
  double sum = offset + per_force * std::accumulate(solution.forces.begin() + first_spring,
                                                    solution.forces.begin() + end_spring, 0.0);
  for (const auto& [unknown, weight] : on_unknowns) sum += weight * solution.unknowns[unknown];
  return sum;
}

std::vector<Constraint> constraints_for(const Foundation& foundation, const BedSolution& solution, Limited what) {
  const RaftGrid& grid = foundation.grid;
  const RaftModel& model = *foundation.model;
  std::vector<Constraint> constraints;
  switch (what) {
    case Limited::settlement:
      for (const Point& at : settlement_places(grid, model)) constraints.push_back(settlement_at(grid, at));
      break;
    case Limited::pressure:
      for (size_t i = 0; i < grid.patches.size(); ++i)
        constraints.push_back({what, grid.centroid(grid.patches[i]), {}, i, i + 1, 1 / grid.patches[i].area});
      return constraints;
    case Limited::distortion: {
      const Point tilt = best_tilt(grid, solution.unknowns);
      for (const auto& [node, next] : neighbouring_nodes(grid)) {
        const Point a = grid.position(node), b = grid.position(next);
        const double slope = 1 / distance(a, b);
        constraints.push_back({.what = what,
                               .at = {(a.x + b.x) / 2, (a.y + b.y) / 2},
                               .on_unknowns = {{3 * node, -slope}, {3 * next, slope}},
                               .offset = next == node + 1 ? -tilt.x : -tilt.y});
      }
      break;
    }
    case Limited::bearing:  // it depends on the choices alone
      break;
    case Limited::pile_resistance:
    case Limited::pile_force:
      for (size_t p = 0; p < foundation.piles(); ++p) {
        constraints.push_back({what,
                               model.piles[p].at,
                               {},
                               foundation.first_spring[p],
                               foundation.first_spring[p + 1],
                               1.0 / model.piles[p].count,
                               p});
      }
  }
  for (Constraint& constraint : constraints) {
    if (constraint.read(solution) >= 0) continue;
    for (auto& term : constraint.on_unknowns) term.second = -term.second;
    constraint.per_force = -constraint.per_force;
    constraint.offset = -constraint.offset;
  }
  return constraints;
}

}  // namespace kiso
