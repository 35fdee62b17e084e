#pragma once

// Several rafts in one ground. docs/methods/several-rafts.md has the method.

#include "kiso/raft.hpp"

namespace kiso {

/// As solve_rafts.
std::vector<LoadCaseResult> solve_several(const RaftGroup& group, const std::vector<std::vector<Loading>>& cases,
                                          const RaftOptions& options);

/// Solves one further load case. Without a solution it fails by itself, but what does not converge is thrown.
LoadCaseResult or_its_failure(const std::function<LoadCaseResult()>& solve);

/// What stresses the clay besides the rafts and their own pits: the neighbours, and an excavation with its own
/// plan.
std::vector<AreaLoad> loads_beside(const RaftGroup& group);

}  // namespace kiso
