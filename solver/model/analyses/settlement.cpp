#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "model/analyses/analysis.hpp"
#include "model/analyses/explanations.hpp"
#include "model/analyses/fem_results.hpp"
#include "model/analyses/layer_results.hpp"
#include "model/analyses/limit_state_results.hpp"
#include "model/analyses/method_cautions.hpp"
#include "model/readers/ground_reader.hpp"
#include "model/readers/load_reader.hpp"
#include "model/readers/plan_reader.hpp"
#include "model/readers/site_cautions.hpp"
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

/// The box around the pressures and the forces.
Rectangle plan_of(const Loads& loads) {
  Rectangle box{HUGE_VAL, -HUGE_VAL, HUGE_VAL, -HUGE_VAL};
  const auto enclose = [&](const Rectangle& r) {
    box = {std::min(box.x0, r.x0), std::max(box.x1, r.x1), std::min(box.y0, r.y0), std::max(box.y1, r.y1)};
  };
  for (const AreaLoad& load : loads.areas) enclose(load.area);
  for (const auto& [at, force, depth, size] : loads.columns) enclose({at.x, at.x, at.y, at.y});
  return box;
}

double largest(const std::vector<double>& values) { return *std::max_element(values.begin(), values.end()); }

Task read_settlement(const Field& model, Method method) {
  ReadGround ground = read_ground(model["ground"], {.method = method, .excavation = true, .reloading = true});
  const Loads loads = read_loads(model["loads"]);
  ground.strain_scale = reloading_scale(ground.reloading, loads, 0);
  const std::vector<Probe> points = model.has("points") ? read_probes(model["points"]) : centres(loads);
  if (points.empty())
    model.fail(say("give \"points\", above the first table of the file, as in points = [[0, 0]]."));
  const FemOptions mesh = read_mesh(model, method == Method::fem);
  const Rectangle plan = plan_of(loads);
  question_base(model["ground"], model["ground"], ground, plan);
  if (!loads.areas.empty())
    question_water(model["ground"], ground, range_of_application_of(ground, loads).at("pressure"));
  const ReadRequirements wanted = read_requirements(model, ground);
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
    const auto add_at = [&](const std::string& name, const std::vector<double>& values, auto found) {
      results.add(name, *found);
      const Point at = all[found - values.begin()].at;
      results.at(at_place(at.x, at.y));
    };
    add_at("max_settlement", asked, std::ranges::max_element(asked));
    add_at("peak_settlement", settlement.at_points, std::ranges::max_element(settlement.at_points));
    add_at("min_settlement", settlement.at_points, std::ranges::min_element(settlement.at_points));
    remark_on_method(results, method, ground, plan, false);
    if (largest(settlement.at_points) > largest(asked) + 0.01 * std::abs(largest(asked))) {
      results.remark(
          say("max_settlement is the largest among the points. The ground settles more elsewhere: see "
              "peak_settlement."));
    }
    if (std::any_of(points.begin(), points.end(),
                    [&](const Probe& p) { return unresolved(loads, p, settlement.fem.spacing); }))
      results.warn("coarse_mesh",
                   say("A point is too close to a narrow load for bricks of {:.3g} m. Give a smaller mesh.spacing, "
                       "or use the layered method.",
                       settlement.fem.spacing));
    results.add("points.x", points, [](const Probe& p) { return p.at.x; });
    results.add("points.y", points, [](const Probe& p) { return p.at.y; });
    if (std::any_of(points.begin(), points.end(), [](const Probe& p) { return p.depth != 0; }))
      results.add("points.depth", points, &Probe::depth);
    results.add("points.settlement", asked);
    if (!settlement.rebound.empty()) {
      const std::vector<double> rebound = part(settlement.rebound, 0, points.size());
      results.add("max_rebound", largest(rebound));
      results.add("points.rebound", rebound);
    }
    if (ground.stiffness == Stiffness::strain_dependent) add_layers(results, settlement.layers);
    add_fem(results, settlement.fem);
    results.range_of_application = range_of_application_of(ground, loads);
    add_limit_states(results, assess_loads(ground, wanted, loads, largest(settlement.at_points)));
    if (line.empty()) return;
    results.add("section.x", line, [](const Probe& p) { return p.at.x; });
    results.add("section.settlement", part(settlement.at_points, points.size(), line.size()));
    results.charts.push_back(
        {Chart::Kind::along, say("Settlement across the heaviest load"), {{"section.x", "section.settlement"}}});
  };
}

Glossary settlement_results() {
  return {
      .results =
          {
              settlement("max_settlement",
                         "The largest settlement among the points, counted from the end of excavation.")
                  .limited_as("settlement"),
              sand_settlement_spec(),
              settlement("peak_settlement",
                         "The same, also looking under the middle of each load and along the section.")
                  .limited_as("settlement"),
              neutral("min_settlement", units::displacement,
                      "The smallest settlement at those places. It is negative where the ground rises.")
                  .limited_as("settlement"),
              demand("max_rebound", units::displacement, "The largest rise among the points, on excavation."),
              neutral("points.x", units::length, "The x of the point."),
              neutral("points.y", units::length, "The y of the point."),
              neutral("points.depth", units::length, "Its depth below the foundation, if any point has one."),
              settlement("points.settlement", "Its settlement."),
              demand("points.rebound", units::displacement, "Its rise on excavation."),
              neutral("section.x", units::length, "The x of the place."),
              settlement("section.settlement", "Its settlement."),
          },
      .tables =
          {
              {"points", Shown::printed, "each of the model's points"},
              {"section", Shown::drawn, "each place on a line along x through the heaviest load"},
          },
  };
}

}  // namespace

Analysis declare_settlement() {
  using enum Method;
  return {.name = "settlement",
          .methods = {layered, simplified, as_published, fem},
          .keys = with_requirements({"ground", "loads", "points", "mesh"}),
          .read = read_settlement,
          .glossary = settlement_results().with(layer_glossary(), "stiffness").with(fem_glossary(), "raft"),
          .plausible = {{"points.depth", 0.01, 300}},
          .prefers_fem = true,
          .shares_evidence_with = {"stiffness"},
          .refinement = {.under_fem = {"mesh.spacing", "mesh.depth_spacing"}},
          .explain = explain_ground,
          .leaves_out = beyond_elasticity};
}

}  // namespace kiso
