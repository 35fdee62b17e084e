#include "analyses/optimise/search.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "analyses/optimise/integer_program.hpp"

namespace kiso {
namespace {

constexpr int max_steps = 120;
constexpr int max_idle_steps = 6;    // near the limits, without a better design
constexpr double first_reach = 0.5;  // the sum of a step's changes, as a share of the limits
constexpr int last_stride = 2;
constexpr double widest_reach = 1.5;
constexpr double hopeless_excess = 0.01;  // a cheaper design that is foreseen to miss by more is not tried
constexpr size_t most_listed = 4096, most_exhausted = 32;  // designs in all, and cheaper ones still untried

/// Piles add stiffness, so the estimates add up better in the reciprocal of a settlement than in itself. This is
/// the factor by which that shrinks or widens the change that takes a gauge to its limit.
double reciprocal_factor(const Estimate& estimate, double allowed) {
  return estimate.what == Limited::settlement ? std::clamp(estimate.value / allowed, 0.3, 2.0) : 1;
}

}  // namespace

double utilisation(const Analysed& design, const Vector& factors) {
  double worst = design.uses.empty() ? HUGE_VAL : 0;
  for (size_t i = 0; i < design.uses.size(); ++i)
    worst = std::max(worst, design.uses[i].value / (design.uses[i].allowed * factors[i]));
  return worst;
}

Search::Search(const Space& space, const DesignOptions& options) : space_(space), options_(options) {
  for (size_t c = 0; c < space.cases.size(); ++c) {
    trials_.push_back(std::make_unique<Trial>(space, c, options.analysis));
    for (const Limited what : all_limited) {
      if (limit_on(space.cases[c].limits, what)) limit_index_.emplace(std::pair{c, what}, limit_index_.size());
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
    for (const auto& trial : trials_) trial->analyse(design);
    std::vector<Estimate> estimates;
    for (const auto& trial : trials_) trial->estimate(estimates);
    estimates_ = std::move(estimates);
  } catch (const NoSolution&) {
    design.uses.clear();
  }
  if (place_of_.try_emplace(choice, tried_.size()).second) tried_.push_back(design);
  if (options_.progress) {
    options_.progress(fmt::format("design {}: {:g} m of pile, at {:.1f} % of the limits", tried_.size(),
                                  space_.total_length(choice), 100 * design.utilisation()));
  }
  return !design.uses.empty();
}

double Search::allowed(const Estimate& e, const Vector& factors) const {
  return *limit_on(space_.cases[e.load_case].limits, e.what) * factors[limit_index_.at({e.load_case, e.what})];
}

double Search::foreseen(const Estimate& estimate, const Choice& from, const Choice& to) const {
  double change = 0;
  for (size_t v = 0; v < to.size(); ++v) change += estimate.changes(to[v], v) - estimate.changes(from[v], v);
  return change;
}

std::optional<Search::Step> Search::propose(const Choice& from, const Vector& factors, double reach,
                                            int stride) const {
  const Analysed& record = best(factors);
  const bool feasible = utilisation(record, factors) <= 1;
  const double scale = feasible ? space_.cost(record.choice) : space_.cost(space_.largest());
  if (scale == 0) return std::nullopt;
  // A column for each choice within reach, and a last one for the share by which the limits are missed.
  Program program;
  std::vector<std::pair<size_t, int>> columns;
  Program::Row sizes{.lower = -HUGE_VAL, .upper = reach},
      costs{.lower = -HUGE_VAL, .upper = feasible ? 1 - 1e-5 : HUGE_VAL};
  std::vector<Program::Row> limits(estimates_.size());
  Vector scales;
  for (const Estimate& e : estimates_) scales.push_back(std::max(allowed(e, factors), e.value));
  for (size_t v = 0; v < from.size(); ++v) {
    Program::Row one{.lower = 1, .upper = 1};
    for (int choice = 0; choice < static_cast<int>(space_.values.size()); ++choice) {
      const auto change = [&](size_t i) {
        return (estimates_[i].changes(choice, v) - estimates_[i].changes(from[v], v)) / scales[i];
      };
      if (std::abs(choice - from[v]) > stride) continue;
      double size = 0;
      for (size_t i = 0; i < estimates_.size(); ++i) size = std::max(size, std::abs(change(i)));
      if (std::abs(choice - from[v]) == 1) size = std::min(size, reach / 2);  // the smallest moves are always open
      if (size > reach) continue;
      const int column = static_cast<int>(columns.size());
      columns.emplace_back(v, choice);
      program.variables.push_back({space_.cost(v, choice) / scale, 0, 1, true});
      one.terms.emplace_back(column, 1);
      sizes.terms.emplace_back(column, size);
      costs.terms.emplace_back(column, space_.cost(v, choice) / scale);
      for (size_t i = 0; i < estimates_.size(); ++i) limits[i].terms.emplace_back(column, change(i));
    }
    program.rows.push_back(std::move(one));
  }
  const int excess = static_cast<int>(columns.size());
  program.variables.push_back({feasible ? 30.0 : 1000.0, 0, HUGE_VAL});
  for (size_t i = 0; i < limits.size(); ++i) {
    const Estimate& e = estimates_[i];
    const double limit = allowed(e, factors);
    limits[i].terms.emplace_back(excess, -1);
    program.rows.push_back(
        {std::move(limits[i].terms), -HUGE_VAL, reciprocal_factor(e, limit) * (limit - e.value) / scales[i]});
  }
  program.rows.insert(program.rows.end(), {sizes, costs});

  // A design that has been tried is cut off only once it comes up, which few do.
  for (int attempt = 0; attempt < 12; ++attempt) {
    const std::optional<Vector> picked = minimise(program);
    if (!picked) return std::nullopt;
    Step step{from};
    Program::Row other{.lower = -HUGE_VAL, .upper = from.size() - 1.0};
    for (int column = 0; column < excess; ++column) {
      if ((*picked)[column] < 0.5) continue;
      step.choice[columns[column].first] = columns[column].second;
      step.size += sizes.terms[column].second;
      other.terms.emplace_back(column, 1);
    }
    if (!place_of_.contains(step.choice)) return step;
    program.rows.push_back(std::move(other));
  }
  return std::nullopt;
}

void Search::descend(const Choice& start, const Vector& factors) {
  if (!move_to(start)) return;
  Choice here = start;
  double reach = first_reach;
  // Jumps between distant choices find the kind of design. Once they gain no more, short strides finish it.
  int stride = std::numeric_limits<int>::max();
  const auto shorten_stride = [&] {
    reach = first_reach;
    return std::exchange(stride, last_stride) != last_stride;
  };
  const auto standing = [&] {
    return std::pair{std::max(utilisation(best(factors), factors), 1.0), space_.cost(best(factors).choice)};
  };
  for (int step = 0, idle = 0; step < max_steps && !(options_.interrupted && options_.interrupted()); ++step) {
    if (idle == max_idle_steps) {
      if (!shorten_stride()) return;
      idle = 0;
    }
    const std::optional<Step> next = propose(here, factors, reach, stride);
    if (!next && shorten_stride()) continue;
    if (!next) return;
    const auto before = standing();
    const double used_before = utilisation(tried_[place_of_.at(here)], factors);
    double expected = 0;
    for (const Estimate& e : estimates_) {
      const double limit = allowed(e, factors);
      expected =
          std::max(expected, (e.value + foreseen(e, here, next->choice) / reciprocal_factor(e, limit)) / limit);
    }
    if (before.first == 1 && used_before < 1.03 && expected > 1 + hopeless_excess) {
      if (!shorten_stride()) return;
      continue;
    }
    const bool solved = move_to(next->choice);
    if (solved) here = next->choice;
    const double used = utilisation(tried_.back(), factors),
                 miss = std::abs(used - expected) / std::max(used_before, 1.0);
    const double gain = std::max(std::abs(used_before - expected) / std::max(used_before, 1.0), 0.01);
    reach = !solved || miss > gain ? std::max(next->size / 2, 0.01)
                                   : std::min(std::max(reach, 1.5 * next->size), widest_reach);
    const bool near_best = std::abs(used - 1) < 0.03 && space_.cost(next->choice) > 0.95 * before.second;
    idle = standing() < before ? 0 : idle + (near_best || before.first > 1 ? 1 : 0);
  }
}

void Search::exhaust(const Vector& factors) {
  const size_t choices = space_.values.size(), variables = space_.variables.size();
  const double designs = std::pow(choices, variables);
  if (designs > most_listed) return;
  const auto to_beat = [&] {
    return utilisation(best(factors), factors) <= 1 ? space_.cost(best(factors).choice) : HUGE_VAL;
  };
  const double record = to_beat();
  std::vector<std::pair<double, Choice>> left;
  for (size_t number = 0; number < static_cast<size_t>(designs); ++number) {
    Choice choice;
    for (size_t rest = number; choice.size() < variables; rest /= choices)
      choice.push_back(static_cast<int>(rest % choices));
    if (space_.cost(choice) < record && !place_of_.contains(choice)) left.emplace_back(space_.cost(choice), choice);
  }
  if (left.size() > most_exhausted) return;
  std::sort(left.begin(), left.end());
  for (const auto& [cost, choice] : left) {
    if (cost > to_beat() || (options_.interrupted && options_.interrupted())) return;
    move_to(choice);
  }
}

void Search::run(const Vector& factors) {
  descend(tried_.empty() ? space_.largest() : Choice(best(factors).choice), factors);
  if (!place_of_.contains(space_.given())) descend(space_.given(), factors);
  exhaust(factors);
}

}  // namespace kiso
