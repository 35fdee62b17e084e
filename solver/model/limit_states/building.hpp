#pragma once

// A building as the limit states see it, whichever analysis solved it.

#include "model/limit_states/judge.hpp"
#include "model/readers/raft_reader.hpp"

namespace kiso {

/// `solved` has a result for each situation, or for none; one without supports has not been solved.
WholeFoundation foundation_of(const ReadBuilding& building, const std::vector<SituationResult>& solved = {});

/// Every limit state. `results` have the largest settlement and distortion of all the situations.
std::vector<LimitState> judge_building(const ReadBuilding& building, const std::vector<SituationResult>& solved,
                                       const Results& results);

}  // namespace kiso
