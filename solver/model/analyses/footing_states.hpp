#pragma once

// The limit states of foundations that are not rafts.

#include "model/limit_states/judge.hpp"
#include "model/readers/footing_reader.hpp"

namespace kiso {

/// The horizontal force is a variable load, and the vertical one is permanent.
std::vector<LimitState> judge_footing(const ReadGround& ground, const Requirements& wanted,
                                      const ReadFooting& footing);

/// Each pressure is taken as a footing. `consolidation` is as in WholeFoundation.
std::vector<LimitState> judge_loads(const ReadGround& ground, const Requirements& wanted, const Loads& loads,
                                    double settlement, std::optional<double> consolidation = {});

}  // namespace kiso
