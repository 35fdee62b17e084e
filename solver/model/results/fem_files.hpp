#pragma once

// The [mesh] table, and a solved solid as files for other programs.

#include "model/model.hpp"

namespace kiso {

/// The model's [mesh], if it has one.
FemOptions read_mesh(const Field& model);
FemOptions for_run(FemOptions mesh, const SolveOptions& options);

/// `unknowns`, and the attachments ground.vtk and calculix.inp if the field was kept. Nothing for other methods.
void add_fem(Results& results, const FemSummary& fem);

/// Legacy VTK, with z upward.
std::string to_vtk(const FemField& field);
/// A CalculiX deck that prints the settlements of the ground's top.
std::string to_calculix(const FemField& field);

}  // namespace kiso
