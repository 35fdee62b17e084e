#pragma once

#include "interaction/spring_bed.hpp"

namespace kiso {

/// A solution as an engineer reads it. `scale` is the factor that the raft's stiffness was solved with.
RaftResult summarise(const MeshedSupport& support, const BedSolution& solution, double scale);

/// The slopes along x and y of the plane that fits the patches' settlements best.
Point best_tilt(const RaftGrid& grid, const Vector& unknowns);

/// Where the extreme settlements are looked for: each patch's node, or its centroid if the node is off the raft;
/// then the plan's corners and the columns.
std::vector<Point> settlement_places(const RaftGrid& grid, const RaftModel& model);

}  // namespace kiso
