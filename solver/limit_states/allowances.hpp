#pragma once

// What the limit states will allow, for an optimiser that must know it before it has chosen the piles.

#include "kiso/limit_states.hpp"

namespace kiso {

/// From the most careful down. A design that keeps to one leaves less open than with the next.
enum class Care {
  all_doubts,     ///< All that is unknown is at its worst.
  ground_doubts,  ///< But for the earthquake, the water and the ground below the log.
  known_ground,   ///< All is at its best, but a pile must end in logged ground, below any that liquefies.
  none,
};

/// As allowed_resistances, with Limits::resistance_alone for a cap in contact. What lacks data has no limit.
std::vector<Limits> allowances(const Building& building, const Requirements& requirements, Care care);

}  // namespace kiso
