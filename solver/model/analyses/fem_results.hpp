#pragma once

#include "model/analyses/analysis.hpp"
#include "model/readers/raft_reader.hpp"

namespace kiso {

FemOptions for_run(FemOptions mesh, const SolveOptions& options);
/// The same for a building. A solid under several supports is not written for other programs.
RaftOptions for_run(const ReadBuilding& building, const SolveOptions& options);

/// `unknowns`, and the attachments ground.vtk and calculix.inp if the field was kept. Nothing for other methods.
void add_fem(Results& results, const FemSummary& fem);

/// What add_fem gives.
Glossary fem_glossary();

/// What an analysis gives when it solves its raft again by finite elements.
Glossary fem_comparison_glossary();

}  // namespace kiso
