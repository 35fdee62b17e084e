#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <memory>
#include <numeric>
#include <tuple>

#include "kiso/design.hpp"
#include "model/analyses/analysis.hpp"
#include "model/analyses/building_results.hpp"
#include "model/analyses/explanations.hpp"
#include "model/analyses/fem_results.hpp"
#include "model/analyses/layer_results.hpp"
#include "model/analyses/limit_state_results.hpp"
#include "model/analyses/method_cautions.hpp"
#include "model/analyses/raft_results.hpp"
#include "model/readers/plan_reader.hpp"
#include "model/readers/self_contained.hpp"

namespace kiso {
namespace {

Limits read_limits(const Field& table) {
  table.allow({"settlement", "distortion", "pressure", "pile_force"});
  return {table.maybe("settlement", units::displacement, Range::positive),
          table.maybe("distortion", units::none, Range::positive),
          table.maybe("pressure", units::pressure, Range::positive),
          table.maybe("pile_force", units::force, Range::positive)};
}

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
  problem.cost_per_metre = table.number_or("cost_per_metre", units::none, Range::non_negative, 1);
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

void add_limits(Results& results, const std::vector<LimitUse>& uses, const std::vector<Situation>& cases) {
  std::vector<std::string> limits;
  std::vector<Message> names;
  for (const LimitUse& use : uses) {
    limits.push_back(use.limit);
    names.push_back(cases[use.load_case].name);
  }
  results.add_words("limits.limit", limits);
  results.add_words("limits.load_case", names);
  results.add("limits.utilisation", uses, [](const LimitUse& use) { return use.value / use.allowed; });
  const std::vector<double> used = results.columns.back().numbers;
  // On whole steps a design stops a little short of the limit that holds it back.
  const double most = *std::max_element(used.begin(), used.end());
  results.add("limits.binds", used, [&](double share) { return share >= std::max(most - 0.03, 0.8); });
  results.add("utilisation", most);
}

/// `places` and `choices` are in the model's order.
void add_design(Results& results, Vary vary, const std::vector<Pile>& places, const std::vector<double>& choices,
                const Design& design) {
  const bool lengths = vary == Vary::length;

  results.add("total_length", design.total_length);
  results.add("pile_count", number_of(design.foundation.piles()));
  results.add("cost", design.cost);
  results.add("steps", static_cast<double>(design.history.size()));
  if (design.fem_settlement) results.add("fem_max_settlement", *design.fem_settlement);
  if (design.interrupted)
    results.warn(
        "interrupted",
        say("Interrupted. This is the best design so far: it meets the limits, but a cheaper one may, and finite "
            "elements have not confirmed it."));
  const std::string chosen = lengths ? "layout.length" : "layout.count";
  results.add("layout.x", places, [](const Pile& p) { return p.at.x; });
  results.add("layout.y", places, [](const Pile& p) { return p.at.y; });
  results.add(chosen, choices);
  double number = 0;
  results.add("history.step", design.history, [&](const DesignStep&) { return ++number; });
  results.add("history.total_length", design.history, &DesignStep::total_length);
  results.add("history.utilisation", design.history, &DesignStep::utilisation);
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

/// The limits in each of the building's combinations. With a code, each pile keeps to its allowable force, and
/// piles and ground together to their allowable load.
void set_limits(const Field& model, const ReadBuilding& building, const Limits& own, BuildingProblem& problem) {
  const Requirements& wanted = building.requirements;
  const std::vector<Limits> resistances = wanted.code.is_named() ? allowed_resistances(building, wanted)
                                                                 : std::vector<Limits>(building.situations.size());
  for (size_t c = 0; c < building.combinations.size(); ++c) {
    const ReadCombination& combination = building.combinations[c];
    Limits& limits = problem.limits.emplace_back(
        combination.own_limits   ? read_limits(model["cases"].items()[*combination.own_limits]["limits"])
        : combination.in_service ? own
                                 : Limits{});
    limits.pile_resistance = resistances[c].pile_resistance;
    limits.ground_resistances = resistances[c].ground_resistances;
  }
  // The resistances hold with the water and without it, however the loads are written.
  for (const Water water : {Water::none, Water::highest}) {
    const auto is_new = [&](const Support& one) {
      const double pressure = water_on(building.site, one, water);
      return pressure != water_on(building.site, one) && (water == Water::none || pressure > 0);
    };
    if (!wanted.code.is_named() || std::ranges::none_of(building.foundation.supports, is_new)) continue;
    const Building other = net_of_water(building, water);
    const std::vector<Limits> in_other = allowed_resistances(other, wanted);
    for (size_t c = 0; c < in_other.size(); ++c) {
      if (!in_other[c].pile_resistance) continue;
      Situation& situation = problem.building.situations.emplace_back(other.situations[c]);
      situation.name = water == Water::highest ? say("{}, less the water", situation.name)
                                               : say("{}, without the water", situation.name);
      situation.in_service = false;
      problem.limits.push_back(in_other[c]);
    }
  }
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
  const Field table =
      model["optimise"].allow({"vary", "length", "count", "step", "remove", "cost_per_metre", "cost_per_pile",
                               "procedure", "move_limit", "symmetric", "confirm", "curve"});

  const Procedure procedure = table.choice_or("procedure", {"search", "published"}, Procedure::search);
  const bool searches = procedure == Procedure::search, softens = default_method(model) == Method::fem;
  // The finite elements have the last word on a searched design, unless one of the papers' methods is named.
  const bool by_default = softens && searches && !is_papers(method);
  const bool named_fem = method == Method::fem && !model.reading().defaults.contains("method");
  const bool confirm = table.flag_or("confirm", by_default) || named_fem;
  const ReadBuilding building = read_building(model, method == Method::fem ? Method::layered : method,
                                              {.fem_too = confirm || method == Method::fem});
  const Limits own_limits = read_limits(model["limits"]);
  BuildingProblem problem{.building = building, .choices = {.groups = group_numbers(building)}};
  read_range(table, problem.choices);
  const Vary vary = problem.choices.vary;
  try {
    set_limits(model, building, own_limits, problem);
  } catch (const InputError& error) {
    if (!model.has("code")) throw;
    model["code"].fail(sentence(error.message));
  }
  if (consolidates(building.site))
    table.remark(
        say("the search leaves consolidation out. The results of the chosen design include it, and may then exceed "
            "the limits."));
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
    const Design design = optimise_building(problem, run);
    const std::vector<double> choices =
        relisted(design.choices, building.foundation, &Support::piles, building.piles);
    RaftOptions reported = how.analysis;
    if (method == Method::fem) reported.method = Method::fem;
    add_design(results, vary, building.listed_piles(), choices, design);
    for (const double allowed : how.curve) {
      if (std::ranges::none_of(design.curve, [&](const DesignStep& step) { return step.settlement <= allowed; }))
        results.remark(say("No design that was tried settles as little as {} mm, so the curve does not reach it.",
                           rounded(1e3 * allowed)));
    }
    add_building(results, with_chosen_piles(building, design, choices), reported);
    add_limits(results, reported.method == Method::fem && !design.fem_uses.empty() ? design.fem_uses : design.uses,
               problem.building.situations);
    if (!confirm) remark_on_method(results, method, building);
    Node chosen = chosen_model(document, vary, choices);
    chosen.set("method", Node::of(std::string(method_names[static_cast<size_t>(reported.method)])));

    results.attachments.push_back({"design.toml", [chosen](const Results&) { return to_toml(chosen); }});
  };
}

Glossary optimise_results() {
  return {
      .results =
          {
              demand("total_length", units::length, "The length of all the chosen piles together."),
              demand("pile_count", units::none, "The number of the chosen piles."),
              demand("cost", units::none, "Their cost, by `cost_per_metre` and `cost_per_pile`."),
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
    say("The piles are the cheapest found that meet every limit, on the given step. The search does not prove that "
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
                        {"optimise.step", 0.05, 30},
                        {"optimise.move_limit", 0.05, 50},
                        {"optimise.curve", 5e-4, 0.5}},
          .prefers_fem = true,
          .chooses = "raft",
          .explain = explain_optimise,
          .leaves_out = beyond_elasticity};
}

}  // namespace kiso
