#include "validation/approval/coverage.hpp"

#include <algorithm>

#include "model/results/range_of_application.hpp"

namespace kiso {
namespace {

/// The measures in which more than the cases have asks less of a method. In the others it is less that does.
const Names easier_above{"pile_spacing", "modulus"};
/// Those that bear on the settlement alone. The limit states have their own tests of soft ground and slender piles.
const Names of_stiffness{"modulus", "pile_slenderness"};
/// No measured building has settled by so many times what was predicted.
constexpr double largest_error = 2;
/// A foundation below this share of the smallest case's size is a footing, and the tests of footings stand behind
/// its pressure.
constexpr double footing_share = 0.5;

bool is_footing(const DesignEvidence& evidence) {
  const auto size = std::ranges::find(evidence.range, "size", &CoveredMeasure::measure);
  return size != evidence.range.end() && size->cases && size->value < footing_share * (*size->cases)[0];
}

/// Why it cannot change the verdict. Empty if it could.
Message why_harmless(const CoveredMeasure& one, const Review& review, const DesignEvidence& evidence) {
  if (!evidence.has_exact_solutions || !one.cases) return {};
  const bool is_above = one.value > (*one.cases)[1],
             is_of_stiffness = std::ranges::count(of_stiffness, one.measure) > 0;
  if (is_above == (std::ranges::count(easier_above, one.measure) > 0) || (is_of_stiffness && !review.softens))
    return say("Exact solutions cover the method there.");
  if (one.measure == "pressure" && is_footing(evidence)) return say("The load tests of footings cover it.");
  const auto holds_anyway = [](const JudgedLimit& limit) {
    return !limit.is_exceeded_by(limit.at_least ? limit.value() / largest_error : limit.value() * largest_error);
  };
  if (is_of_stiffness && std::ranges::all_of(review.limits, holds_anyway))
    return say("The limits would hold with results twice as large.");
  return {};
}

}  // namespace

Reason outside_the_cases(const CoveredMeasure& one, const Review& review, const DesignEvidence& evidence) {
  const Unit unit = unit_of_measure(one.measure);
  const auto number = [&](double value) {
    return rounded(convert(value, unit.stored, unit.shown).value_or(value), 3) +
           (unit.shown == "-" ? "" : " " + std::string(unit.shown));
  };
  const Message name = spoken(one.measure), harmless = why_harmless(one, review, evidence);
  const Message fact = one.cases ? say("The design's {0} is {1}, and the reference cases cover {2} to {3}.", name,
                                       number(one.value), number((*one.cases)[0]), number((*one.cases)[1]))
                                 : say("No reference case of this method has a {0}.", name);
  return {harmless.empty() ? Effect::open : Effect::note, "range:" + one.measure,
          fact + verbatim(" ") +
              (harmless.empty() ? say("Compare the method with a load test or a measured building of that kind, "
                                      "and accept this point.")
                                : harmless)};
}

}  // namespace kiso
