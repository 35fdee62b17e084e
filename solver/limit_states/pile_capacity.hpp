#pragma once

// What the ground can give one pile, and what it can drag on it. Depths are below the pile's head.

#include <algorithm>
#include <cmath>

#include "kiso/code.hpp"

namespace kiso {

class Scenario;

/// A tip that punches into weaker ground below, as a square of its own diameter.
struct Punching {
  double base = 0;   ///< A force.
  double depth = 0;  ///< Of that ground, below the tip.
  size_t layer = 0;
};

struct Drag {
  double neutral_depth = 0, force = 0;
};

struct PileCapacity {
  PileResistance whole;
  double counted_from = 0;     ///< The code leaves out the friction above this.
  std::optional<double> plug;  ///< What an open tube's ring and the friction inside it bear.
  std::optional<Punching> punching;
  double weight = 0;                  ///< Its own, less the water's, if the code counts it.
  double liquefied_to = 0;            ///< The bottom of the deepest ground along it that liquefies.
  std::optional<double> settling_to;  ///< That of the deepest soft clay that settles past it.
  std::optional<Drag> drag;           ///< Of that clay.
  bool tip_is_known = true;           ///< False if it stands below the log.
  Message lacks;                      ///< What its resistance still needs.

  double tip() const { return std::min(whole.tip(), plug.value_or(HUGE_VAL)); }
  double shaft(double from = 0) const { return whole.friction(std::max(from, counted_from), HUGE_VAL); }
  /// The design resistance with the friction below a depth: the lesser of its own and of that against punching.
  double pushed(const PileFactors& factors, double from = 0) const;
  bool punches(const PileFactors& factors, double from = 0) const;
  double pulled(const PileFactors& factors, double from = 0) const {
    return shaft(from) / factors.pull_out + weight;
  }
};

/// Throws MissingData.
PileCapacity capacity_of(const Scenario& scenario, const Pile& pile);

/// As PileCapacity::liquefied_to. Ground within a diameter below the tip counts.
double liquefied_along(const Scenario& scenario, const Pile& pile);

bool is_steel(const Pile& pile);

}  // namespace kiso
