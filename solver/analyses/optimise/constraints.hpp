#pragma once

// The quantities that the limits bound, one place at a time. Each is linear in a solution.

#include "analyses/optimise/space.hpp"
#include "interaction/foundation_bed.hpp"

namespace kiso {

struct Constraint {
  Limited what = Limited::settlement;
  Point at;
  std::vector<UnknownWeight> on_unknowns;
  size_t support = 0;
  size_t first_spring = 0, end_spring = 0;  ///< It adds up the forces of these, among that support's,
  double per_force = 0;                     ///< times this.
  std::optional<size_t> pile;               ///< Among all the foundation's.
  double offset = 0;                        ///< A slope's offset is the tilt, which is taken to stay as it is.

  double read(const Solutions& solutions) const;
};

/// One at every node, pair of nodes, span or pile, signed so that it reads above zero in this solution.
std::vector<Constraint> constraints_for(const MeshedFoundation& foundation, const Solutions& solutions,
                                        Limited what);

}  // namespace kiso
