#include <algorithm>

#include "analyses/optimise/outcome.hpp"
#include "analyses/optimise/published.hpp"
#include "numerics/require.hpp"

namespace kiso {
namespace {

constexpr int max_confirmations = 20;
/// A limit is tightened a little more than the finite elements ask, so that the same design cannot come back.
constexpr double confirmation_margin = 0.999;

Message shown(const std::string& limit, double value) {
  if (limit == "settlement") return say("{:.3g} mm", 1000 * value);
  if (limit == "pile_resistance" || limit == "bearing" || limit == "piles_alone")
    return say("{:.0f} % of the resistance", 100 * value);
  if (limit == "distortion") return say("{:.3g}", value);
  return limit == "pressure" ? say("{:.0f} kPa", value) : say("{:.0f} kN", value);
}

[[noreturn]] void throw_infeasible(const Analysed& nearest, const Message& by, bool interrupted) {
  if (interrupted) throw NoSolution(say("interrupted before any design met the limits"));
  if (nearest.uses.empty())
    throw NoSolution(
        say("no design in the range can carry the loads: the foundation overturns or plunges. Widen the range, or "
            "add piles"));
  const LimitUse& worst =
      *std::max_element(nearest.uses.begin(), nearest.uses.end(),
                        [](const auto& a, const auto& b) { return a.value / a.allowed < b.value / b.allowed; });
  throw NoSolution(
      say("no design in the range meets the limits{}. The limit on {}{} blocks: the best that can be "
          "reached is {}, against {}. "
          "Widen the range, add piles or relax that limit",
          by, worst.limit, worst.load_case > 0 ? say(" in load case {}", worst.load_case) : Message(),
          shown(worst.limit, worst.value), shown(worst.limit, worst.allowed)));
}

/// The search's own analyses share their depths among all choices, so its answer is analysed again as it would be
/// built.
Analysed verified_best(Search& search, const Space& space, const DesignOptions& options, const Vector& factors) {
  search.run(factors);
  Vector corrected = factors;
  for (int attempt = 0;; ++attempt) {
    const Analysed found = search.best(corrected);
    Analysed checked = analyse(space, found.choice, options.analysis);
    if (utilisation(checked, factors) <= 1 || utilisation(found, corrected) > 1 || attempt == 20) return checked;
    for (size_t i = 0; i < checked.uses.size(); ++i) {
      if (checked.uses[i].value > 0)
        corrected[i] = std::min(corrected[i], factors[i] * found.uses[i].value / checked.uses[i].value);
    }
    search.correct(checked);
    search.run(corrected);
  }
}

/// Tightens each limit by as much as the finite elements exceed it, until they meet it too.
Analysed confirmed_best(Search& search, const Space& space, const DesignOptions& options, Design& design) {
  Vector factors(search.limits(), 1);
  for (int round = 0;; ++round) {
    const Vector asked = factors;
    Analysed chosen = verified_best(search, space, options, asked);
    design.interrupted = options.interrupted && options.interrupted();
    if (chosen.utilisation() > 1) throw_infeasible(chosen, {}, design.interrupted);
    if (!options.confirm_by_fem || design.interrupted) return chosen;
    Analysed fem = analyse(space, chosen.choice, {.method = Method::fem, .fem = options.analysis.fem}, true);
    if (fem.uses.empty()) throw NoSolution(say("the finite elements find no solution for the chosen design"));
    bool met = true;
    for (size_t i = 0; i < fem.uses.size(); ++i) {
      const LimitUse& use = fem.uses[i];
      if (use.value <= use.allowed) continue;
      met = false;
      factors[i] = std::min(factors[i], chosen.uses[i].value / use.value) * confirmation_margin;
    }
    if (met) {
      design.fem_settlement = fem.settlement;
      design.fem_uses = fem.uses;
      return chosen;
    }
    if (round == max_confirmations || utilisation(chosen, asked) > 1)
      throw_infeasible(fem, say(" by finite elements"), false);
  }
}

DesignStep step_of(const Space& space, const Analysed& design) {
  return {space.total_length(design.choice), space.cost(design.choice), design.settlement, design.utilisation()};
}

std::vector<DesignStep> frontier(const Space& space, const std::vector<Analysed>& tried) {
  std::vector<DesignStep> all, cheapest;
  for (const Analysed& design : tried) {
    const auto holds = [](const LimitUse& use) {
      return use.value <= use.allowed || (use.limit == "settlement" && use.load_case == 0);
    };
    if (!design.uses.empty() && std::all_of(design.uses.begin(), design.uses.end(), holds))
      all.push_back(step_of(space, design));
  }
  std::sort(all.begin(), all.end(),
            [](const DesignStep& a, const DesignStep& b) { return a.settlement < b.settlement; });
  for (const DesignStep& step : all) {
    if (cheapest.empty() || step.cost < cheapest.back().cost) cheapest.push_back(step);
  }
  return cheapest;
}

void add_history(Design& design, const Space& space, const std::vector<Analysed>& tried) {
  for (const Analysed& one : tried) {
    if (!one.uses.empty()) design.history.push_back(step_of(space, one));
  }
}

Analysed by_search(const Space& space, const DesignOptions& options, Design& design) {
  Search search(space, options);
  Analysed chosen = confirmed_best(search, space, options, design);
  add_search(design, search, space, options);
  return chosen;
}

Analysed as_published(const Space& space, const DesignOptions& options, Design& design) {
  require(positive(options.move_limit.value_or(1)), "the move limit must be above zero");
  require(!options.confirm_by_fem && options.curve.empty(),
          "the published procedure neither confirms by finite elements nor draws a curve: use the default");
  require(space.building->foundation.supports.size() == 1,
          "the published procedure is for one raft: use the default");
  require(
      std::ranges::none_of(space.limits, [](const Limits& one) { return static_cast<bool>(one.pile_resistance); }),
      "the published procedure cannot keep to a code's resistances: use the default");
  PublishedRun run = run_published(space, options);
  design.interrupted = options.interrupted && options.interrupted();
  design.first_sensitivities = std::move(run.first_sensitivities);
  design.last_sensitivities = std::move(run.last_sensitivities);
  add_history(design, space, run.steps);
  design.curve = frontier(space, run.steps);
  const auto rank = [&](const Analysed& step) {
    return std::pair{std::max(step.utilisation(), 1.0), space.cost(step.choice)};
  };
  Analysed chosen = *std::min_element(run.steps.begin(), run.steps.end(),
                                      [&](const auto& a, const auto& b) { return rank(a) < rank(b); });
  if (chosen.utilisation() > 1) throw_infeasible(chosen, say(" by the published procedure"), design.interrupted);
  return chosen;
}

}  // namespace

void add_search(Design& design, Search& search, const Space& space, const DesignOptions& options) {
  add_history(design, space, search.tried());
  for (const double allowed : options.curve) {
    require(positive(allowed) && space.limits[0].settlement,
            "a curve needs settlements above zero, and a limit on settlement");
    Vector factors(search.limits(), 1);
    factors[0] = allowed / space.limits[0].settlement.value_or(allowed);
    if (!design.interrupted) search.run(factors);
  }
  design.curve = frontier(space, search.tried());
}

void add_choice(Design& design, const Space& space, const Analysed& chosen) {
  design.choices.resize(space.piles.size());
  for (size_t v = 0; v < space.variables.size(); ++v) {
    for (const size_t p : space.variables[v]) design.choices[p] = space.values[chosen.choice[v]];
  }
  design.foundation = space.building_at(chosen.choice).foundation;
  design.total_length = space.total_length(chosen.choice);
  design.cost = space.cost(chosen.choice);
  design.uses = chosen.uses;
}

Design optimise_building(const BuildingProblem& problem, const DesignOptions& options) {
  require(options.analysis.method != Method::fem, "optimise by another method, and confirm by finite elements");
  const bool searching = options.procedure == Procedure::search;
  const Space space(problem, searching && options.symmetric);
  Design design;
  const Analysed chosen = searching ? by_search(space, options, design) : as_published(space, options, design);
  add_choice(design, space, chosen);
  return design;
}

Design optimise(const DesignProblem& problem, const DesignOptions& options) {
  const RaftModel& model = problem.model;
  BuildingProblem whole{.building = building_of(model),
                        .limits = {problem.limits},
                        .choices = {.groups = problem.groups,
                                    .vary = problem.vary,
                                    .low = problem.low,
                                    .high = problem.high,
                                    .step = problem.step,
                                    .removable = problem.removable,
                                    .cost_per_metre = problem.cost_per_metre,
                                    .cost_per_pile = problem.cost_per_pile}};
  for (const LoadCase& further : problem.cases) {
    Loading loading{model.loads, {further.moment.x + model.moment.x, further.moment.y + model.moment.y}};
    add_loads(loading.loads, further.loads);
    whole.building.situations.push_back({.loadings = {loading}});
    whole.limits.push_back(further.limits);
  }
  Design design = optimise_building(whole, options);
  design.model = model;
  design.model.piles = design.foundation.piles();
  design.result = solve_raft(design.model, options.analysis);
  return design;
}

}  // namespace kiso
