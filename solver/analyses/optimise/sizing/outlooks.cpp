#include "analyses/optimise/sizing/outlooks.hpp"

#include <algorithm>
#include <cmath>

#include "limit_states/assessment.hpp"
#include "numerics/parallel.hpp"

namespace kiso {
namespace {

/// A larger measure says only that the type is far too small.
constexpr double largest_telling = 4;
/// A measure that statics puts at nothing is taken to follow the pressure or the piles' force, at this share of it.
constexpr double least_share = 0.1;
constexpr double least_settlement = 1e-4;
/// A pile's diameter changes its bending far more than its length does.
constexpr double diameter_weight = 3;

double unlikeness(const SupportType& a, const SupportType& b) {
  const auto squared = [](double first, double second) { return std::pow(std::log(first / second), 2); };
  double sum = squared(a.width, b.width) + squared(a.length, b.length);
  if (!a.piles.empty() && !b.piles.empty())
    sum += squared(a.piles.size(), b.piles.size()) + squared(a.piles[0].length, b.piles[0].length) +
           diameter_weight * squared(a.piles[0].diameter, b.piles[0].diameter);
  return std::max(sum, 1e-9);
}

double floor_of(const Outlook& rough) {
  const double main = std::max(rough.measures[measure::at_best(bearing_index)],
                               rough.measures[measure::at_best(compression_index)]);
  return least_share * std::clamp(main, least_share, largest_telling);
}

/// The logarithm of what was found over its rough figure. For a flag it is their difference.
Outlook errors_of(const Outlook& found, const Outlook& rough) {
  Outlook errors;
  const double floor = floor_of(rough);
  for (size_t m = 0; m < measure::count; ++m) {
    const double own = std::min(found.measures[m], largest_telling),
                 guess = std::min(rough.measures[m], largest_telling);
    errors.measures[m] = measure::is_flag(m) ? own - guess : std::log((own + floor) / (guess + floor));
  }
  for (size_t side = 0; side < 2; ++side)
    errors.settlements[side] =
        std::log((found.settlements[side] + least_settlement) / (rough.settlements[side] + least_settlement));
  return errors;
}

Outlook settled_further(Outlook seen, const std::array<double, 2>& more) {
  std::array<double, 2> factors{};
  for (size_t side = 0; side < 2; ++side) {
    factors[side] = std::clamp(1 + more[side] / (seen.settlements[side] + least_settlement), 0.5, 2.0);
    seen.settlements[side] *= factors[side];
  }
  for (const size_t m : {measure::of(Service::settlement), measure::at_best(consolidation_index)})
    seen.measures[m] *= factors[0];
  for (const size_t m : {measure::at_worst(consolidation_index), measure::reserve(consolidation_index)})
    seen.measures[m] *= factors[1];
  return seen;
}

Outlook with_errors(Outlook rough, const Outlook& errors) {
  const double floor = floor_of(rough);
  for (size_t m = 0; m < measure::count; ++m) {
    double& own = rough.measures[m];
    if (errors.measures[m] != 0)
      own = measure::is_flag(m) ? own + errors.measures[m] : (own + floor) * std::exp(errors.measures[m]) - floor;
  }
  for (size_t side = 0; side < 2; ++side)
    rough.settlements[side] =
        (rough.settlements[side] + least_settlement) * std::exp(errors.settlements[side]) - least_settlement;
  return rough;
}

}  // namespace

Outlooks::Outlooks(const SizingProblem& problem, const std::function<void(const Message&)>& progress)
    : problem_(problem),
      by_statics_(problem),
      rough_(problem.building.foundation.supports.size(), std::vector<Outlook>(problem.types.size())),
      seen_(rough_.size()) {
  constexpr size_t batch = 64;
  for (size_t first = 0; first < problem.types.size(); first += batch) {
    if (progress) progress(say("type {} of {}, by statics", first + 1, problem.types.size()));
    parallel_try(std::min(batch, problem.types.size() - first), HUGE_VAL, [&](size_t i) {
      const std::vector<Outlook> own = by_statics_.with_type(first + i);
      for (size_t s = 0; s < own.size(); ++s) rough_[s][first + i] = own[s];
    });
  }
  expected_ = rough_;
}

void Outlooks::learn(const std::vector<std::pair<Layout, Usage>>& solved) {
  for (const auto& one : solved) {
    if (!one.second.supports.empty()) last_ = one;
  }
  for (const auto& [layout, usage] : solved) {
    if (usage.supports.empty()) continue;
    const std::vector<std::array<double, 2>> more = by_statics_.settled_by_others(layout, last_.first);
    for (size_t s = 0; s < more.size(); ++s)
      seen_[s][layout[s]] = settled_further({usage.supports[s], usage.settlements[s]}, more[s]);
  }
  parallel_for(seen_.size(), 1e3 * seen_.size() * problem_.types.size(), [&](size_t s) { correct(s); });
}

// Shepard's interpolation: each error counts by the inverse square of its type's distance.
void Outlooks::correct(size_t s) {
  std::vector<std::pair<size_t, Outlook>> errors;
  for (const auto& [type, found] : seen_[s]) errors.emplace_back(type, errors_of(found, rough_[s][type]));
  for (size_t type = 0; type < problem_.types.size() && !errors.empty(); ++type) {
    Outlook mean;
    double sum = 0;
    for (const auto& [seen, own] : errors) {
      const double weight = 1 / unlikeness(problem_.types[type], problem_.types[seen]);
      sum += weight;
      for (size_t m = 0; m < measure::count; ++m)
        mean.measures[m] += weight / sum * (own.measures[m] - mean.measures[m]);
      for (size_t side = 0; side < 2; ++side)
        mean.settlements[side] += weight / sum * (own.settlements[side] - mean.settlements[side]);
    }
    expected_[s][type] = has_seen(s, type) ? seen_[s].at(type) : with_errors(rough_[s][type], mean);
  }
}

double Outlooks::of_span(const SpanUsage& span, size_t lower_type, size_t higher_type, bool at_worst) const {
  const size_t side = at_worst ? 1 : 0;
  const auto more = [&](size_t s, size_t type) {
    return of(s, type).settlements[side] - last_.second.settlements[s][side];
  };
  const double change = span.per_settlement * (more(span.lower, lower_type) - more(span.higher, higher_type));
  return at_worst ? span.at_worst + change : span.required + change / (1 - problem_.margin);
}

Usage Outlooks::of(const Layout& layout) const {
  Usage usage{.spans = spans()};
  for (size_t s = 0; s < layout.size(); ++s) usage.supports.push_back(of(s, layout[s]).measures);
  for (SpanUsage& span : usage.spans) {
    const SpanUsage was = span;
    span.required = of_span(was, layout[span.lower], layout[span.higher], false);
    span.at_worst = of_span(was, layout[span.lower], layout[span.higher], true);
  }
  return usage;
}

}  // namespace kiso
