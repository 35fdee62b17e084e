#pragma once

// Bending of the raft: the 12-term rectangular plate element of Adini, Clough and Melosh, or beams on the grid
// lines. A cell that the plan covers in part has that share of the stiffness.

#include "numerics/grid_cholesky.hpp"
#include "raft/grid.hpp"

namespace kiso {

/// Per metre of width, and infinite for a rigid raft. Throws InputError for a section that cannot be.
double bending_stiffness(const Raft& raft, const RaftGrid& grid);

/// Over the 12 unknowns of the cell at column i and row j. Not for a rigid raft.
Matrix cell_stiffness(const Raft& raft, const RaftGrid& grid, int i, int j);

/// The stiffness matrix, times `scale`. Not for a rigid raft.
GridMatrix stiffness_matrix(const Raft& raft, const RaftGrid& grid, double scale);

/// Sets the moments and shears of the result's nodes, which are in the order of the grid's patches, and their
/// extremes.
void find_section_forces(const Raft& raft, const RaftGrid& grid, double scale, const Vector& unknowns,
                         RaftResult& result);

}  // namespace kiso
