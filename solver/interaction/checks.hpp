#pragma once

#include "interaction/foundation.hpp"

namespace kiso {

/// Throws InputError unless it has supports, and situations with a loading for each.
void check(const Building& building);

/// Throws InputError, naming the pile, load or layer, unless the model can be solved by the method.
/// Returns warnings. Its cost does not grow with the grid, and it refuses a model past the size limits.
std::vector<Message> check(const RaftModel& model, const RaftGrid& grid, Method method);

/// Throws NoSolution if statics alone shows that the foundation overturns or plunges.
void check_statics(const MeshedSupport& support);

/// The same for each support.
void check_statics(const MeshedFoundation& foundation);

/// The part of `check` that concerns the loads.
void check_loads(const RaftModel& model, const Rectangle& box, std::vector<Message>& warnings);

}  // namespace kiso
