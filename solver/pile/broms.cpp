#include "pile/broms.hpp"

#include <algorithm>
#include <cmath>

#include "ground/strength.hpp"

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

// The pile yields where its shear is zero, at the depth where the pressure above has the moment ∫ p d z dz = M
// about the head. The cap's restraint would add a second hinge, which is left out.
double broms_resistance(const Ground& ground, const Pile& pile, double moment_capacity,
                        const std::vector<Point>& lost) {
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
