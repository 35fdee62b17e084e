#include "analyses/optimise/confirmation.hpp"

#include <algorithm>

#include "kiso/errors.hpp"
#include "limit_states/assessment.hpp"

namespace kiso {
namespace {

/// Below these shares of its limit, a result cannot be taken past it.
struct Reach {
  double force = 0, settlement = 0, distortion = 0, pressure = 0;
};
/// By the finite elements in place of the layered method, and by a mesh of half the size. docs/methods/sizing.md
/// says what they rest on.
constexpr Reach of_the_method{.force = 0.9, .settlement = 0.8, .distortion = 0.6, .pressure = 0.5};
constexpr Reach of_the_mesh{.force = 0.98, .settlement = 0.9, .distortion = 0.8, .pressure = 0.6};
/// A smaller measure is too rough for its ratio to mean anything.
constexpr double least_telling = 0.05;

/// Statics alone gives the forces on pads without beams.
bool is_within(const Reach& reach, const Building& building, const Usage& usage, double margin) {
  const Measures most = usage.worst();
  const bool is_redundant = !building.foundation.beams.empty() || !building.foundation.piles().empty();
  const auto is_near = [&](size_t m, double from) {
    return most[m] * (m < measure::required ? 1 - margin : 1) > from && most[m] <= 1;
  };
  for (size_t state = 0; state < state_count; ++state) {
    const bool settles = state == consolidation_index || state + 1 == state_count;
    if ((settles || is_redundant) && is_near(measure::at_best(state), settles ? reach.settlement : reach.force))
      return true;
  }
  return is_near(measure::of(Service::settlement), reach.settlement) ||
         is_near(measure::of(Service::distortion), reach.distortion) ||
         is_near(measure::of(Service::pressure), reach.pressure) ||
         is_near(measure::of(Service::pile_force), reach.force);
}

/// A cross-check counts where it fails, and needs no margin.
void take_the_worse(Usage& usage, const Usage& other, double margin) {
  if (other.supports.empty()) return;
  for (size_t s = 0; s < usage.supports.size(); ++s) {
    for (size_t m = 0; m < measure::required; ++m)
      usage.supports[s][m] = std::max(usage.supports[s][m], (1 - margin) * other.supports[s][m]);
  }
  for (size_t i = 0; i < usage.spans.size(); ++i)
    usage.spans[i].required = std::max(usage.spans[i].required, (1 - margin) * other.spans[i].required);
}

Building on_a_finer_grid(Building building) {
  for (Support& support : building.foundation.supports) support.raft = refined(support.raft);
  return building;
}

}  // namespace

Judged judge(const Building& building, Standard standard, const BuildingOptions& options) {
  Judged judged;
  try {
    judged.runs = solve_for_limit_states(building, standard.requirements, options);
  } catch (const NoSolution& error) {
    return {.failure = error.message};
  }
  if (options.analysis.method == Method::fem)
    judged.fem_settlement = judged.runs[0].situations[0].foundation.whole.max_settlement;
  const Assessment found = figures_of(building, standard.requirements, judged.runs);
  judged.usage = usage_of(building, standard.requirements, judged.runs, found, standard.margin);
  // A load case without a solution fails, though nothing may say on which support.
  for (const BuildingRun& run : judged.runs) {
    for (const SituationResult& situation : run.situations) {
      if (run.clay == ClayGuess::none && !situation.failure.empty() && judged.usage.utilisation() <= 1)
        return {.failure = situation.failure};
    }
  }
  return judged;
}

void cross_check(Judged& judged, const Building& building, Standard standard, const BuildingOptions& options,
                 CrossChecks checks) {
  Usage& usage = judged.usage;
  const auto try_by = [&](const Reach& reach, const Building& own, Method method, double refinement) {
    if (usage.utilisation() > 1 || !is_within(reach, building, usage, standard.margin)) return;
    BuildingOptions other = options;
    other.faces = other.every_doubt = other.analysis.fem.keep_field = false;
    other.analysis.method = method;
    other.analysis.fem.refinement *= refinement;
    other.analysis.fem.max_unknowns = FemOptions{}.max_unknowns;
    try {
      const Judged again = judge(own, standard, other);
      take_the_worse(usage, again.usage, standard.margin);
      if (!judged.fem_settlement) judged.fem_settlement = again.fem_settlement;
    } catch (const InputError&) {
      return;  // A check of the design says that it has no answer.
    }
  };
  const Method method = options.analysis.method;
  const bool is_exact = building.site.ground.stiffness == Stiffness::linear && method == Method::layered;
  if (method != Method::fem && checks != CrossChecks::none)
    try_by(is_exact && checks == CrossChecks::all ? of_the_method : Reach{}, building, Method::fem, 1);
  if (checks == CrossChecks::all)
    try_by(of_the_mesh, on_a_finer_grid(building), method, method == Method::fem ? 2 : 1);
}

Usage corrected(Usage quick, const Usage& quick_then, const Usage& confirmed) {
  const auto scaled = [](double value, double was, double is) {
    return was > least_telling ? value * is / was : value + is - was;
  };
  for (size_t s = 0; s < quick.supports.size(); ++s) {
    for (size_t m = 0; m < measure::count; ++m) {
      if (!measure::is_flag(m))
        quick.supports[s][m] =
            std::max(scaled(quick.supports[s][m], quick_then.supports[s][m], confirmed.supports[s][m]), 0.0);
    }
    for (size_t side = 0; side < 2; ++side) {
      if (const double was = quick_then.settlements[s][side]; was > 0)
        quick.settlements[s][side] *= confirmed.settlements[s][side] / was;
    }
  }
  for (size_t i = 0; i < quick.spans.size(); ++i) {
    for (const auto member : {&SpanUsage::required, &SpanUsage::at_worst})
      quick.spans[i].*member += confirmed.spans[i].*member - quick_then.spans[i].*member;
  }
  return quick;
}

}  // namespace kiso
