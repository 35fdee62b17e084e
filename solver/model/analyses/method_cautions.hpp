#pragma once

// Results that are known to be far from what the finite elements, or a finer grid, would give.

#include "kiso/building.hpp"
#include "model/results/results.hpp"

namespace kiso {

/// Remarks if the method is an approximation that is known to be far off on this ground, under loads on this plan.
void remark_on_method(Results& results, Method method, const Ground& ground, const Rectangle& plan, bool piles);

/// The same for a building.
void remark_on_method(Results& results, Method method, const Building& building);

/// Remarks on each of a raft's extremes that grows without bound, or nearly so, as its grid is refined.
void remark_on_grid(Results& results, const RaftModel& model, const RaftResult& raft);

}  // namespace kiso
