#include <algorithm>
#include <numbers>

#include "ground/strength.hpp"
#include "kiso/bearing.hpp"
#include "numerics/require.hpp"
#include "pile/resistance.hpp"

namespace kiso {
namespace {

/// Clay this many diameters below the cap gives way upward, and resists nothing (Broms).
constexpr double gapping_diameters = 1.5;
constexpr double steps_per_diameter = 20;

/// Broms's ultimate pressure on a pile: 9 cu in clay, and three times the passive pressure in sand.
double ultimate_pressure(const Ground& ground, double diameter, double depth) {
  const double level = ground.foundation_depth;
  double least = HUGE_VAL;
  for (const Strength& strength : strengths(ground, layer_at(ground, level + depth))) {
    const double passive = std::pow(std::tan(radians(45 + strength.friction_angle / 2)), 2);
    least = std::min(least,
                     !strength.undrained()
                         ? 3 * passive * (effective_stress(ground, level + depth) - effective_stress(ground, level))
                     : depth > gapping_diameters * diameter ? 9 * strength.cohesion
                                                            : 0);
  }
  return std::max(least, 0.0);
}

}  // namespace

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
  double top = 0;
  for (const auto& [layer, length] : layers_between(ground, 0, pile.length))
    top =
        result.lengths.emplace_back(PileResistance::Length{top, top + length, unit_friction(ground, layer, rules)})
            .bottom;
  return result;
}

// The pile yields where its shear is zero, at the depth where the pressure above has the moment ∫ p d z dz = M
// about the head. The cap's restraint would add a second hinge, which is left out.
double horizontal_resistance(const Ground& ground, const Pile& pile, double moment_capacity,
                             const std::vector<Point>& lost) {
  check(ground);
  check(ground, pile, 0);
  require(positive(moment_capacity), "a pile's moment_capacity must be above zero");
  const int steps = static_cast<int>(std::min(std::ceil(steps_per_diameter * pile.length / pile.diameter), 1e4));
  double force = 0, moment = 0;
  for (int i = 0; i < steps; ++i) {
    const double depth = pile.length * (i + 0.5) / steps;
    if (std::ranges::any_of(lost, [&](Point range) { return depth >= range.x && depth <= range.y; })) continue;
    const double more = ultimate_pressure(ground, pile.diameter, depth) * pile.diameter * pile.length / steps;
    if (moment + more * depth >= moment_capacity) return force + (moment_capacity - moment) / depth;
    force += more;
    moment += more * depth;
  }
  return force;
}

}  // namespace kiso
