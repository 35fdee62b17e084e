// The solves that the limit states read.

#include <algorithm>
#include <numeric>

#include "geometry/polygon.hpp"
#include "ground/clay.hpp"
#include "limit_states/checks.hpp"
#include "limit_states/untested_clay.hpp"

namespace kiso {
namespace {

/// Flexible loads settle most under so many of the supports: those most heavily pressed, and those nearest the middle.
constexpr size_t most_probes = 100;
/// A point force is spread over a square of this side.
constexpr double least_column = 0.5;
/// Piles in clay shed their load at this share of their length, having spread it at 1 in 4 on the way (Tomlinson).
constexpr double shedding_share = 2.0 / 3, shaft_spread = 0.25;

using Wanted = std::function<bool(size_t situation)>;

/// One result for each situation, which is empty unless it is the first or is wanted.
std::vector<SituationResult> solve_wanted(const Building& building, const BuildingOptions& options, const Wanted& wanted) {
  Building needed{building.site, building.foundation};
  std::vector<size_t> places;
  for (size_t c = 0; c < building.situations.size(); ++c) {
    if (c > 0 && !wanted(c)) continue;
    Situation& situation = needed.situations.emplace_back(building.situations[c]);
    const auto followed = std::ranges::find(places, situation.follows);
    situation.follows = followed == places.end() ? 0 : followed - places.begin();
    places.push_back(c);
  }
  std::vector<SituationResult> found = solve_building(needed, options), all(building.situations.size());
  for (size_t i = 0; i < found.size(); ++i) all[places[i]] = std::move(found[i]);
  return all;
}

/// A run besides the one as written, whose lack of a solution is a finding and no error.
BuildingRun further_run(ClayGuess clay, double water, const Building& building, BuildingOptions options, const Wanted& wanted) {
  options.faces = options.analysis.fem.keep_field = false;
  options.go_on = nullptr;
  BuildingRun run{clay, water};
  try {
    run.situations = solve_wanted(building, options, wanted);
  } catch (const NotConverged& error) {
    run.failure = error.message;
  } catch (const NoSolution& error) {
    run.situations.resize(building.situations.size());
    run.situations[0].failure = error.message;
  } catch (const InputError& error) {
    run.failure = error.message;
  }
  return run;
}

double most_compression(const BuildingRun& run) {
  double most = 0;
  for (const SituationResult& situation : run.situations) {
    for (const RaftResult& support : situation.foundation.supports) most = std::max(most, support.consolidation);
  }
  return most;
}

/// Adds the runs on the soft guess and, if that adds anything, on the firm one.
void add_guesses(const Building& building, BuildingRuns& runs, const std::function<BuildingRun(ClayGuess, const Building&)>& solve) {
  for (const ClayGuess guess : {ClayGuess::soft, ClayGuess::firm}) {
    Building guessed = building;
    try {
      const std::optional<Ground> ground = with_guessed_clay(building.site, guess);
      if (!ground) return;
      guessed.site.ground = *ground;
    } catch (const MissingData&) {
      return;  // which the limit state will say
    }
    runs.push_back(solve(guess, guessed));
    if (runs.back().failure.empty() && most_compression(runs.back()) <= negligible_settlement) return;
  }
}

/// The rectangle of a plan's own area, shaped like its box.
Rectangle equivalent(const Region& plan) {
  const Rectangle box = plan.bounds();
  const double half = std::sqrt(plan.area() / box.area()) / 2;
  const Point c = box.centre();
  return {c.x - half * box.width(), c.x + half * box.width(), c.y - half * box.length(), c.y + half * box.length()};
}

/// Where a support's permanent load enters the ground. Its piles carry all of it.
AreaLoad in_the_ground(const Building& building, size_t s) {
  const Support& support = building.foundation.supports[s];
  const Ground& ground = building.site.ground;
  const double force = resultant_on(support.raft.plan, building.situations[0].loadings[s]).force;
  if (support.piles.empty()) return {equivalent(support.raft.plan), force / support.raft.plan.area(), support.depth};
  double length = 0;
  for (const Pile& pile : support.piles) length += pile.length / static_cast<double>(support.piles.size());
  const bool floats = is_clay(ground.layers[layer_at(ground, ground.foundation_depth + length + depth_tolerance)]);
  const double depth = floats ? shedding_share * length : length, spread = floats ? shaft_spread * depth : 0;
  const Rectangle block = block_of(support.piles), wider{block.x0 - spread, block.x1 + spread, block.y0 - spread, block.y1 + spread};
  return {wider, force / wider.area(), depth};
}

std::vector<size_t> worth_probing(const std::vector<AreaLoad>& supports) {
  std::vector<size_t> all(supports.size());
  std::iota(all.begin(), all.end(), 0);
  if (all.size() <= most_probes) return all;
  Rectangle box = supports[0].area;
  for (const AreaLoad& support : supports) box = enclose(box, support.area);
  std::ranges::stable_sort(all, {}, [&](size_t s) { return -supports[s].pressure * std::sqrt(supports[s].area.area()); });
  std::ranges::stable_sort(all.begin() + most_probes / 2, all.end(), {}, [&](size_t s) { return distance(supports[s].area.centre(), box.centre()); });
  all.resize(most_probes);
  return all;
}

/// What the clay compresses under each support. One that is not probed takes the most that any does.
std::vector<double> compressions(const Building& building, const std::optional<Loads>& flexible) {
  Ground ground = building.site.ground;
  ground.blocks.clear();
  std::vector<AreaLoad> supports;
  for (size_t s = 0; s < building.foundation.supports.size(); ++s) supports.push_back(in_the_ground(building, s));
  if (!consolidates(ground)) return std::vector<double>(supports.size());
  Loads loads = flexible.value_or(Loads{supports});
  add_loads(loads, building.site.neighbours);
  for (ColumnLoad& column : loads.columns) column.size = std::max(column.size, least_column);
  if (!ground.excavation.plan && !flexible) {
    // Only the foundation is dug out, and not its neighbours, so its pits are given as loads.
    for (const Support& support : building.foundation.supports) loads.areas.push_back({equivalent(support.raft.plan), -relief_pressure(ground, building.site.change)});
    ground.excavation.pressure = 0;
  }
  const std::vector<size_t> probed = worth_probing(supports);
  std::vector<Probe> points;
  points.reserve(probed.size());
  for (const size_t s : probed) points.push_back({supports[s].area.centre(), supports[s].depth});
  const std::vector<double> found = solve_consolidation(ground, loads, points, {building.site.change}).at_points;
  std::vector<double> each(supports.size(), std::ranges::max(found));
  for (size_t i = 0; i < probed.size(); ++i) each[probed[i]] = found[i];
  return each;
}

}  // namespace

double water_taken_off(const Site& site) {
  return site.change.loads_are_net ? std::max(pore_pressure(site.ground, site.ground.foundation_depth), 0.0) : 0;
}

std::vector<double> waters_to_check(const Site& site) {
  const double highest = pore_pressure(with_highest_water(site), site.ground.foundation_depth);
  return highest > 0 ? std::vector{0.0, highest} : std::vector{0.0};
}

Building net_of_water(Building building, double pressure) {
  const double more = pressure - water_taken_off(building.site);
  if (more == 0) return building;
  const auto take_off = [&](std::vector<Loading>& loadings) {
    for (size_t s = 0; s < loadings.size(); ++s) loadings[s].loads.areas.push_back({building.foundation.supports.at(s).raft.plan.bounds(), -more});
  };
  for (Situation& situation : building.situations) take_off(situation.loadings);
  take_off(building.dead_loads);
  building.site.change.loads_are_net = pressure > 0;
  return building;
}

BuildingRuns solve_for_limit_states(const Building& building, const BuildingOptions& options) {
  const std::vector<Support>& supports = building.foundation.supports;
  if (building.situations.empty() || building.situations[0].stage) return {{.situations = solve_building(building, options)}};
  check(building.site.ground);
  // Statics alone tells whether rigid supports without piles are strong enough, unless their bending is wanted.
  const bool has_piles = std::ranges::any_of(supports, [](const Support& one) { return !one.piles.empty(); });
  const bool any_bends = std::ranges::any_of(supports, [&](const Support& one) { return !one.raft.plan.rings().empty() && bends(one, building.site.ground); });
  const auto has_size = [](const Loading& loading) {
    return std::ranges::any_of(loading.loads.columns, [](const ColumnLoad& column) { return column.size > 0; });
  };
  const double written = water_taken_off(building.site);
  BuildingRuns runs{{.water = written, .situations = solve_wanted(building, options, [&](size_t c) {
                       const Situation& situation = building.situations[c];
                       return situation.in_service || has_piles || any_bends || (options.faces && std::ranges::any_of(situation.loadings, has_size));
                     })}};
  const auto may_lift_off = [&](size_t c, double water) {
    const FoundationResult& found = runs[0].situations[c].foundation;
    return any_bends && !found.supports.empty() && found.whole.min_pressure + written < water;
  };
  for (const double water : waters_to_check(building.site)) {
    const auto wanted = [&](size_t c) { return has_piles || (water > written && may_lift_off(c, water)); };
    bool any = false;
    for (size_t c = 0; c < building.situations.size(); ++c) any = any || wanted(c);
    if (any && water != written) runs.push_back(further_run(ClayGuess::none, water, net_of_water(building, water), options, wanted));
  }

  const auto is_permanent = [&](size_t c) { return building.consolidates_in(c); };
  add_guesses(building, runs, [&](ClayGuess guess, const Building& guessed) { return further_run(guess, written, guessed, options, is_permanent); });
  // Clay that compresses sheds load on the piles, in every situation.
  const auto soft = std::ranges::find(runs, ClayGuess::soft, &BuildingRun::clay);
  const bool sheds = has_piles && std::ranges::any_of(supports, [](const Support& one) { return one.raft.contact; }) && soft != runs.end() &&
                     most_compression(*soft) > negligible_settlement;
  if (!sheds || (written == 0 && building.situations.size() == 1)) return runs;
  Building weights = net_of_water(building, 0);
  weights.site.ground = with_guessed_clay(building.site, ClayGuess::soft).value_or(building.site.ground);
  runs.push_back(further_run(ClayGuess::soft, 0, weights, options, [](size_t) { return true; }));
  return runs;
}

BuildingRuns consolidate_for_limit_states(const Building& building, const FlexibleBuilding& flexible) {
  const std::vector<Support>& supports = building.foundation.supports;
  if (supports.empty() || building.situations.empty() || building.situations[0].loadings.size() != supports.size()) return {};
  const auto solve = [&](ClayGuess guess, const Building& own) {
    BuildingRun run{guess, water_taken_off(building.site), std::vector<SituationResult>(building.situations.size())};
    try {
      for (size_t c = 0; c < building.situations.size(); ++c) {
        if (!building.consolidates_in(c)) continue;
        const std::vector<double> clay = compressions(c == 0 ? own : Building{own.site, own.foundation, {own.situations[c]}}, flexible.loads);
        for (size_t s = 0; s < clay.size(); ++s) {
          // At worst, the compression dies out over half of the support's breadth.
          const Rectangle box = supports[s].raft.plan.bounds();
          const double slope = guess == ClayGuess::firm ? 0 : 2 * clay[s] / std::min(box.width(), box.length());
          run.situations[c].foundation.supports.push_back(
              {.max_settlement = flexible.settlement + clay[s], .max_distortion = flexible.distortion + slope, .consolidation = clay[s]});
        }
      }
    } catch (const InputError& error) {
      return BuildingRun{.clay = guess, .water = run.water, .failure = error.message};
    }
    return run;
  };
  BuildingRuns runs{solve(ClayGuess::none, building)};
  add_guesses(building, runs, solve);
  return runs;
}

}  // namespace kiso
