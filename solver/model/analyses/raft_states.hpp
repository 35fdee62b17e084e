#pragma once

// Rafts as the limit states see them.

#include "model/limit_states/judge.hpp"
#include "model/readers/building.hpp"

namespace kiso {

/// The rafts and their load cases, without the forces in any piles.
WholeFoundation foundation_of(const Building& building);
/// For an analysis that has solved one raft in its own way: it and its piles, without any load cases.
WholeFoundation foundation_of(const NamedRaftModel& model, const Requirements& wanted, const Results& results);

/// Sets the largest settlement and distortion.
void take_movements(WholeFoundation& foundation, const Results& results);
/// Sets how light the lightest part of each raft is, where water presses on it.
void find_light_parts(WholeFoundation& foundation, const Building& building,
                      const std::vector<RaftResult>& lasting);
std::vector<double> head_forces(const RaftResult& raft);

}  // namespace kiso
