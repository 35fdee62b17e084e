#pragma once

// Formulas with their numbers put in, for a checker to repeat.

#include "kiso/bearing.hpp"

namespace kiso {

/// The governing mode, from its strength to the ultimate pressure.
void add_working(std::vector<Message>& lines, const BearingResult& found);

/// The tip, unless it is pulled, and the friction layer by layer.
void add_working(std::vector<Message>& lines, const PileResistance& pile, bool pulled);

}  // namespace kiso
