#pragma once

// What the ground can bear under one footing, and what resists its sliding. docs/methods/resistance.md has the
// equations.

#include <memory>

#include "limit_states/bearing_formulas.hpp"
#include "limit_states/strata.hpp"

namespace kiso {

/// Any plan stands as the rectangle of its own area and perimeter, so that a frame of strips is as narrow as a
/// strip.
struct FootingShape {
  double area = 0, length = 0;
  Point middle;  ///< Of its box, about which moments are taken.
  Point centroid;
  Point along;                                 ///< Its longer principal axis.
  double extent_along = 0, extent_across = 0;  ///< √(12 I / A)
  std::shared_ptr<const Region> plan;          ///< Unless it is a rectangle.
};
FootingShape shape_of(const Region& plan);
FootingShape shape_of(const Rectangle& plan);

struct Footing {
  FootingShape shape;
  double depth = 0;  ///< Of its base, below the ground surface.
  double dug = 0;    ///< The effective overburden that is missing beside it.
};

/// Meyerhof's effective area, with the load on it.
struct EffectiveFooting {
  double width = 0, length = 0;
  Inclination load;
  /// Along the worse axis: the eccentricity, and half the plan's extent.
  double eccentricity = 0, half_extent = 0;

  double area() const { return width * length; }
  bool overturns() const { return eccentricity > (1 - 1e-9) * half_extent; }
};
EffectiveFooting effective_footing(const FootingShape& shape, const BearingLoad& load);

/// Takes a mode without its words, and the strength that it has.
using ModeTaker = std::function<void(const BearingMode&, const Strength&)>;

/// Failure in each stratum below a footing that does not overturn, from the top down. Returns what a stratum within
/// twice its width lacks, if any does.
Message each_mode(const Strata& strata, Doubts doubts, const Footing& footing, const EffectiveFooting& effective,
                  const BearingOptions& options, const ModeTaker& take);

struct SlidingRules {
  BearingOptions strength;
  bool critical_state = false, precast = false;
};

struct BaseFriction {
  double resistance = HUGE_VAL;
  double strength = 0;  ///< The friction coefficient, or the undrained strength.
  Strength of_ground;
  size_t layer = 0;
  bool undrained = false;
  double below = 0, area = 0;  ///< The depth and the area of a clay below the base, if it slides on that.
};

/// Under a base at this depth, with an effective area and an effective load. Throws MissingData.
BaseFriction base_friction(const Strata& strata, Doubts doubts, double depth, const EffectiveFooting& footing,
                           double load, const SlidingRules& rules);

}  // namespace kiso
