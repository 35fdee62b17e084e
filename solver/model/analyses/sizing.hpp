#pragma once

// The optimise analysis where it lays out the supports itself, and what that shares with the other kind.

#include "kiso/sizing.hpp"
#include "model/analyses/analysis.hpp"

namespace kiso {

Task read_sizing(const Field& model, Method method);

/// Refuses what is not one of the four usual limits, in the model or in a load case.
void check_usual_limits(const Field& model);
/// The piles, the cost and the course of the search.
void add_search_results(Results& results, const Foundation& foundation, double cost,
                        const std::vector<DesignStep>& history, bool interrupted);

}  // namespace kiso
