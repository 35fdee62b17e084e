#pragma once

#include "io/field.hpp"
#include "kiso/ground.hpp"

namespace kiso {

/// What an analysis does with the ground, which decides what a layer must give.
enum class GroundUse {
  settlement,  ///< Moduli and Poisson's ratios; moduli from Vs earn a warning if they are used as linear.
  stiffness,   ///< The same, without the warning.
  strength,    ///< Neither.
};

Ground read_ground(const Field& table, GroundUse use = GroundUse::settlement);

}  // namespace kiso
