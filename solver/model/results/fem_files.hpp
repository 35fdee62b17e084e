#pragma once

// A solved solid as files for other programs.

#include "kiso/fem.hpp"

namespace kiso {

/// Legacy VTK, with z upward.
std::string to_vtk(const FemField& field);
/// A CalculiX deck that prints the settlements of the ground's top.
std::string to_calculix(const FemField& field);

}  // namespace kiso
