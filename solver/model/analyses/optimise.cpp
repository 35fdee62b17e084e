#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <memory>
#include <numeric>
#include <tuple>

#include "model/analyses/analysis.hpp"
#include "model/analyses/building_results.hpp"
#include "model/analyses/explanations.hpp"
#include "model/analyses/fem_results.hpp"
#include "model/analyses/layer_results.hpp"
#include "model/analyses/limit_state_results.hpp"
#include "model/analyses/method_cautions.hpp"
#include "model/analyses/raft_results.hpp"
#include "model/analyses/sizing.hpp"
#include "model/readers/self_contained.hpp"
#include "model/readers/sizing_reader.hpp"
#include "model/results/design_files.hpp"

namespace kiso {
namespace {

void read_range(const Field& table, PileChoices& problem) {
  problem.vary = table.choice_or("vary", {"length", "count"}, table.has("count") ? Vary::count : Vary::length);
  const bool lengths = problem.vary == Vary::length;
  const Unit unit = lengths ? units::length : units::none;
  const Field range = table[lengths ? "length" : "count"];
  const std::vector<Field> ends = range.items(2);
  problem.low = ends[0].number(unit, lengths ? Range::non_negative : Range::count);
  problem.high = ends[1].number(unit, lengths ? Range::positive : Range::count);
  if (problem.low > problem.high) range.fail(say("the range is empty. Give the smaller end first."));
  problem.step = table.number_or("step", unit, Range::positive, 1);
  problem.removable = table.flag_or("remove", false);
  problem.cost_per_volume = table.maybe("cost_per_volume", units::none, Range::non_negative).value_or(0);
  problem.cost_per_metre =
      table.number_or("cost_per_metre", units::none, Range::non_negative, table.has("cost_per_volume") ? 0 : 1);
  problem.cost_per_pile = table.number_or("cost_per_pile", units::none, Range::non_negative, 0);
}

/// The model with the chosen piles, as a `raft` model that needs no other file.
Node chosen_model(Node model, Vary vary, const std::vector<double>& choices) {
  model.erase("optimise");

  model.set("analysis", Node::of(std::string("raft")));
  std::vector<Node>& rows = model.find("piles")->items;
  std::vector<Node> kept;
  for (size_t p = 0; p < rows.size(); ++p) {
    if (choices[p] == 0) continue;
    Node& row = kept.emplace_back(rows[p]);
    row.set(vary == Vary::length ? "length" : "count", Node::of(choices[p]));
    if (vary == Vary::count && choices[p] == 1) row.set("efficiency", Node::of(1.0));
  }
  rows = std::move(kept);
  return model;
}

void add_limits(Results& results, const Piling& piling) {
  const std::vector<LimitUse>& uses = piling.uses;
  std::vector<std::string> limits;
  std::vector<Message> names;
  for (const LimitUse& use : uses) {
    limits.push_back(use.limit);
    names.push_back(piling.load_cases[use.load_case]);
  }
  results.add_words("limits.limit", limits);
  results.add_words("limits.load_case", names);
  results.add("limits.utilisation", uses, [](const LimitUse& use) { return use.value / use.allowed; });
  const std::vector<double> used = results.columns.back().numbers;
  // On whole steps a design stops a little short of the limit that holds it back.
  const double most = *std::max_element(used.begin(), used.end());
  results.add("limits.binds", used, [&](double share) { return share >= std::max(most - 0.03, 0.8); });
  results.add("utilisation", std::max(most, piling.utilisation));
}

/// `places` and `choices` are in the model's order.
void add_design(Results& results, Vary vary, const std::vector<Pile>& places, const std::vector<double>& choices,
                const Design& design) {
  const bool lengths = vary == Vary::length;

  add_search_results(results, design.foundation, design.cost, design.history, design.interrupted);
  const std::string chosen = lengths ? "layout.length" : "layout.count";
  results.add("layout.x", places, [](const Pile& p) { return p.at.x; });
  results.add("layout.y", places, [](const Pile& p) { return p.at.y; });
  results.add(chosen, choices);

  results.add("curve.settlement", design.curve, &DesignStep::settlement);
  results.add("curve.total_length", design.curve, &DesignStep::total_length);
  results.add("curve.cost", design.curve, &DesignStep::cost);
  results.charts.insert(results.charts.end(),
                        {{Chart::Kind::map, say("Chosen piles"), {{"", chosen}}},
                         {Chart::Kind::along, say("Convergence"), {{"history.step", "history.total_length"}}},
                         {Chart::Kind::along,
                          say("Total length against allowed settlement"),
                          {{"curve.settlement", "curve.total_length"}}}});
  if (design.first_sensitivities.empty()) return;
  results.add("sensitivities.first", lengths ? units::none : units::displacement, design.first_sensitivities);
  results.add("sensitivities.last", lengths ? units::none : units::displacement, design.last_sensitivities);
}

std::vector<int> group_numbers(const ReadBuilding& building) {
  std::vector<size_t> in_foundation(building.piles.size());
  std::iota(in_foundation.begin(), in_foundation.end(), 0);
  const std::vector<size_t> places = relisted(in_foundation, building.foundation, &Support::piles, building.piles);
  std::map<std::string, int> numbers;
  std::vector<int> groups(places.size());
  for (size_t p = 0; p < places.size(); ++p) {
    const std::string& group = building.groups[p];
    groups[places[p]] = group.empty() ? -1 : numbers.try_emplace(group, numbers.size()).first->second;
  }
  return groups;
}

ReadBuilding with_chosen_piles(const ReadBuilding& given, const Design& design,
                               const std::vector<double>& choices) {
  ReadBuilding built = given;
  built.foundation = design.foundation;
  built.piles = {};
  for (Support& support : built.foundation.supports) support.pile_numbers.clear();
  std::vector<size_t> counts(built.foundation.supports.size());
  for (size_t p = 0; p < choices.size(); ++p) {
    if (choices[p] == 0) continue;
    built.piles.push_back({given.piles[p].support, counts[given.piles[p].support]++});
    built.foundation.supports[given.piles[p].support].pile_numbers.push_back(built.piles.size());
  }
  return built;
}

Task read_optimise(const Field& model, Method method) {
  if (model["optimise"].has("supports")) return read_sizing(model, method);
  for (const char* key : {"width", "diameter", "types", "cost_per_pad_volume"}) {
    if (model["optimise"].has(key))
      model["optimise"][key].fail(
          say("needs supports = \"pads\" or \"piles\", with which kiso lays out the supports."));
  }
  const Field table = model["optimise"].allow({"supports", "margin", "cost_per_volume", "vary", "length", "count",
                                               "step", "remove", "cost_per_metre", "cost_per_pile", "procedure",
                                               "move_limit", "symmetric", "confirm", "curve"});

  const Procedure procedure = table.choice_or("procedure", {"search", "published"}, Procedure::search);
  const bool searches = procedure == Procedure::search, softens = default_method(model) == Method::fem;
  // The finite elements have the last word on a searched design, unless one of the papers' methods is named.
  const bool by_default = (softens || model.has("code")) && searches && !is_papers(method);
  const bool named_fem = method == Method::fem && !model.reading().defaults.contains("method");
  const bool confirm = table.flag_or("confirm", by_default) || named_fem;
  const ReadBuilding building = read_building(model, method == Method::fem ? Method::layered : method,
                                              {.fem_too = confirm || method == Method::fem});
  check_usual_limits(model);
  // GCC 12 destroys a nested aggregate twice if a later member's initialiser throws.
  const double margin = read_margin(table);
  PilingProblem problem{building, building.requirements, {.groups = group_numbers(building)}, margin};
  read_range(table, problem.choices);
  const Vary vary = problem.choices.vary;
  if (named_fem) table.ignores("confirm", say("under the fem method, which always confirms"));
  table.ignores(searches ? "move_limit" : "symmetric",
                searches ? say("but on the published procedure") : say("on the published procedure"));
  if (softens && !confirm)
    table.remark(
        say("finite elements have not confirmed the design, so `kiso check` may reject it. Use the default "
            "procedure with confirm = true."));

  DesignOptions how{
      .analysis = building.options,
      .procedure = procedure,
      .move_limit = table.maybe("move_limit", vary == Vary::length ? units::length : units::none, Range::positive),
      .symmetric = table.flag_or("symmetric", true),
      .confirm_by_fem = confirm};
  for (const Field& allowed : table.has("curve") ? table["curve"].items() : std::vector<Field>())
    how.curve.push_back(allowed.number(units::displacement, Range::positive));
  return [=, document = self_contained(model.node(), model.reading())](Results& results,
                                                                       const SolveOptions& options) {
    DesignOptions run = how;
    run.progress_messages = options.progress;
    run.interrupted = options.interrupted;
    BuildingOptions reported{.analysis = how.analysis, .horizontal = building.horizontal};
    reported.analysis.method = method;
    reported.guess_clay = options.limit_states || how.procedure != Procedure::published;
    const Piling design = choose_piles(problem, run, reported);
    const std::vector<double> choices =
        relisted(design.choices, building.foundation, &Support::piles, building.piles);
    Node chosen = chosen_model(document, vary, choices);
    chosen.set("method", Node::of(std::string(method_names[static_cast<size_t>(method)])));
    if (!design.shortfall.empty() && design.interrupted)
      throw NoSolution(say("interrupted before any design met the limits"));
    if (!design.shortfall.empty()) throw_near_miss(design.shortfall, chosen);
    if (design.fem_settlement) results.add("fem_max_settlement", *design.fem_settlement);
    add_design(results, vary, building.listed_piles(), choices, design);
    for (const double allowed : how.curve) {
      if (std::ranges::none_of(design.curve, [&](const DesignStep& step) { return step.settlement <= allowed; }))
        results.remark(say("No design that was tried settles as little as {} mm, so the curve does not reach it.",
                           rounded(1e3 * allowed)));
    }
    (options.limit_states ? add_building : add_solved_building)(
        results, with_chosen_piles(building, design, choices), design.runs);
    add_limits(results, design);
    if (!confirm) remark_on_method(results, method, building);
    attach_design(results, chosen);
  };
}

Glossary optimise_results() {
  return {
      .results =
          {
              demand("total_length", units::length, "The length of all the chosen piles together."),
              demand("pile_count", units::none, "The number of the chosen piles."),
              demand("cost", units::none, "The cost of what is chosen."),
              demand("volume", {"m3"}, "The volume of the pads, or of the caps and their piles, with `supports`."),
              utilisation("utilisation", "The largest of the design's values over their limits."),
              diagnostic("steps", units::none, "The number of designs that were analysed."),
              neutral("layout.x", units::length, "The x of the place."),
              neutral("layout.y", units::length, "The y of the place."),
              neutral("layout.length", units::length, "The chosen length, or 0 if the pile is left out."),
              neutral("layout.count", units::none, "The chosen number of piles, if numbers are varied."),
              words("limits.limit", "The name of the limit."),
              words("limits.load_case", "The name of the load case."),
              demand("limits.utilisation", units::share, "The value over the limit."),
              neutral("limits.binds", units::none, "1 if this limit holds the design back, and otherwise 0."),
              diagnostic("history.step", units::none, "Its number, from 1."),
              diagnostic("history.total_length", units::length, "Its total length."),
              diagnostic("history.cost", units::none, "Its cost."),
              diagnostic("history.utilisation", units::share, "Its largest value over a limit."),
              settlement("curve.settlement", "Its largest settlement under the permanent loads."),
              demand("curve.total_length", units::length, "Its total length."),
              demand("curve.cost", units::none, "Its cost."),
              neutral("sensitivities.first", units::none,
                      "The settlement that a metre less, or a pile fewer, adds to the first design.")
                  .or_in(units::displacement),
              neutral("sensitivities.last", units::none, "The same for the last design.")
                  .or_in(units::displacement),
          },
      .tables =
          {
              {"layout", Shown::drawn, "each place where a pile may stand", true},
              {"limits", Shown::printed, "each limit in each load case"},
              {"history", Shown::drawn, "each design that was analysed"},
              {"curve", Shown::printed, "each design tried that is the cheapest for its settlement"},
              {"sensitivities", Shown::printed, "each variable of the published procedure"},
          },
  };
}

const Paragraph optimise_method{
    say("The foundation is the cheapest found that meets every limit and limit state, on the given step. The "
        "search does not prove that "
        "none is cheaper. The cross-checks and the ranges are of the chosen design.")};

Paragraphs explain_optimise(const Field& model, Method method) {
  return followed_by(explain_raft(model, method), optimise_method);
}

}  // namespace

Analysis declare_optimise() {
  using enum Method;
  return {.name = "optimise",
          .methods = {layered, simplified, as_published, fem},
          .keys = with_foundation({"zones", "optimise", "cases", "beams", "beam_defaults", "lateral"}),
          .read = read_optimise,
          .glossary = optimise_results()
                          .with(raft_glossary().with(building_glossary()).with(fem_comparison_glossary()), "raft")
                          .with(layer_glossary(), "stiffness"),
          .plausible = {{"optimise.length", 0.3, 150},
                        {"optimise.step", 0.01, 30},
                        {"optimise.width", 0.3, 20},
                        {"optimise.diameter", 0.08, 5},
                        {"optimise.diameter.diameter", 0.08, 5},
                        {"optimise.diameter.modulus", 5e6, 2.5e8},
                        {"optimise.diameter.wall_thickness", 0.003, 0.5},
                        {"optimise.move_limit", 0.05, 50},
                        {"optimise.curve", 5e-4, 0.5}},
          .prefers_fem = true,
          .chooses = "raft",
          .explain = explain_optimise,
          .leaves_out = beyond_elasticity};
}

}  // namespace kiso
