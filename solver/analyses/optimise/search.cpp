#include "analyses/optimise/search.hpp"
#include "messages/say.hpp"
#include "numerics/parallel.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <utility>

namespace kiso {
namespace {

constexpr int max_steps = 120;
/// A phase of the search ends after so many steps near the limits that find no better design.
constexpr int max_idle_steps = 6;
/// A descent ends after so many near misses that are far cheaper than the best design: `retreat` steps back from
/// them.
constexpr int max_creeping_steps = 15;
/// Proposals that have all been tried before, after which there is taken to be no other.
constexpr int max_repeats = 12;

/// The trust radius starts at half of the limits, and grows by half after a step that was well foreseen.
constexpr double first_trust_radius = 0.5, trust_growth = 1.5;
constexpr double least_trust_radius = 0.01, widest_trust_radius = 1.5;
/// The second phase moves each variable by at most this many choices.
constexpr int last_stride = 2;
/// A step that is foreseen to change the utilisation by less than this is judged as if it changed it by this much.
constexpr double least_gain = 0.01;

/// A design is near the limits within this share of them, and near the best above this share of its cost.
constexpr double near_limits = 0.03, near_best_cost = 0.95;
/// From near the limits the estimates are good, so a design that is foreseen to miss by more than this is not
/// tried.
constexpr double hopeless_excess = 0.01;

/// Steps back from a near miss, each aimed further inside the limits by a share of them.
struct Retreat {
  TrustRegion region;
  double margin = 0;
  int steps = 0;
};

/// If the range has at most so many designs, and at most so many cheaper ones are untried, all of those are tried.
constexpr size_t most_listed = 4096, most_exhausted = 32;

/// Where the best design leaves this share of its limits unused, so many designs of equal piles are tried.
constexpr double telling_slack = 0.1;
constexpr size_t most_equal_designs = 12;

double count_designs(const Space& space) { return std::pow(space.values.size(), space.variables.size()); }

/// Jumps between distant choices find the kind of design. Once they gain no more, short strides finish it.
constexpr TrustRegion long_strides{first_trust_radius, std::numeric_limits<int>::max()};
constexpr TrustRegion short_strides{first_trust_radius, last_stride};

/// Short strides keep most of the saving. Long ones follow where those fail.
constexpr std::array<Retreat, 2> retreats{
    {{.region = short_strides, .margin = 0.003, .steps = 4}, {.region = long_strides, .margin = 0.01, .steps = 8}}};

/// The radius widens if a step's error was smaller than the change that was foreseen, and is otherwise half the
/// step.
double next_trust_radius(double radius, double step_size, double before, double foreseen, double found) {
  const double scale = std::max(before, 1.0);
  const double error = std::abs(found - foreseen) / scale,
               gain = std::max(std::abs(before - foreseen) / scale, least_gain);
  if (error > gain) return std::max(step_size / 2, least_trust_radius);
  return std::min(std::max(radius, trust_growth * step_size), widest_trust_radius);
}

}  // namespace

std::vector<Choice> all_designs(const Space& space) {
  if (count_designs(space) > most_listed) return {};
  const size_t choices = space.values.size();
  std::vector<std::pair<double, Choice>> costed(static_cast<size_t>(count_designs(space)));
  for (size_t number = 0; number < costed.size(); ++number) {
    auto& [cost, choice] = costed[number];
    for (size_t rest = number; choice.size() < space.variables.size(); rest /= choices)
      choice.push_back(static_cast<int>(rest % choices));
    cost = space.cost(choice);
  }
  std::ranges::sort(costed);
  std::vector<Choice> all;
  all.reserve(costed.size());
  for (auto& [cost, choice] : costed) all.push_back(std::move(choice));
  return all;
}

double utilisation(const Analysed& design, const Vector& factors) {
  double worst = design.uses.empty() ? HUGE_VAL : 0;
  for (size_t i = 0; i < design.uses.size(); ++i)
    worst = std::max(worst, design.uses[i].value / (design.uses[i].allowed * factors[i]));
  return worst;
}

Search::Search(const Space& space, const DesignOptions& options) : space_(space), options_(options) {
  for (size_t c = 0; c < space.limits.size(); ++c) {
    trials_.push_back(space.originals[c] == c ? std::make_unique<Trial>(space, c, options.analysis) : nullptr);
    for (const Limited what : all_limited) {
      if (limit_on(space.limits[c], what)) limit_index_.emplace(std::pair{c, what}, limit_index_.size());
    }
  }
}

const Analysed& Search::best(const Vector& factors) const {
  const auto rank = [&](const Analysed& design) {
    const double used = utilisation(design, factors);
    return std::tuple{std::max(used, 1.0), space_.cost(design.choice), used};
  };
  return *std::min_element(tried_.begin(), tried_.end(),
                           [&](const Analysed& a, const Analysed& b) { return rank(a) < rank(b); });
}

void Search::correct(const Analysed& design) { tried_[place_of_.at(design.choice)] = design; }

bool Search::move_to(const Choice& choice) {
  Analysed design{choice};
  try {
    parallel_try(trials_.size(), HUGE_VAL, [&](size_t c) {
      if (trials_[c]) trials_[c]->solve(choice);
    });
    for (size_t c = 0; c < trials_.size(); ++c)
      trials_[c] ? trials_[c]->add_to(design) : add_mirrored_uses(design, space_, c);
    std::vector<Estimate> estimates;
    for (const auto& trial : trials_) {
      if (trial) trial->estimate(estimates);
    }
    estimates_ = std::move(estimates);
  } catch (const NoSolution&) {
    design.uses.clear();
  }
  if (place_of_.try_emplace(choice, tried_.size()).second) tried_.push_back(design);
  report_progress(options_, say("design {}: {:g} m of pile, at {:.1f} % of the limits", tried_.size(),
                                space_.total_length(choice), 100 * design.utilisation()));
  return !design.uses.empty();
}

double Search::allowed(const Estimate& e, const Vector& factors) const {
  return *limit_on(space_.limits[e.load_case], e.what) * factors[limit_index_.at({e.load_case, e.what})];
}

double Search::foreseen_utilisation(const Choice& from, const Choice& to, const Vector& factors) const {
  double worst = 0;
  for (const Estimate& estimate : estimates_) {
    double change = 0;
    for (size_t v = 0; v < to.size(); ++v) change += estimate.changes(to[v], v) - estimate.changes(from[v], v);
    const double limit = allowed(estimate, factors);
    worst = std::max(worst, (estimate.value + change / reciprocal_factor(estimate, limit)) / limit);
  }
  return worst;
}

Search::Record Search::record(const Vector& factors) const {
  const Analysed& design = best(factors);
  return {std::max(utilisation(design, factors), 1.0), space_.cost(design.choice)};
}

std::optional<Step> Search::propose(const Choice& from, const Vector& factors, TrustRegion region) const {
  const Record to_beat = record(factors);
  if (to_beat.feasible() && to_beat.cost == 0) return std::nullopt;
  Vector limits;
  for (const Estimate& estimate : estimates_) limits.push_back(allowed(estimate, factors));
  StepProgram program(space_, from, estimates_, limits, region,
                      to_beat.feasible() ? std::optional(to_beat.cost) : std::nullopt);
  // A design that has been tried is cut off only once it comes up, which few do.
  for (int repeat = 0; repeat < max_repeats; ++repeat) {
    std::optional<Step> step = program.solve();
    if (!step || !place_of_.contains(step->choice)) return step;
    program.exclude(step->choice);
  }
  return std::nullopt;
}

void Search::descend(const Choice& start, const Vector& factors, int lowest) {
  if (!move_to(start)) return;
  Choice here = start;
  TrustRegion region = long_strides;
  int idle_steps = 0, creeping_steps = 0;
  // Returns false if the strides were short already, which ends the descent.
  const auto shorten_strides = [&] { return std::exchange(region, short_strides).stride != last_stride; };

  for (int step = 0; step < max_steps && creeping_steps < max_creeping_steps && !interrupted(); ++step) {
    if (idle_steps == max_idle_steps) {
      if (!shorten_strides()) return;
      idle_steps = 0;
    }

    // Propose a step, and see whether it is worth an analysis.
    const Record before = record(factors);
    const double used_here = utilisation(tried_[place_of_.at(here)], factors);
    region.lowest = lowest;
    const std::optional<Step> next = propose(here, factors, region);
    const double foreseen = next ? foreseen_utilisation(here, next->choice, factors) : HUGE_VAL;
    const bool hopeless = before.feasible() && used_here < 1 + near_limits && foreseen > 1 + hopeless_excess;
    if (!next || hopeless) {
      if (!shorten_strides()) return;
      continue;
    }

    // Take it. A design without a solution has an infinite utilisation, which shrinks the radius.
    if (move_to(next->choice)) here = next->choice;
    const double found = utilisation(tried_.back(), factors);
    region.radius = next_trust_radius(region.radius, next->size, used_here, foreseen, found);

    // Count the steps that had a fair chance of a better design, and found none.
    const bool near = std::abs(found - 1) < near_limits;
    if (record(factors) < before) {
      idle_steps = creeping_steps = 0;
    } else if (!before.feasible() || (near && space_.cost(next->choice) > near_best_cost * before.cost)) {
      ++idle_steps;
    } else if (near) {
      ++creeping_steps;
    }
  }
}

void Search::retreat(const Vector& factors) {
  const Record found = record(factors);
  const auto is_far_cheaper = [&](const Analysed& design) {
    return space_.cost(design.choice) < near_best_cost * found.cost;
  };
  const Analysed* nearest = nullptr;
  for (const Analysed& design : tried_) {
    const double used = utilisation(design, factors);
    if (used < 1 + near_limits && is_far_cheaper(design) &&
        (!nearest || space_.cost(design.choice) < space_.cost(nearest->choice)))
      nearest = &design;
  }
  if (!found.feasible() || !nearest || interrupted()) return;
  const Choice near_miss = nearest->choice;
  for (const auto& [region, margin, steps] : retreats) {
    Choice here = near_miss;
    if (!move_to(here)) return;
    for (int step = 1; step <= steps && !interrupted(); ++step) {
      Vector aim = factors;
      for (double& factor : aim) factor *= 1 - step * margin;
      const std::optional<Step> next = propose(here, aim, region);
      if (!next || !move_to(next->choice)) break;
      if (utilisation(tried_.back(), factors) <= 1) return;
      here = next->choice;
    }
  }
}

void Search::try_equal_piles(const Vector& factors) {
  const Record found = record(factors);
  if (found.feasible() && utilisation(best(factors), factors) > 1 - telling_slack) return;
  std::vector<Choice> cheaper;
  for (int value = space_.removes(0) ? 1 : 0; value < static_cast<int>(space_.values.size()); ++value) {
    Choice equal(space_.variables.size(), value);
    if (!found.feasible() || space_.cost(equal) < found.cost) cheaper.push_back(std::move(equal));
  }
  const size_t stride = (cheaper.size() + most_equal_designs - 1) / most_equal_designs;
  for (size_t i = stride - 1; i < cheaper.size() && !interrupted(); i += stride) {
    if (place_of_.contains(cheaper[i])) continue;
    if (move_to(cheaper[i]) && utilisation(tried_.back(), factors) <= 1) break;
  }
  if (record(factors) < found) descend(Choice(best(factors).choice), factors);
}

void Search::exhaust(const Vector& factors) {
  const auto to_beat = [&] { return record(factors).feasible() ? record(factors).cost : HUGE_VAL; };
  const double best_cost = to_beat();
  std::vector<Choice> left = all_designs(space_);
  std::erase_if(
      left, [&](const Choice& choice) { return space_.cost(choice) >= best_cost || place_of_.contains(choice); });
  if (left.size() > most_exhausted) return;
  for (const Choice& choice : left) {
    if (space_.cost(choice) > to_beat() || interrupted()) return;
    move_to(choice);
  }
}

void Search::run_again(const Vector& factors) {
  const Record before = record(factors);
  if (count_designs(space_) > most_listed) retreat(factors);
  if (record(factors).cost >= near_best_cost * before.cost) run(factors);
}

void Search::run(const Vector& factors) {
  // Few long piles and many short ones are two kinds of design, and short steps do not lead from one to the other.
  const int second_longest = static_cast<int>(space_.values.size()) - 2;
  if (tried_.empty() && space_.removes(0) && second_longest > 1 && space_.limits[0].pile_resistance)
    descend(space_.strongest(), factors, second_longest);
  descend(tried_.empty() ? space_.strongest() : Choice(best(factors).choice), factors);
  if (!place_of_.contains(space_.given())) descend(space_.given(), factors);
  try_equal_piles(factors);
  if (count_designs(space_) > most_listed) {
    retreat(factors);
  } else {
    exhaust(factors);
  }
}

}  // namespace kiso
