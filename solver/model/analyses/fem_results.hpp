#pragma once

#include "model/analyses/analysis.hpp"

namespace kiso {

FemOptions for_run(FemOptions mesh, const SolveOptions& options);

/// `unknowns`, and the attachments ground.vtk and calculix.inp if the field was kept. Nothing for other methods.
void add_fem(Results& results, const FemSummary& fem);

/// What add_fem gives.
Glossary fem_glossary();

/// What an analysis gives when it solves its raft again by finite elements.
Glossary fem_comparison_glossary();

inline const Correction fem_iteration_correction{
    2,
    {"*"},
    "The finite elements' iteration of the strain law, and their mesh for it, have changed.",
    {"ground.stiffness=strain*"},
    "fem"};

}  // namespace kiso
