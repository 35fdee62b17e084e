#pragma once

// The sizes of a foundation's supports and piles, for its schedule.

#include "model/analyses/analysis.hpp"
#include "model/readers/raft_reader.hpp"

namespace kiso {

/// Supports that are built alike are of one type, and the largest is the first.
void add_sizes(Results& results, const ReadBuilding& building);
Glossary size_glossary();

}  // namespace kiso
