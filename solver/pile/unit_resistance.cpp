#include "pile/unit_resistance.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "messages/say.hpp"
#include "numerics/angles.hpp"
#include "pile/resistance.hpp"

namespace kiso {
namespace {

constexpr double one_atmosphere = 101, one_megapascal = 1000;
/// Rowe and Armitage: a rock's base bears 2.5 qu. Zhang and Einstein's lower bound is 3 √qu, in MPa.
constexpr double rock_base_over_qu = 2.5, rock_base_over_root = 3;
/// Horvath and Kenney: a socket's friction is 0.65 √(qu × one atmosphere).
constexpr double socket_factor = 0.65;
/// The ground within this depth below a tip is the ground that it stands on.
constexpr double right_below = 1e-6;

[[noreturn]] void lacks_strength(const Ground& ground, const PileSoil& soil) {
  throw MissingData(say("{} needs {} for the pile's resistance: add it", describe_layer(ground, soil.layer),
                        !soil.soil                ? say("a soil, with its n_value or qu,")
                        : soil.soil == Soil::clay ? say("a qu")
                                                  : say("an n_value")));
}

double stress_of(const Ground& ground, const PileSoil& soil) {
  if (!soil.stress)
    throw MissingData(say("{} and those above it need a unit_weight, for the pile's resistance",
                          describe_layer(ground, soil.layer)));
  return std::max(*soil.stress, 0.0);
}

/// In radians, for sand that has no N.
double angle_of(const Ground& ground, const PileSoil& soil, const PileRules& rules) {
  if (!soil.soil || rules.needs_blows || !(soil.friction_angle > 0.0)) lacks_strength(ground, soil);
  return radians(soil.friction_angle.value_or(0));
}

/// What has another measure of strength, and no N, counts as 0.
double mean_blows(const Ground& ground, const std::vector<PileSoil>& soils) {
  double sum = 0, total = 0;
  for (const PileSoil& soil : soils) {
    if (!soil.n_value && soil.soil != Soil::clay && !(soil.rock && soil.qu) && !(soil.friction_angle > 0.0))
      lacks_strength(ground, soil);
    sum += (soil.bottom - soil.top) * soil.n_value.value_or(0);
    total += soil.bottom - soil.top;
  }
  return total > 0 ? sum / total : 0;
}

}  // namespace

double rock_pressure(double qu) {
  return std::min(rock_base_over_qu * qu, rock_base_over_root * std::sqrt(qu * one_megapascal));
}

SoilsBetween soils_of(const Ground& ground) {
  return [&ground](double top, double bottom) {
    std::vector<PileSoil> soils;
    const double level = ground.foundation_depth;
    for (const LayerPart& part : layers_between(ground, top, bottom)) {
      const Layer& layer = ground.layers[part.layer];
      PileSoil& soil = soils.emplace_back(PileSoil{part.layer, part.top, part.bottom, layer.soil, layer.rock,
                                                   layer.n_value, layer.qu, layer.friction_angle, layer.beta});
      const double depth = level + part.middle();
      if (layer.qu && layer.strength_gradient > 0)
        soil.qu = *layer.qu + 2 * layer.strength_gradient * (depth - logged_layers(ground)[part.layer].top);
      if (soil.needs_stress() && has_weights_to(ground, depth))
        soil.stress = effective_stress(ground, depth) - effective_stress(ground, level);
    }
    return soils;
  };
}

PileRules with_own_coefficients(PileRules rules, const Pile& pile) {
  if (pile.tip_per_blow && rules.tip_per_blow > 0) rules.max_tip *= *pile.tip_per_blow / rules.tip_per_blow;
  rules.tip_per_blow = pile.tip_per_blow.value_or(rules.tip_per_blow);
  rules.friction_per_blow = pile.friction_per_blow.value_or(rules.friction_per_blow);
  rules.adhesion = pile.adhesion.value_or(rules.adhesion);
  return rules;
}

double unit_friction(const Ground& ground, const PileSoil& soil, const PileRules& rules) {
  const double most_in_sand = rules.friction_per_blow * rules.max_blows;
  if (soil.beta) return std::min(*soil.beta * stress_of(ground, soil), most_in_sand);
  if (soil.rock && soil.qu)
    return std::min({socket_factor * std::sqrt(one_atmosphere * *soil.qu), *soil.qu / 2,
                     rules.caps_rock ? most_in_sand : HUGE_VAL});
  if (soil.soil == Soil::clay) {
    if (!soil.qu) lacks_strength(ground, soil);
    return rules.adhesion * std::min(*soil.qu / 2, rules.max_cohesion);
  }
  if (soil.soil && soil.n_value) return rules.friction_per_blow * std::min(*soil.n_value, rules.max_blows);
  // Burland's β, with the earth pressure at rest.
  const double angle = angle_of(ground, soil, rules);
  return std::min((1 - std::sin(angle)) * std::tan(angle) * stress_of(ground, soil), most_in_sand);
}

double tip_pressure(const Ground& ground, const SoilsBetween& soils, double depth, double diameter,
                    const PileRules& rules) {
  std::vector<PileSoil> under = soils(depth + right_below / 2, depth + right_below);
  if (under.empty()) under = soils(depth - right_below, depth);  // it stands on the rigid base
  const PileSoil& soil = under.at(0);
  if (soil.rock && soil.qu) return std::min(rock_pressure(*soil.qu), rules.caps_rock ? rules.max_tip : HUGE_VAL);
  if (soil.soil == Soil::clay) {
    if (!soil.qu) lacks_strength(ground, soil);
    return std::min(rules.clay_tip * *soil.qu / 2, rules.max_tip);
  }
  if (soil.soil && soil.n_value) {
    const double top = std::max(depth - rules.diameters_above * diameter, 0.0);
    return std::min(rules.tip_per_blow * mean_blows(ground, soils(top, depth + diameter)), rules.max_tip);
  }
  const double angle = angle_of(ground, soil, rules);
  const double nq = std::exp(std::numbers::pi * std::tan(angle)) * passive_coefficient(angle);
  return std::min(nq * stress_of(ground, soil), rules.max_tip);
}

PileResistance resistance_in(const Ground& ground, const SoilsBetween& soils, const Pile& pile,
                             const PileRules& rules) {
  const PileRules own = with_own_coefficients(rules, pile);
  PileResistance result{.perimeter = std::numbers::pi * pile.diameter,
                        .tip_area = gross_area(pile.diameter),
                        .tip_pressure = tip_pressure(ground, soils, pile.length, pile.diameter, own)};
  for (const PileSoil& soil : soils(0, pile.length))
    result.lengths.push_back({soil.top, soil.bottom, unit_friction(ground, soil, own)});
  return result;
}

double PileResistance::friction(double top, double bottom) const {
  double sum = 0;
  for (const Length& length : lengths)
    sum += length.friction * perimeter * std::max(std::min(length.bottom, bottom) - std::max(length.top, top), 0.0);
  return sum;
}

}  // namespace kiso
