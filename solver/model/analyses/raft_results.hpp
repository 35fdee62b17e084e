#pragma once

#include "kiso/raft.hpp"
#include "model/results/results.hpp"

namespace kiso {

/// A raft's values, tables, charts and spring file.
void add_raft(Results& results, const RaftModel& model, const RaftResult& raft);

}  // namespace kiso
