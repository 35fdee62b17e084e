// The solves that the limit states read.

#include <algorithm>

#include "analyses/building/load_cases.hpp"
#include "ground/clay.hpp"
#include "interaction/checks.hpp"
#include "limit_states/checks.hpp"
#include "limit_states/failed_runs.hpp"
#include "limit_states/untested_clay.hpp"

namespace kiso {
namespace {

using Wanted = std::function<bool(size_t situation)>;

/// The building on one guess of its untested clay, solved beside the building itself.
struct GuessedRun {
  Ground clay;
  BuildingRun run;
  std::map<size_t, PerSupport> compressions;
  double most = 0;

  void solve(LoadCases& cases, size_t situation) {
    if (!run.failure.empty()) return;
    try {
      run.situations[situation] = cases.with_other_clay(clay, compressions, negligible_settlement);
      most = std::max(most, run.situations[situation].foundation.whole.consolidation);
    } catch (const NotConverged& error) {
      run = {.clay = run.clay, .water = run.water, .failure = error.message};
    } catch (const InputError& error) {
      run = {.clay = run.clay, .water = run.water, .failure = error.message};
    }
  }
};

Ground before_it_compresses(Ground ground) {
  for (Layer& layer : ground.layers) layer.mv = layer.compression_index = std::nullopt;
  return ground;
}

std::vector<GuessedRun> guessed_runs(const Building& building, double water,
                                     const std::vector<ClayGuess>& guesses) {
  std::vector<GuessedRun> runs;
  for (const ClayGuess guess : guesses) {
    try {
      const std::optional<Ground> clay = guess == ClayGuess::undrained ? before_it_compresses(building.site.ground)
                                                                       : with_guessed_clay(building.site, guess);
      if (clay) runs.push_back({*clay, {guess, water, std::vector<SituationResult>(building.situations.size())}});
    } catch (const MissingData&) {
      continue;  // which the limit state will say
    }
  }
  return runs;
}

/// The first situation and those that are wanted, and then the same on each guess, of which the soft one comes
/// first.
BuildingRuns solve_with_guesses(const Building& building, double water, const BuildingOptions& options,
                                const Wanted& wanted, const std::vector<ClayGuess>& guesses) {
  // Clay that compresses under a cap sheds load on its piles, in every situation.
  const bool shares = std::ranges::any_of(
      building.foundation.supports, [](const Support& one) { return one.raft.contact && !one.piles.empty(); });
  LoadCases cases(building, options);
  std::vector<GuessedRun> guessed = guessed_runs(building, water, guesses);
  BuildingRuns runs{{.water = water, .situations = std::vector<SituationResult>(building.situations.size())}};
  for (size_t c = 0; c < building.situations.size(); ++c) {
    if (c > 0 && !wanted(c)) continue;
    runs[0].situations[c] = cases.solve(c);
    if (!runs[0].situations[c].failure.empty()) continue;
    for (GuessedRun& one : guessed) {
      const bool is_soft = one.run.clay == ClayGuess::soft,
                 matters = guessed[0].most > negligible_settlement || !guessed[0].run.failure.empty();
      if (one.run.clay == ClayGuess::undrained ||
          (building.consolidates_in(c) ? is_soft || matters : is_soft && shares && matters))
        one.solve(cases, c);
    }
  }
  for (GuessedRun& one : guessed) runs.push_back(std::move(one.run));
  return runs;
}

/// With another pressure of water taken off.
BuildingRuns solve_in_water(const Building& building, double water, BuildingOptions options, const Wanted& wanted) {
  options.faces = options.analysis.fem.keep_field = false;
  std::vector guesses{ClayGuess::soft};
  if (options.consolidation && consolidates(building.site.ground) && !building.foundation.piles().empty())
    guesses.push_back(ClayGuess::undrained);
  return runs_or_failure(
      water, [&] { return solve_with_guesses(net_of_water(building, water), water, options, wanted, guesses); });
}

}  // namespace

BuildingRuns solve_for_limit_states(const Building& building, const BuildingOptions& options) {
  check(building);
  if (building.situations[0].stage) return {{.situations = solve_building(building, options)}};
  check(building.site.ground);
  // Statics alone tells whether rigid supports without piles are strong enough, unless their bending is wanted.
  const std::vector<Support>& supports = building.foundation.supports;
  const bool has_piles = std::ranges::any_of(supports, [](const Support& one) { return !one.piles.empty(); });
  const bool any_bends = std::ranges::any_of(supports, [&](const Support& one) {
    return !one.raft.plan.rings().empty() && bends(one, building.site.ground);
  });
  const auto has_size = [](const Loading& loading) {
    return std::ranges::any_of(loading.loads.columns, [](const ColumnLoad& column) { return column.size > 0; });
  };
  const auto is_needed = [&](size_t c) {
    const Situation& situation = building.situations[c];
    return situation.in_service || has_piles || any_bends ||
           (options.faces && std::ranges::any_of(situation.loadings, has_size));
  };
  const double written = water_taken_off(building.site);
  std::vector guesses{ClayGuess::soft, ClayGuess::firm};
  // A raft that bends presses hardest under its columns before the clay gives way there, and so may a pile.
  if ((any_bends || has_piles) && options.consolidation && consolidates(building.site.ground))
    guesses.push_back(ClayGuess::undrained);
  BuildingRuns runs = solve_with_guesses(building, written, options, is_needed, guesses);

  for (const double water : waters_to_check(building.site)) {
    std::vector<bool> wanted;
    for (const SituationResult& situation : runs[0].situations) {
      const bool may_lift_off = any_bends && !situation.foundation.supports.empty() &&
                                situation.foundation.whole.min_pressure + written < water;
      wanted.push_back(has_piles || (water > written && may_lift_off));
    }
    if (water == written || std::ranges::count(wanted, true) == 0) continue;
    for (BuildingRun& run : solve_in_water(building, water, options, [&](size_t c) { return wanted[c]; }))
      runs.push_back(std::move(run));
  }
  return runs;
}

}  // namespace kiso
