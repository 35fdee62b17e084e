#include "kiso/grid_wall.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "model/analyses/analysis.hpp"
#include "model/analyses/explanations.hpp"
#include "model/analyses/fem_results.hpp"
#include "model/analyses/limit_state_results.hpp"
#include "model/readers/ground_reader.hpp"
#include "model/readers/load_reader.hpp"
#include "model/readers/plan_reader.hpp"
#include "model/readers/site_cautions.hpp"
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
              .span_bays = table.number_or("span_bays", units::none, Range::positive, WallBay{}.span_bays)};
  std::vector<double> widths, ratios;
  for (const Field& width : table["widths"].items()) widths.push_back(width.number(units::length, Range::positive));
  for (const Field& ratio : table["length_ratios"].items())
    ratios.push_back(ratio.number(units::none, Range::positive));
  if (widths.empty() || ratios.empty() || widths.size() * ratios.size() > 400)
    table.fail(say("give from 1 to 400 pairs of a width and a length ratio."));
  return [=](Results& results, const SolveOptions&) {
    results.add("nomogram.width_over_height", widths, [&](double width) { return width / bay.height; });
    Chart chart{Chart::Kind::along, say("Equivalent modulus over the wall's")};
    for (size_t r = 0; r < ratios.size(); ++r) {
      const std::string name = fmt::format("nomogram.modulus_ratio_{}", r);
      results.add(name, widths, [&](double width) {
        return equivalent_modulus_ratio(
            {width, ratios[r] * width, bay.thickness, bay.height, bay.poisson, bay.span_bays});
      });
      chart.traces.push_back({"nomogram.width_over_height", name, say("l = {:g} b", ratios[r])});
    }
    results.charts.push_back(chart);
  };
}

void add_settlements(Results& results, const GridWall& wall, const GridWallResult& found) {
  const auto [least, most] = std::minmax_element(found.settlements.begin(), found.settlements.end());
  for (const auto& [name, found_at] : {std::pair{"max_settlement", most}, {"min_settlement", least}}) {
    const Point at = found.points[found_at - found.settlements.begin()];
    results.add(name, *found_at);
    results.at(at_place(at.x, at.y));
  }
  results.add("max_distortion", found.max_distortion);
  if (found.equivalent_ratio) results.add("equivalent_ratio", *found.equivalent_ratio);
  add_fem(results, found.fem);
  results.add("points.x", found.points, &Point::x);
  results.add("points.y", found.points, &Point::y);
  results.add("points.settlement", found.settlements);
  const long first = (wall.bays_x + 1) * (wall.bays_y / 2), end = first + wall.bays_x + 1;
  results.add("section.x", Ring(found.points.begin() + first, found.points.begin() + end), &Point::x);
  results.add("section.settlement",
              std::vector<double>(found.settlements.begin() + first, found.settlements.begin() + end));
  results.charts.push_back(
      {Chart::Kind::along, say("Settlement along a middle wall"), {{"section.x", "section.settlement"}}});
  results.charts.push_back({Chart::Kind::map, say("Settlement of the walls"), {{"", "points.settlement"}}});
}

/// The walls and the soil between them bear as one block, at the walls' foot.
Assessment judge_block(const ReadGround& ground, const ReadRequirements& wanted, const GridWall& wall,
                       const Loads& loads, const Results& results) {
  /// Walls further apart than so many heights no longer confine the soil, which then bears as if they were not
  /// there.
  constexpr double widest_bay = 2.5;
  const double bay = std::min(wall.plan.width() / wall.bays_x, wall.plan.length() / wall.bays_y) - wall.thickness;
  const Support block{.raft = {Region(wall.plan)},
                      .depth = bay <= widest_bay * wall.height ? wall.height : 0,
                      .title = say("the walls")};
  // What lies beside the walls is counted too, as if it stood on them.
  Loading dead{{.columns = loads.columns}};
  for (const AreaLoad& load : loads.areas)
    dead.loads.columns.push_back({load.area.centre(), load.pressure * load.area.area()});
  return assess_support(wanted.site_on(ground), wanted, block, dead,
                        {.settlement = results.find("max_settlement")->numbers[0],
                         .distortion = results.find("max_distortion")->numbers[0]});
}

Task read_grid_wall(const Field& model, Method method) {
  if (model.one_of({"wall", "nomogram"}) == "nomogram") return read_nomogram(model["nomogram"]);
  const ReadGround ground = read_ground(model["ground"], {.method = method});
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
    table["bays"].fail(say("must be from 1 to 60 each way."));
  Loads loads =
      model.has("loads") || !table.has("strip_pressure") ? read_loads(model["loads"], wall.plan) : Loads{};
  if (const auto pressure = table.maybe("strip_pressure", units::pressure)) {
    add_strips(loads, wall, table.number_or("strip_width", units::length, Range::positive, wall.thickness),
               *pressure);
  }
  if (method == Method::fem)
    table.ignores("equivalent_ratio", say("under the fem method, which models the walls themselves"));
  if (method != Method::fem &&
      std::ranges::any_of(loads.areas, [](const AreaLoad& load) { return load.depth > 0; }))
    model["loads"].warn(
        "load_depth",
        say("this method puts every load on top of the walls, whatever its depth. Use the fem method."));
  question_base(model["ground"], model["ground"], ground, wall.plan, wall.height);
  question_water(model["ground"], ground, range_of_application_of(ground, loads, wall.plan).at("pressure"));
  const ReadRequirements wanted = read_requirements(model, ground);
  return [=, mesh = read_mesh(model, method == Method::fem)](Results& results, const SolveOptions& options) {
    add_settlements(results, wall, solve_grid_wall(ground, wall, loads, {method, for_run(mesh, options)}));
    results.range_of_application = range_of_application_of(ground, loads, wall.plan);
    add_limit_states(results, judge_block(ground, wanted, wall, loads, results));
  };
}

Glossary grid_wall_results() {
  return {
      .results =
          {
              settlement("max_settlement", "The largest settlement of the walls.").limited_as("settlement"),
              neutral("min_settlement", units::displacement, "The smallest settlement of the walls.")
                  .limited_as("settlement"),
              slope("max_distortion", "The steepest slope between neighbouring crossings.")
                  .limited_as("distortion"),
              resistance("equivalent_ratio", units::none,
                         "The modulus of the equivalent block over that of the walls."),
              neutral("points.x", units::length, "The x of the point."),
              neutral("points.y", units::length, "The y of the point."),
              settlement("points.settlement", "Its settlement."),
              neutral("section.x", units::length, "The x of the crossing."),
              settlement("section.settlement", "Its settlement."),
              neutral("nomogram.width_over_height", units::none, "The spacing of the walls over their height."),
              resistance("nomogram.modulus_ratio_*", units::none,
                         "The equivalent modulus over the walls', for each length ratio, which counts from 0."),
          },
      .tables =
          {
              {"points", Shown::printed, "each crossing of the walls, then the middle of each wall between two"},
              {"section", Shown::drawn, "each crossing on a middle wall along x"},
              {"nomogram", Shown::printed, "each of the nomogram's widths"},
          },
  };
}

const Paragraph grid_wall_method{say("The practical method takes the walls as one block of an equivalent modulus, "
                                     "from two beam models. Finite elements model the walls themselves."),
                                 "", say("Sahara et al.")};

Paragraphs explain_grid_wall(const Field& model, Method method) {
  return followed_by(explain_ground(model, method), grid_wall_method);
}

}  // namespace

Analysis declare_grid_wall() {
  using enum Method;
  return {.name = "grid_wall",
          .methods = {simplified, fem},
          .keys = with_requirements({"ground", "wall", "loads", "nomogram", "mesh"}),
          .read = read_grid_wall,
          .glossary = grid_wall_results().with(fem_glossary(), "raft"),
          .plausible = {{"wall.x", 1, 600},
                        {"wall.y", 1, 600},
                        {"wall.thickness", 0.2, 5},
                        {"nomogram.thickness", 0.2, 5},
                        {"*.height", 0.5, 60},
                        {"wall.modulus", 2e4, 4e7},
                        {"wall.poisson", 0.05, 0.49},
                        {"nomogram.poisson", 0.05, 0.49},
                        {"wall.equivalent_ratio", 0.01, 1},
                        {"wall.strip_pressure", 1, 1e4},
                        {"wall.strip_width", 0.1, 20},
                        {"nomogram.widths", 0.5, 60},
                        {"nomogram.length_ratios", 0.1, 20}},
          .builds_on = {"settlement"},
          .refinement = {.under_fem = {"mesh.spacing", "mesh.depth_spacing"}},
          .explain = explain_grid_wall,
          .leaves_out = beyond_elasticity};
}

}  // namespace kiso
