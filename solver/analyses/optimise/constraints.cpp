#include "analyses/optimise/constraints.hpp"

#include <numeric>

#include "interaction/summary.hpp"

namespace kiso {
namespace {

Gauge settlement_at(const RaftGrid& grid, Point at) {
  Gauge gauge{Limited::settlement, at};
  const Anchor anchor = grid.anchor(at);
  for (int k = 0; k < 12; ++k) gauge.on_unknowns.emplace_back(grid.unknown(anchor.node, k), anchor.weights[k]);
  return gauge;
}

}  // namespace

double Gauge::read(const BedSolution& solution) const {
  double sum = offset + per_force * std::accumulate(solution.forces.begin() + first_link,
                                                    solution.forces.begin() + end_link, 0.0);
  for (const auto& [unknown, weight] : on_unknowns) sum += weight * solution.unknowns[unknown];
  return sum;
}

std::vector<Gauge> gauges_for(const Foundation& foundation, const BedSolution& solution, Limited what) {
  const RaftGrid& grid = foundation.grid;
  const RaftModel& model = *foundation.model;
  std::vector<Gauge> gauges;
  switch (what) {
    case Limited::settlement:
      for (const Point& at : settlement_places(grid, model)) gauges.push_back(settlement_at(grid, at));
      return gauges;
    case Limited::pressure:
      for (size_t i = 0; i < grid.bearings.size(); ++i)
        gauges.push_back({what, grid.centroid(grid.bearings[i]), {}, i, i + 1, 1 / grid.bearings[i].area});
      return gauges;
    case Limited::distortion: {
      const Point tilt = best_tilt(grid, solution.unknowns);
      for (const auto& [node, next] : neighbouring_nodes(grid)) {
        const Point a = grid.position(node), b = grid.position(next);
        const double slope = 1 / distance(a, b);
        gauges.push_back({.what = what,
                          .at = {(a.x + b.x) / 2, (a.y + b.y) / 2},
                          .on_unknowns = {{3 * node, -slope}, {3 * next, slope}},
                          .offset = next == node + 1 ? -tilt.x : -tilt.y});
      }
      break;
    }
    case Limited::pile_force:
      for (size_t p = 0; p < foundation.piles(); ++p) {
        gauges.push_back({what,
                          model.piles[p].at,
                          {},
                          foundation.first_link[p],
                          foundation.first_link[p + 1],
                          1.0 / model.piles[p].count,
                          p});
      }
  }
  for (Gauge& gauge : gauges) {
    if (gauge.read(solution) >= 0) continue;
    for (auto& term : gauge.on_unknowns) term.second = -term.second;
    gauge.per_force = -gauge.per_force;
    gauge.offset = -gauge.offset;
  }
  return gauges;
}

}  // namespace kiso
