#pragma once

// The limits of a pile's friction and of the pressure under its tip. docs/methods/resistance.md has the rules.

#include "kiso/bearing.hpp"

namespace kiso {

/// The ground between two depths below a pile's head, with its values at the middle.
struct PileSoil {
  size_t layer = 0;  ///< Its index in Ground::layers.
  double top = 0, bottom = 0;
  std::optional<Soil> soil;
  bool rock = false;
  std::optional<double> n_value, qu, friction_angle, beta;
  std::optional<double> stress;  ///< Effective, counted from the foundation level. Only some rules need it.

  bool needs_stress() const { return beta || (!n_value && soil != Soil::clay && friction_angle > 0.0); }
};

/// What lies between two depths below the head, from the top down.
using SoilsBetween = std::function<std::vector<PileSoil>(double top, double bottom)>;

/// The layers' own values.
SoilsBetween soils_of(const Ground& ground);

/// The rules with a proprietary pile's coefficients put in.
PileRules with_own_coefficients(PileRules rules, const Pile& pile);

/// These throw MissingData, naming a layer of `ground`.
double unit_friction(const Ground& ground, const PileSoil& soil, const PileRules& rules);
/// For a tip at this depth. One on a boundary stands on the layer below.
double tip_pressure(const Ground& ground, const SoilsBetween& soils, double depth, double diameter,
                    const PileRules& rules);
PileResistance resistance_in(const Ground& ground, const SoilsBetween& soils, const Pile& pile,
                             const PileRules& rules);

/// The pressure that rock of this qu bears, under a footing or a tip.
double rock_pressure(double qu);

}  // namespace kiso
