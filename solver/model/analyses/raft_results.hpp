#pragma once

#include "kiso/raft.hpp"
#include "model/analyses/analysis.hpp"
#include "model/readers/raft_reader.hpp"

namespace kiso {

/// A raft's single values, each with its place. They need no nodes.
void add_raft_values(Results& results, const RaftModel& model, const RaftResult& raft);
/// Those of its piles alone.
void add_pile_values(Results& results, const std::vector<Pile>& piles, const std::vector<PileResult>& found);

/// "in pile 3 at x = 6 m, y = 12 m, 4 m down"
Message in_pile(const std::vector<Pile>& piles, size_t index, double depth);

/// Makes a raft's extremes the worst of its states. Its smallest values change only if they are under `below`.
void keep_worst_of_raft(Results& results, double below = HUGE_VAL);

/// A raft's values, tables, charts and spring file.
void add_raft(Results& results, const RaftModel& model, const RaftResult& raft);

/// What add_raft gives, but for the layers.
Glossary raft_glossary();

/// A grillage has twice as many beams on the finer grid, so each is half as stiff.
inline const FinerMesh raft_refinement{{"raft*.spacing", "raft*.beam_ei", "raft*.beam_gj"},
                                       {"mesh.spacing", "mesh.depth_spacing"}};

}  // namespace kiso
