#include "model/analyses/sizing.hpp"

#include <algorithm>

#include "model/analyses/building_results.hpp"
#include "model/analyses/method_cautions.hpp"
#include "model/readers/self_contained.hpp"
#include "model/readers/sizing_reader.hpp"
#include "model/results/design_files.hpp"

namespace kiso {
namespace {

void check_limits_of(const Field& owner) {
  const auto table = owner.find("limits");
  if (!table) return;
  table->allow({"settlement", "distortion", "pressure", "pile_force"});
  table->maybe("settlement", units::displacement, Range::positive);
  table->maybe("distortion", units::none, Range::positive);
  table->maybe("pressure", units::pressure, Range::positive);
  table->maybe("pile_force", units::force, Range::positive);
}

/// A design is read as any model is, so that a check of it finds the same building.
ReadBuilding read_design(const Node& design, Method method, Reading& reading) {
  return read_building(Field(design, reading), method, {.fem_too = true});
}

}  // namespace

void check_usual_limits(const Field& model) {
  check_limits_of(model);
  for (const Field& one : model.has("cases") ? model["cases"].items() : std::vector<Field>()) check_limits_of(one);
}

void add_search_results(Results& results, const Foundation& foundation, double cost,
                        const std::vector<DesignStep>& history, bool interrupted) {
  double length = 0;
  for (const Pile& pile : foundation.piles()) length += pile.count * pile.length;
  results.add("total_length", length);
  results.add("pile_count", number_of(foundation.piles()));
  results.add("cost", cost);
  results.add("steps", static_cast<double>(history.size()));
  if (interrupted)
    results.warn(
        "interrupted",
        say("Interrupted. This is the best design so far: it meets the limits, but a cheaper one may, and finite "
            "elements have not confirmed it."));
  double number = 0;
  results.add("history.step", history, [&](const DesignStep&) { return ++number; });
  results.add("history.total_length", history, &DesignStep::total_length);
  results.add("history.cost", history, &DesignStep::cost);
  results.add("history.utilisation", history, &DesignStep::utilisation);
}

Task read_sizing(const Field& model, Method method) {
  const Field table = model["optimise"].allow({"supports", "width", "diameter", "length", "count", "step", "types",
                                               "margin", "confirm", "cost_per_volume", "cost_per_pad_volume",
                                               "cost_per_metre", "cost_per_pile"});
  const SupportTables tables(model, method);
  // The smallest supports stand in while the rest is read. What is said of them does not hold for the design.
  const Cautions before = model.reading().cautions;
  const Node stand_in = tables.laid_out(model.node(), tables.smallest());
  const ReadBuilding building = read_building(model.standing_for(stand_in), method, {.fem_too = true});
  Cautions provisional = model.reading().cautions;
  provisional.remove_if([&](const Caution& caution) { return caution.of_a_file || before.has(caution.message); });
  for (const char* key : {"rafts", "piles"}) model.forget(key);
  check_usual_limits(model);

  SizingProblem problem{building, building.requirements, tables.types(), {}, read_margin(table)};
  if (const auto most = table.maybe("types", units::none, Range::count))
    problem.most_types = static_cast<size_t>(*most);
  if (problem.most_types == 0U) table["types"].fail(say("must be 1 or more."));
  table.defaults("types", say("any number"));
  const bool confirm = table.flag_or("confirm", true);
  return [=, document = self_contained(model.node(), model.reading())](Results& results,
                                                                       const SolveOptions& options) mutable {
    problem.build = [&](const Layout& layout) -> Building {
      Reading unrecorded{.overrides = options.overrides};
      return read_design(tables.laid_out(document, layout), method, unrecorded);
    };
    const Sizing sizing =
        size_foundation(problem, {.analysis = {.analysis = building.options, .horizontal = building.horizontal},
                                  .confirm = confirm,
                                  .may_fall_back = results.defaults.contains("method"),
                                  .progress = options.progress,
                                  .interrupted = options.interrupted});
    Node design = tables.laid_out(document, sizing.layout);
    results.method = method_names[static_cast<size_t>(sizing.method)];
    design.set("method", Node::of(results.method));
    if (!sizing.shortfall.empty()) throw_near_miss(sizing.shortfall, design);

    Reading reading{.overrides = options.overrides};
    const ReadBuilding chosen = read_design(design, method, reading);
    results.cautions.remove_if([&](const Caution& caution) { return provisional.has(caution.message); });
    results.cautions.add(reading.cautions);
    add_search_results(results, chosen.foundation, sizing.cost, sizing.history, sizing.interrupted);
    double volume = 0;
    for (const size_t type : sizing.layout) volume += problem.types[type].volume;
    results.add("volume", volume);
    results.add("utilisation", sizing.utilisation);
    add_building(results, chosen, sizing.runs);
    remark_on_method(results, sizing.method, chosen);
    attach_design(results, design);
  };
}

}  // namespace kiso
