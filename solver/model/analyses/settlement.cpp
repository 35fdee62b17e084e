#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "model/analyses/analysis.hpp"
#include "model/analyses/layer_results.hpp"
#include "model/readers/ground_reader.hpp"
#include "model/readers/plan_reader.hpp"
#include "model/results/fem_files.hpp"
#include "model/results/range_of_application.hpp"

namespace kiso {
namespace {

constexpr size_t section_points = 41;

bool clear_of_columns(const Loads& loads, Point p) {
  return std::none_of(loads.columns.begin(), loads.columns.end(), [&](const ColumnLoad& column) {
    return std::hypot(column.at.x - p.x, column.at.y - p.y) < 1e-3;
  });
}

std::vector<Probe> centres(const Loads& loads) {
  std::vector<Probe> points;
  for (const AreaLoad& load : loads.areas) {
    if (clear_of_columns(loads, load.area.centre())) points.push_back({load.area.centre(), load.depth});
  }
  return points;
}

/// Along x through the heaviest rectangle, and a quarter of its width beyond either side.
std::vector<Probe> section(const Loads& loads) {
  if (loads.areas.empty()) return {};
  const Rectangle area = std::max_element(loads.areas.begin(), loads.areas.end(), [](const auto& a, const auto& b) {
                           return a.pressure * a.area.area() < b.pressure * b.area.area();
                         })->area;
  std::vector<Probe> points;
  for (size_t i = 0; i < section_points; ++i) {
    const Point p{area.x0 + area.width() * (1.5 * i / (section_points - 1) - 0.25), area.centre().y};
    if (clear_of_columns(loads, p)) points.push_back({p});
  }
  return points;
}

/// True if the point is within four bricks of a load that is narrower than that.
bool unresolved(const Loads& loads, const Probe& point, double brick) {
  const auto near = [&](const Rectangle& area, double depth) {
    const Point at = point.at;
    return std::min(area.width(), area.length()) < 4 * brick &&
           std::hypot(at.x - std::clamp(at.x, area.x0, area.x1), at.y - std::clamp(at.y, area.y0, area.y1),
                      point.depth - depth) < 4 * brick;
  };
  return std::any_of(loads.areas.begin(), loads.areas.end(),
                     [&](const AreaLoad& a) { return near(a.area, a.depth); }) ||
         std::any_of(loads.columns.begin(), loads.columns.end(), [&](const ColumnLoad& c) {
           return near({c.at.x, c.at.x, c.at.y, c.at.y}, c.depth);
         });
}

double largest(const std::vector<double>& values) { return *std::max_element(values.begin(), values.end()); }

}  // namespace

Task read_settlement(const Field& model, Method method) {
  const Ground ground = read_ground(model["ground"]);
  const Loads loads = read_loads(model["loads"]);
  const std::vector<Probe> points = model.has("points") ? read_probes(model["points"]) : centres(loads);
  if (points.empty()) model.fail("give \"points\", above the first table of the file, as in points = [[0, 0]].");
  const FemOptions mesh = read_mesh(model);
  return [=](Results& results, const SolveOptions& options) {
    std::vector<Probe> line = section(loads);
    if (method == Method::fem && mesh.plan)
      std::erase_if(line, [&](const Probe& p) { return !mesh.plan->contains(p.at); });
    const std::vector<Probe> middles = centres(loads);
    std::vector<Probe> all = points;
    all.insert(all.end(), line.begin(), line.end());
    all.insert(all.end(), middles.begin(), middles.end());
    const Settlement settlement = solve_settlement(ground, loads, all, {method, for_run(mesh, options)});
    const auto part = [](const std::vector<double>& values, size_t from, size_t count) {
      return std::vector<double>(values.begin() + from, values.begin() + from + count);
    };
    const std::vector<double> asked = part(settlement.at_points, 0, points.size());
    results.add("max_settlement", units::displacement, largest(asked));
    results.add("peak_settlement", units::displacement, largest(settlement.at_points));
    if (largest(settlement.at_points) > largest(asked) + 0.01 * std::abs(largest(asked))) {
      results.warnings.emplace_back(
          "max_settlement is the largest among the points. The ground settles more elsewhere: see "
          "peak_settlement.");
    }
    if (std::any_of(points.begin(), points.end(),
                    [&](const Probe& p) { return unresolved(loads, p, settlement.fem.spacing); }))
      results.warnings.push_back(
          fmt::format("A point is too close to a narrow load for bricks of {:.3g} m. Give a smaller mesh.spacing, "
                      "or use the layered method.",
                      settlement.fem.spacing));
    results.add("points.x", units::length, points, [](const Probe& p) { return p.at.x; });
    results.add("points.y", units::length, points, [](const Probe& p) { return p.at.y; });
    if (std::any_of(points.begin(), points.end(), [](const Probe& p) { return p.depth != 0; }))
      results.add("points.depth", units::length, points, &Probe::depth);
    results.add("points.settlement", units::displacement, asked);
    if (!settlement.rebound.empty()) {
      const std::vector<double> rebound = part(settlement.rebound, 0, points.size());
      results.add("max_rebound", units::displacement, largest(rebound));
      results.add("points.rebound", units::displacement, rebound);
    }
    if (ground.stiffness == Stiffness::strain_dependent) add_layers(results, settlement.layers);
    add_fem(results, settlement.fem);
    results.scope = scope_of(ground, loads);
    if (line.empty()) return;
    results.add("section.x", units::length, line, [](const Probe& p) { return p.at.x; });
    results.add("section.settlement", units::displacement, part(settlement.at_points, points.size(), line.size()));
    results.charts.push_back(
        {Chart::Kind::along, "Settlement across the heaviest load", {{"section.x", "section.settlement"}}});
  };
}

}  // namespace kiso
