#pragma once

#include "kiso/ground.hpp"

namespace kiso {

/// Throws InputError for a load that is not finite or has no area.
void check(const Loads& loads);
double total_force(const Loads& loads);
/// The box around every load.
Rectangle bounds(const Loads& loads);

/// Loaded rectangles that touch or overlap, with the columns that stand on them: one building or one footing.
struct Footprint {
  Loads loads;
  AreaLoad uniform;  ///< The same force on the same area, spread evenly over a rectangle shaped like their box.
};

/// The heaviest first. Throws InputError for a column on none of them, which has no pressure to set a strain by.
std::vector<Footprint> footprints(const Loads& loads);

}  // namespace kiso
