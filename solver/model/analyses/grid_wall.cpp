#include "kiso/grid_wall.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "model/analyses/analysis.hpp"
#include "model/readers/ground_reader.hpp"
#include "model/readers/plan_reader.hpp"
#include "model/results/fem_files.hpp"
#include "model/results/range_of_application.hpp"

namespace kiso {
namespace {

/// A pressure on a strip along the top of every wall, counted once where two cross.
void add_strips(Loads& loads, GridWall wall, double width, double pressure) {
  const double inset = (wall.thickness - width) / 2;
  wall.plan = {wall.plan.x0 + inset, wall.plan.x1 - inset, wall.plan.y0 + inset, wall.plan.y1 - inset};
  wall.thickness = width;
  const std::vector<Rectangle> strips = wall.walls();
  for (int a = 0; a < static_cast<int>(strips.size()); ++a) {
    loads.areas.push_back({strips[a], pressure});
    for (int b = 0; a > wall.bays_x && b <= wall.bays_x; ++b)
      loads.areas.push_back({{strips[b].x0, strips[b].x1, strips[a].y0, strips[a].y1}, -pressure});
  }
}

Task read_nomogram(const Field& table) {
  table.allow({"thickness", "height", "poisson", "widths", "length_ratios", "span_bays"});
  WallBay bay{.thickness = table["thickness"].number(units::length, Range::positive),
              .height = table["height"].number(units::length, Range::positive),
              .poisson = table["poisson"].number(units::none, Range::poisson),
              .span_bays = table.maybe("span_bays", units::none, Range::positive).value_or(WallBay{}.span_bays)};
  std::vector<double> widths, ratios;
  for (const Field& width : table["widths"].items()) widths.push_back(width.number(units::length, Range::positive));
  for (const Field& ratio : table["length_ratios"].items())
    ratios.push_back(ratio.number(units::none, Range::positive));
  if (widths.empty() || ratios.empty() || widths.size() * ratios.size() > 400)
    table.fail("give from 1 to 400 pairs of a width and a length ratio.");
  return [=](Results& results, const SolveOptions&) {
    results.add("nomogram.width_over_height", units::none, widths,
                [&](double width) { return width / bay.height; });
    Chart chart{Chart::Kind::along, "Equivalent modulus over the wall's"};
    for (size_t r = 0; r < ratios.size(); ++r) {
      const std::string name = fmt::format("nomogram.modulus_ratio_{}", r);
      results.add(name, units::none, widths, [&](double width) {
        return equivalent_modulus_ratio(
            {width, ratios[r] * width, bay.thickness, bay.height, bay.poisson, bay.span_bays});
      });
      chart.traces.push_back({"nomogram.width_over_height", name, fmt::format("l = {:g} b", ratios[r])});
    }
    results.charts.push_back(chart);
  };
}

void add_settlements(Results& results, const GridWall& wall, const GridWallResult& found) {
  const auto [least, most] = std::minmax_element(found.settlements.begin(), found.settlements.end());
  results.add("max_settlement", units::displacement, *most);
  results.add("min_settlement", units::displacement, *least);
  results.add("max_distortion", units::none, found.max_distortion);
  if (found.equivalent_ratio) results.add("equivalent_ratio", units::none, *found.equivalent_ratio);
  add_fem(results, found.fem);
  results.add("points.x", units::length, found.points, &Point::x);
  results.add("points.y", units::length, found.points, &Point::y);
  results.add("points.settlement", units::displacement, found.settlements);
  const long first = (wall.bays_x + 1) * (wall.bays_y / 2), end = first + wall.bays_x + 1;
  results.add("section.x", units::length, Ring(found.points.begin() + first, found.points.begin() + end),
              &Point::x);
  results.add("section.settlement", units::displacement,
              std::vector<double>(found.settlements.begin() + first, found.settlements.begin() + end));
  results.charts.push_back(
      {Chart::Kind::along, "Settlement along a middle wall", {{"section.x", "section.settlement"}}});
  results.charts.push_back({Chart::Kind::map, "Settlement of the walls", {{"", "points.settlement"}}});
}

}  // namespace

Task read_grid_wall(const Field& model, Method method) {
  if (model.one_of({"wall", "nomogram"}) == "nomogram") return read_nomogram(model["nomogram"]);
  const Ground ground = read_ground(model["ground"]);
  const Field table = model["wall"].allow({"x", "y", "bays", "thickness", "height", "modulus", "poisson",
                                           "equivalent_ratio", "strip_pressure", "strip_width"});
  const std::vector<Field> bays = table["bays"].items(2);
  const GridWall wall{read_rectangle(table),
                      static_cast<int>(bays[0].number(units::none, Range::count)),
                      static_cast<int>(bays[1].number(units::none, Range::count)),
                      table["thickness"].number(units::length, Range::positive),
                      table["height"].number(units::length, Range::positive),
                      table["modulus"].number(units::modulus, Range::positive),
                      table["poisson"].number(units::none, Range::poisson),
                      table.maybe("equivalent_ratio", units::none, Range::positive)};
  if (std::min(wall.bays_x, wall.bays_y) < 1 || std::max(wall.bays_x, wall.bays_y) > 60)
    table["bays"].fail("must be from 1 to 60 each way.");
  Loads loads =
      model.has("loads") || !table.has("strip_pressure") ? read_loads(model["loads"], wall.plan) : Loads{};
  if (const auto pressure = table.maybe("strip_pressure", units::pressure)) {
    add_strips(loads, wall, table.maybe("strip_width", units::length, Range::positive).value_or(wall.thickness),
               *pressure);
  }
  return [=, mesh = read_mesh(model)](Results& results, const SolveOptions& options) {
    add_settlements(results, wall, solve_grid_wall(ground, wall, loads, {method, for_run(mesh, options)}));
    results.scope = scope_of(ground, loads, wall.plan);
  };
}

}  // namespace kiso
