// The solves that the limit states read.

#include <algorithm>

#include "analyses/building/load_cases.hpp"
#include "ground/clay.hpp"
#include "interaction/checks.hpp"
#include "limit_states/checks.hpp"
#include "limit_states/failed_runs.hpp"
#include "limit_states/untested_clay.hpp"
#include "numerics/parallel.hpp"

namespace kiso {
namespace {

using Wanted = std::function<bool(size_t situation)>;

/// The building on one guess of its untested clay, solved beside the building itself.
struct GuessedRun {
  ClayOf clay;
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

Ground before_it_compresses(const Site& hole) {
  Ground ground = hole.ground;
  for (Layer& layer : ground.layers) layer.mv = layer.compression_index = std::nullopt;
  return ground;
}

/// The guess for one hole. Where that lacks data for it, its limit state says so.
std::optional<Ground> guessed_in(const Site& hole, ClayGuess guess) {
  try {
    return with_guessed_clay(hole, guess);
  } catch (const MissingData&) {
    return std::nullopt;
  }
}

std::vector<GuessedRun> guessed_runs(const Building& building, Water water, const std::vector<ClayGuess>& guesses) {
  double highest = HUGE_VAL;
  for (const Support& support : building.foundation.supports)
    highest = std::min(highest, depth_of(building.site, support));
  const auto has_guess = [&](ClayGuess guess) {
    for (size_t h = 0; h < building.site.holes(); ++h) {
      if (guessed_in(building.site.on_hole(h, highest), guess)) return true;
    }
    return false;
  };
  std::vector<GuessedRun> runs;
  for (const ClayGuess guess : guesses) {
    const BuildingRun run{guess, water, std::vector<SituationResult>(building.situations.size())};

    if (guess == ClayGuess::undrained)
      runs.push_back({before_it_compresses, run});
    else if (has_guess(guess))
      runs.push_back({[guess](const Site& hole) { return guessed_in(hole, guess).value_or(hole.ground); }, run});
  }
  return runs;
}

/// The first situation and those that are wanted, and then the same on each guess, of which the soft one comes
/// first.
BuildingRuns solve_with_guesses(const Building& building, const Requirements& requirements, Water water,
                                const BuildingOptions& options, const Wanted& wanted,
                                const std::vector<ClayGuess>& guesses) {
  // Clay that compresses under a cap sheds load on its piles, and through beams on other supports, in every
  // situation.
  const bool shares = !building.foundation.beams.empty() ||
                      std::ranges::any_of(building.foundation.supports, [](const Support& one) {
                        return one.raft.contact && !one.piles.empty();
                      });
  LoadCases cases(building, requirements, options, water == Water::as_written);
  std::vector<GuessedRun> guessed = guessed_runs(building, water, guesses);
  for (GuessedRun& one : guessed) {
    if (!options.guess_clay && one.run.clay != ClayGuess::undrained)
      one.run = {.clay = one.run.clay, .water = water, .failure = say("the untested clay was not solved")};
  }
  BuildingRuns runs{{.water = water, .situations = std::vector<SituationResult>(building.situations.size())}};
  for (size_t c = 0; c < building.situations.size(); ++c) {
    if (c > 0 && !wanted(c)) continue;
    runs[0].situations[c] = cases.solve(c);
    if (!runs[0].situations[c].failure.empty()) continue;
    for (GuessedRun& one : guessed) {
      const bool is_soft = one.run.clay == ClayGuess::soft,
                 matters = guessed[0].most > negligible_settlement || !guessed[0].run.failure.empty();
      if (one.run.clay == ClayGuess::undrained ||
          (building.consolidates_in(c) ? is_soft || matters : is_soft && shares && matters && options.every_doubt))
        one.solve(cases, c);
    }
  }
  for (GuessedRun& one : guessed) runs.push_back(std::move(one.run));
  return runs;
}

/// With another pressure of water taken off.
BuildingRuns solve_in_water(const Building& building, const Requirements& requirements, Water water,
                            BuildingOptions options, const Wanted& wanted) {
  options.faces = options.analysis.fem.keep_field = false;
  std::vector guesses{ClayGuess::soft};
  if (options.consolidation && consolidates(building.site) &&
      (!building.foundation.piles().empty() || !building.foundation.beams.empty()))
    guesses.push_back(ClayGuess::undrained);
  return runs_or_failure(water, [&] {
    return solve_with_guesses(net_of_water(building, water), requirements, water, options, wanted, guesses);
  });
}

bool any_support_bends(const Building& building) {
  return std::ranges::any_of(building.foundation.supports, [&](const Support& one) {
    if (one.raft.plan.rings().empty()) return false;
    return std::ranges::any_of(holes_for(building.site, one), [&](size_t hole) {
      return bends(one, building.site.on_hole(hole, one.foundation_depth).ground);
    });
  });
}

/// That which is written, and each other that presses differently on some support.
std::vector<Water> distinct_waters(const Building& building) {
  std::vector<Water> waters;
  for (const Water water : {Water::as_written, Water::none, Water::highest}) {
    const auto is_the_same = [&](Water other) {
      return largest_difference(waters_on(building, water), waters_on(building, other)) <= 1e-9;
    };
    if (std::ranges::none_of(waters, is_the_same)) waters.push_back(water);
  }
  return waters;
}

/// For each situation, whether this water takes more off some support than its least pressure.
std::vector<bool> may_lift_off(const Building& building, const BuildingRun& written, Water water) {
  const Vector before = waters_on(building, Water::as_written), pressures = waters_on(building, water);
  std::vector<bool> lifts(written.situations.size());
  for (size_t c = 0; c < lifts.size(); ++c) {
    const std::vector<RaftResult>& supports = written.situations[c].foundation.supports;
    for (size_t s = 0; s < supports.size(); ++s)
      lifts[c] = lifts[c] || (pressures[s] > before[s] && supports[s].min_pressure + before[s] < pressures[s]);
  }
  return lifts;
}

}  // namespace

BuildingRuns solve_for_limit_states(const Building& building, const Requirements& requirements,
                                    const BuildingOptions& options) {
  check(building);
  if (building.situations[0].stage) return {{.situations = solve_building(building, options)}};
  check(building.site);
  // Statics alone tells whether rigid supports without piles or beams are strong enough, unless their bending is
  // wanted.
  const std::vector<Support>& supports = building.foundation.supports;
  const bool is_redundant = !building.foundation.beams.empty() ||
                            std::ranges::any_of(supports, [](const Support& one) { return !one.piles.empty(); });
  const bool any_bends = any_support_bends(building);
  const auto has_size = [](const Loading& loading) {
    return std::ranges::any_of(loading.loads.columns, [](const ColumnLoad& column) { return column.size > 0; });
  };
  const auto is_needed = [&](size_t c) {
    const Situation& situation = building.situations[c];
    return situation.in_service || is_redundant || any_bends ||
           (options.faces && std::ranges::any_of(situation.loadings, has_size));
  };
  std::vector guesses{ClayGuess::soft, ClayGuess::firm};
  // A raft that bends presses hardest under its columns before the clay gives way there, and so may a pile.
  if ((any_bends || is_redundant) && options.consolidation && consolidates(building.site))
    guesses.push_back(ClayGuess::undrained);

  const std::vector<Water> waters = distinct_waters(building);
  std::vector<BuildingRuns> in_water(waters.size());
  const auto solve = [&](size_t w) {
    if (w == 0) {
      in_water[0] = solve_with_guesses(building, requirements, waters[0], options, is_needed, guesses);
      return;
    }
    std::vector<bool> wanted(building.situations.size(), is_redundant);
    if (!is_redundant && any_bends) wanted = may_lift_off(building, in_water[0][0], waters[w]);
    if (std::ranges::count(wanted, true) > 0)
      in_water[w] = solve_in_water(building, requirements, waters[w], options, [&](size_t c) { return wanted[c]; });
  };
  // One raft on layers keeps a single thread busy, so its waters are solved side by side.
  const bool side_by_side = is_redundant && supports.size() == 1 && options.analysis.method != Method::fem;
  if (side_by_side) parallel_try(waters.size(), HUGE_VAL, solve);
  for (size_t w = 0; w < waters.size() && !side_by_side; ++w) solve(w);
  BuildingRuns runs;
  for (BuildingRuns& own : in_water) std::ranges::move(own, std::back_inserter(runs));
  return runs;
}

}  // namespace kiso
