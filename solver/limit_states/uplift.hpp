#pragma once

#include "limit_states/tally.hpp"

namespace kiso {

/// Water under a clay lifts it with all that stands on it: the ground down from the depth `level`, and a foundation
/// whose weight is this pressure. Without one, the pit is open. Throws MissingData.
Finding blown_out(const Ground& ground, const Code& code, double level, std::optional<double> weight);

}  // namespace kiso
