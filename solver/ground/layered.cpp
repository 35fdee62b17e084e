#include "ground/layered.hpp"

#include <algorithm>
#include <cmath>

#include "geometry/polygon.hpp"
#include "ground/loads.hpp"
#include "numerics/require.hpp"

namespace kiso {
namespace {

constexpr size_t max_depths = 200;

/// The index of the level at this depth, which is added if it is new.
size_t level_at(std::vector<DepthInterval>& intervals, double depth) {
  const auto found = std::find_if(intervals.begin(), intervals.end(),
                                  [&](const DepthInterval& interval) { return interval.top == depth; });
  if (found != intervals.end()) return found - intervals.begin();
  intervals.push_back({depth, depth});
  return intervals.size() - 1;
}

/// The levels that loads act at, which are added to the depth intervals.
std::vector<size_t> load_levels(std::vector<DepthInterval>& intervals, const Loads& loads) {
  std::vector<size_t> levels;
  levels.reserve(loads.areas.size() + loads.columns.size());
  for (const AreaLoad& load : loads.areas) levels.push_back(level_at(intervals, load.depth));
  for (const ColumnLoad& load : loads.columns) levels.push_back(level_at(intervals, load.depth));
  std::sort(levels.begin(), levels.end());
  levels.erase(std::unique(levels.begin(), levels.end()), levels.end());
  return levels;
}

RadialGrid grid_for(const Profile& profile, const Loads& loads, const std::vector<Probe>& points) {
  Rectangle all = bounds(loads);
  for (const Probe& p : points) all = enclose(all, {p.at.x, p.at.x, p.at.y, p.at.y});
  double least = std::min(profile[0].thickness(), loads.columns.empty() ? HUGE_VAL : 0.1);
  for (const AreaLoad& load : loads.areas) least = std::min({least, load.area.width(), load.area.length()});
  return {1e-6 * least, std::hypot(all.width(), all.length()), true};
}

/// Adds the loads at one depth to the open row, as seen from a point or a rectangle.
template <class Place>
void add_loads_at(RadialRows& rows, const Loads& loads, double depth, const Place& place, double weight) {
  for (const AreaLoad& load : loads.areas) {
    if (load.depth == depth) rows.add_mean(place, load.area, weight * load.pressure * load.area.area());
  }
  for (const ColumnLoad& load : loads.columns) {
    if (load.depth != depth) continue;
    if constexpr (std::is_same_v<Place, Point>) {
      rows.add(distance(place, load.at), weight * load.force);
    } else {
      rows.add_mean(load.at, place, weight * load.force);
    }
  }
}

}  // namespace

Vector layered_settlement(const Profile& profile, const Loads& loads, const std::vector<Probe>& points) {
  Vector settlements(points.size());
  std::vector<DepthInterval> intervals;
  const std::vector<size_t> levels = load_levels(intervals, loads);
  if (points.empty() || levels.empty()) return settlements;
  for (const Probe& point : points) {
    level_at(intervals, point.depth);
    require(intervals.size() <= max_depths, "loads and points may lie at no more than {} different depths",
            max_depths);
  }
  const RadialGrid grid = grid_for(profile, loads, points);
  const Matrix tables = point_load_tables(profile, intervals, grid);
  for (size_t i = 0; i < points.size(); ++i) {
    RadialRows rows(grid);
    for (const size_t level : levels) {
      add_loads_at(rows, loads, intervals[level].top, points[i].at, 1);
      rows.end_row();
      settlements[i] +=
          rows.value(rows.size() - 1, tables, pair_index(level, level_at(intervals, points[i].depth)));
    }
  }
  return settlements;
}

std::vector<DepthInterval> stratum_tops(const Profile& profile) {
  require(profile.size() <= max_depths,
          "strain-dependent ground may have at most {} strata under this method: join thin layers", max_depths);
  std::vector<DepthInterval> tops;
  for (const Stratum& stratum : profile) tops.push_back({stratum.top, stratum.top});
  return tops;
}

Vector strains_between(const Profile& profile, const Vector& settlements) {
  Vector strains(profile.size());
  for (size_t k = 0; k < profile.size(); ++k) {
    strains[k] = (settlements[k] - (k + 1 < profile.size() ? settlements[k + 1] : 0)) / profile[k].thickness();
  }
  return strains;
}

Convergence soften_exactly(std::vector<LayerState>& states, const Profile& profile, const Loads& loads,
                           const std::vector<AreaLoad>& zone, double strain_scale) {
  std::vector<DepthInterval> intervals = stratum_tops(profile);
  const std::vector<size_t> levels = load_levels(intervals, loads);
  const RadialGrid grid = grid_for(profile, loads, {});
  double total = 0;
  for (const AreaLoad& part : zone) total += std::abs(part.pressure) * part.area.area();
  if (total == 0) return {};
  RadialRows rows(grid);
  for (const size_t level : levels) {
    for (const AreaLoad& part : zone)
      add_loads_at(rows, loads, intervals[level].top, part.area,
                   std::abs(part.pressure) * part.area.area() / total);
    rows.end_row();
  }

  Vector moduli, strains;
  for (const LayerState& state : states) moduli.push_back(state.excavated_modulus);
  StrainIteration iteration(with_moduli(profile, moduli), bounds(Loads{zone}), 1e-8, strain_scale);
  do {
    const Matrix tables = point_load_tables(with_moduli(profile, moduli), intervals, grid);
    Vector settlements(profile.size());
    for (size_t k = 0; k < profile.size(); ++k) {
      for (size_t row = 0; row < levels.size(); ++row)
        settlements[k] += rows.value(row, tables, pair_index(k, levels[row]));
    }
    strains = strains_between(profile, settlements);
  } while (!iteration.agree(moduli, strains));
  record(states, moduli, strains);
  return iteration.convergence();
}

}  // namespace kiso
