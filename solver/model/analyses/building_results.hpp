#pragma once

// Solving rafts under all their load cases, and naming the results.

#include "model/analyses/analysis.hpp"
#include "model/analyses/raft_states.hpp"

namespace kiso {

/// Adds what add_raft gives, the load cases, the rafts, the columns and the limit states. Returns the result under
/// the lasting loads.
RaftResult add_building(Results& results, const Building& building, const RaftOptions& options);
/// What that gives besides add_raft.
Glossary building_glossary();

}  // namespace kiso
