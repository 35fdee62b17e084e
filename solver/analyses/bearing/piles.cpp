#include <algorithm>
#include <numbers>

#include "kiso/bearing.hpp"
#include "numerics/require.hpp"
#include "pile/broms.hpp"
#include "pile/resistance.hpp"

namespace kiso {

double PileResistance::friction(double top, double bottom) const {
  double sum = 0;
  for (const Length& length : lengths)
    sum += length.friction * perimeter * std::max(std::min(length.bottom, bottom) - std::max(length.top, top), 0.0);
  return sum;
}

PileResistance pile_resistance(const Ground& ground, const Pile& pile, const PileRules& rules) {
  check(ground);
  check(ground, pile, 0);
  for (const double value : {rules.friction_per_blow, rules.max_blows, rules.adhesion, rules.max_cohesion,
                             rules.tip_per_blow, rules.max_tip, rules.diameters_above})
    require(non_negative(value), "the rules of a pile's resistance must be zero or more");
  PileResistance result{.perimeter = std::numbers::pi * pile.diameter,
                        .tip_area = gross_area(pile.diameter),
                        .tip_pressure = tip_pressure(ground, pile, rules)};
  for (const auto& [layer, top, bottom] : layers_between(ground, 0, pile.length))
    result.lengths.push_back({top, bottom, unit_friction(ground, layer, rules)});
  return result;
}

double horizontal_resistance(const Ground& ground, const Pile& pile, double moment_capacity,
                             const std::vector<Point>& lost) {
  check(ground);
  check(ground, pile, 0);
  require(positive(moment_capacity), "a pile's moment_capacity must be above zero");
  return broms_resistance(ground, pile, moment_capacity, lost);
}

}  // namespace kiso
