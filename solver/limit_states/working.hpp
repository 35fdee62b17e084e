#pragma once

// Formulas with their numbers put in, for a checker to repeat.

#include "limit_states/pile_capacity.hpp"

namespace kiso {

/// From a mode's strength to the ultimate pressure on an effective area of this size.
void add_working(std::vector<Message>& lines, const BearingMode& mode, double area);

/// The tip, unless it is pulled, and the friction below a depth, length by length.
void add_working(std::vector<Message>& lines, const PileCapacity& pile, bool pulled, double from = 0);

/// "N = 900 kN, against ...", for a pile that is pushed.
Message pushed_in_words(double force, const PileCapacity& pile, const PileFactors& factors, double from = 0);

}  // namespace kiso
