#include "analyses/optimise/constraints.hpp"

#include <numeric>

#include "interaction/summary.hpp"

namespace kiso {
namespace {

void add_settlements(const MeshedSupport& support, size_t s, std::vector<Constraint>& constraints) {
  for (const Point& at : settlement_places(support.grid, support.model)) {
    Constraint& constraint = constraints.emplace_back(Constraint{Limited::settlement, at});
    const ShapeWeights shape = support.grid.shape_weights(at);
    for (int k = 0; k < 12; ++k)
      constraint.on_unknowns.push_back({s, support.grid.unknown(shape.node, k), shape.weights[k]});
  }
}

void add_pressures(const RaftGrid& grid, size_t s, std::vector<Constraint>& constraints) {
  for (size_t i = 0; i < grid.patches.size(); ++i)
    constraints.push_back({.what = Limited::pressure,
                           .at = grid.centroid(grid.patches[i]),
                           .support = s,
                           .first_spring = i,
                           .end_spring = i + 1,
                           .per_force = 1 / grid.patches[i].area});
}

void add_slopes(const RaftGrid& grid, size_t s, const BedSolution& solution, std::vector<Constraint>& constraints) {
  const Point tilt = best_tilt(grid, solution.unknowns);
  for (const auto& [node, next] : neighbouring_nodes(grid)) {
    const Point a = grid.position(node), b = grid.position(next);
    const double slope = 1 / distance(a, b);
    constraints.push_back(
        {.what = Limited::distortion,
         .at = {(a.x + b.x) / 2, (a.y + b.y) / 2},
         .on_unknowns = {{s, 3 * static_cast<size_t>(node), -slope}, {s, 3 * static_cast<size_t>(next), slope}},
         .offset = next == node + 1 ? -tilt.x : -tilt.y});
  }
}

void add_spans(const MeshedFoundation& foundation, std::vector<Constraint>& constraints) {
  for (const auto& [first, second] : foundation.spans) {
    const Station &from = foundation.stations[first], &to = foundation.stations[second];
    Constraint& constraint = constraints.emplace_back(
        Constraint{Limited::distortion, {(from.at.x + to.at.x) / 2, (from.at.y + to.at.y) / 2}});
    for (const Station* end : {&from, &to}) {
      for (const auto& [support, unknown, weight] : end->settlement)
        constraint.on_unknowns.push_back(
            {support, unknown, (end == &to ? weight : -weight) / distance(from.at, to.at)});
    }
  }
}

/// Each pile of the foundation has one, so the list's length numbers them.
void add_pile_forces(const MeshedSupport& support, size_t s, Limited what, std::vector<Constraint>& constraints) {
  for (size_t p = 0; p < support.piles(); ++p)
    constraints.push_back({.what = what,
                           .at = support.model.piles[p].at,
                           .support = s,
                           .first_spring = support.first_spring[p],
                           .end_spring = support.first_spring[p + 1],
                           .per_force = 1.0 / support.model.piles[p].count,
                           .pile = constraints.size()});
}

}  // namespace

double Constraint::read(const Solutions& solutions) const {
  const Vector& forces = solutions[support].forces;
  double sum =
      offset + per_force * std::accumulate(forces.begin() + first_spring, forces.begin() + end_spring, 0.0);
  for (const UnknownWeight& term : on_unknowns) sum += term.weight * solutions[term.support].unknowns[term.unknown];
  return sum;
}

// The bearing depends on the choices alone, and has none.
std::vector<Constraint> constraints_for(const MeshedFoundation& foundation, const Solutions& solutions,
                                        Limited what) {
  std::vector<Constraint> constraints;
  for (size_t s = 0; s < foundation.size(); ++s) {
    const MeshedSupport& support = foundation.supports[s];
    if (what == Limited::settlement) add_settlements(support, s, constraints);
    if (what == Limited::pressure) add_pressures(support.grid, s, constraints);
    if (what == Limited::distortion) add_slopes(support.grid, s, solutions[s], constraints);
    if (what == Limited::pile_force || what == Limited::pile_resistance)
      add_pile_forces(support, s, what, constraints);
  }
  if (what == Limited::distortion) add_spans(foundation, constraints);
  if (what == Limited::pressure) return constraints;
  for (Constraint& constraint : constraints) {
    if (constraint.read(solutions) >= 0) continue;
    for (UnknownWeight& term : constraint.on_unknowns) term.weight = -term.weight;
    constraint.per_force = -constraint.per_force;
    constraint.offset = -constraint.offset;
  }
  return constraints;
}

}  // namespace kiso
