#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "kiso/design.hpp"
#include "model/analyses/analysis.hpp"
#include "model/analyses/raft_results.hpp"
#include "model/readers/plan_reader.hpp"
#include "model/readers/raft_reader.hpp"

namespace kiso {
namespace {

Limits read_limits(const Field& table) {
  table.allow({"settlement", "distortion", "pressure", "pile_force"});
  return {table.maybe("settlement", units::displacement, Range::positive),
          table.maybe("distortion", units::none, Range::positive),
          table.maybe("pressure", units::pressure, Range::positive),
          table.maybe("pile_force", units::force, Range::positive)};
}

/// Returns the name of each, after that of the model's own loads.
std::vector<std::string> read_cases(const Field& model, DesignProblem& problem) {
  std::vector<std::string> names{"the model's loads"};
  for (const Field& table : model.has("cases") ? model["cases"].items() : std::vector<Field>()) {
    table.allow({"name", "loads", "moment", "both_ways", "limits"});
    LoadCase load_case{.limits = table.has("limits") ? read_limits(table["limits"]) : problem.limits};
    if (table.has("loads")) load_case.loads = read_loads(table["loads"], problem.model.raft.plan.bounds());
    if (table.has("moment")) load_case.moment = read_moment(table["moment"]);
    problem.cases.push_back(load_case);
    names.push_back(table.text_or("name", fmt::format("case {}", problem.cases.size())));
    if (!table.has("moment") || !table.flag_or("both_ways", true)) continue;
    load_case.moment = {-load_case.moment.x, -load_case.moment.y};
    problem.cases.push_back(load_case);
    names.push_back(names.back() + ", reversed");
  }
  return names;
}

void read_range(const Field& table, DesignProblem& problem) {
  problem.vary = table.choice_or("vary", {"length", "count"}, table.has("count") ? Vary::count : Vary::length);
  const bool lengths = problem.vary == Vary::length;
  const Unit unit = lengths ? units::length : units::none;
  const Field range = table[lengths ? "length" : "count"];
  const std::vector<Field> ends = range.items(2);
  problem.low = ends[0].number(unit, lengths ? Range::non_negative : Range::count);
  problem.high = ends[1].number(unit, lengths ? Range::positive : Range::count);
  if (problem.low > problem.high) range.fail("the range is empty. Give the smaller end first.");
  problem.step = table.maybe("step", unit, Range::positive).value_or(1);
  problem.removable = table.flag_or("remove", false);
  problem.cost_per_metre = table.maybe("cost_per_metre", units::none, Range::non_negative).value_or(1);
  problem.cost_per_pile = table.maybe("cost_per_pile", units::none, Range::non_negative).value_or(0);
}

/// The model with the chosen piles, as a `raft` model that needs no other file.
Node chosen_model(Node model, const DesignProblem& problem, const Design& design) {
  for (const char* key : {"optimise", "cases"}) model.erase(key);
  model.set("analysis", Node::of(std::string("raft")));
  std::vector<Node>& rows = model.find("piles")->items;
  std::vector<Node> kept;
  for (size_t p = 0; p < rows.size(); ++p) {
    if (design.choices[p] == 0) continue;
    Node& row = kept.emplace_back(rows[p]);
    row.set(problem.vary == Vary::length ? "length" : "count", Node::of(design.choices[p]));
    if (problem.vary == Vary::count && design.choices[p] == 1) row.set("efficiency", Node::of(1.0));
  }
  rows = std::move(kept);
  return model;
}

void add_limits(Results& results, const std::vector<LimitUse>& uses, const std::vector<std::string>& cases) {
  std::vector<std::string> limits, names;
  for (const LimitUse& use : uses) {
    limits.push_back(use.limit);
    names.push_back(cases[use.load_case]);
  }
  results.add_words("limits.limit", limits);
  results.add_words("limits.load_case", names);
  results.add("limits.utilisation", units::share, uses,
              [](const LimitUse& use) { return use.value / use.allowed; });
  const std::vector<double> used = results.columns.back().numbers;
  // On whole steps a design stops a little short of the limit that holds it back.
  const double most = *std::max_element(used.begin(), used.end());
  results.add("limits.binds", units::none, used, [&](double share) { return share >= std::max(most - 0.03, 0.8); });
  results.add("utilisation", units::share, most);
}

void add_design(Results& results, const DesignProblem& problem, const Design& design) {
  const bool lengths = problem.vary == Vary::length;
  double count = 0;
  for (const Pile& pile : design.model.piles) count += pile.count;
  results.add("total_length", units::length, design.total_length);
  results.add("pile_count", units::none, count);
  results.add("cost", units::none, design.cost);
  results.add("steps", units::none, static_cast<double>(design.history.size()));
  if (design.fem_settlement) results.add("fem_max_settlement", units::displacement, *design.fem_settlement);
  add_raft(results, design.model, design.result);
  if (design.interrupted)
    results.warnings.emplace_back(
        "Interrupted. This is the best design so far: it meets the limits, but a cheaper one may, and finite "
        "elements have not confirmed it.");
  const std::string chosen = lengths ? "layout.length" : "layout.count";
  results.add("layout.x", units::length, problem.model.piles, [](const Pile& p) { return p.at.x; });
  results.add("layout.y", units::length, problem.model.piles, [](const Pile& p) { return p.at.y; });
  results.add(chosen, lengths ? units::length : units::none, design.choices);
  double number = 0;
  results.add("history.step", units::none, design.history, [&](const DesignStep&) { return ++number; });
  results.add("history.total_length", units::length, design.history, &DesignStep::total_length);
  results.add("history.utilisation", units::share, design.history, &DesignStep::utilisation);
  results.add("curve.settlement", units::displacement, design.curve, &DesignStep::settlement);
  results.add("curve.total_length", units::length, design.curve, &DesignStep::total_length);
  results.add("curve.cost", units::none, design.curve, &DesignStep::cost);
  results.charts.insert(results.charts.begin(),
                        {{Chart::Kind::map, "Chosen piles", {{"", chosen}}},
                         {Chart::Kind::along, "Convergence", {{"history.step", "history.total_length"}}},
                         {Chart::Kind::along,
                          "Total length against allowed settlement",
                          {{"curve.settlement", "curve.total_length"}}}});
  if (design.first_sensitivities.empty()) return;
  results.add("sensitivities.first", lengths ? units::none : units::displacement, design.first_sensitivities);
  results.add("sensitivities.last", lengths ? units::none : units::displacement, design.last_sensitivities);
}

}  // namespace

Task read_optimise(const Field& model, Method method) {
  const Field table =
      model["optimise"].allow({"vary", "length", "count", "step", "remove", "cost_per_metre", "cost_per_pile",
                               "procedure", "move_limit", "symmetric", "confirm", "curve"});
  const NamedRaftModel raft = read_raft_model(model, method == Method::fem ? Method::layered : method);
  DesignProblem problem{raft, read_limits(model["limits"])};
  read_range(table, problem);
  const std::vector<std::string> cases = read_cases(model, problem);
  std::map<std::string, int> numbers;
  for (const std::string& group : raft.groups)
    problem.groups.push_back(group.empty() ? -1 : numbers.try_emplace(group, numbers.size()).first->second);
  DesignOptions how{.analysis = raft.options,
                    .procedure = table.choice_or("procedure", {"search", "published"}, Procedure::search),
                    .move_limit = table.maybe(
                        "move_limit", problem.vary == Vary::length ? units::length : units::none, Range::positive),
                    .symmetric = table.flag_or("symmetric", true),
                    .confirm_by_fem = table.flag_or("confirm", false) || method == Method::fem};
  for (const Field& allowed : table.has("curve") ? table["curve"].items() : std::vector<Field>())
    how.curve.push_back(allowed.number(units::displacement, Range::positive));
  return
      [=, document = self_contained(model.node(), model.reading())](Results& results, const SolveOptions& options) {
        DesignOptions run = how;
        run.progress = options.progress;
        run.interrupted = options.interrupted;
        const Design design = optimise(problem, run);
        add_design(results, problem, design);
        add_limits(results, design.uses, cases);
        Node chosen = chosen_model(document, problem, design);
        chosen.set("method", Node::of(std::string(method_names[static_cast<size_t>(how.analysis.method)])));
        results.attachments.push_back({"design.toml", [chosen](const Results&) { return to_toml(chosen); }});
      };
}

}  // namespace kiso
