#pragma once

// The quantities that the limits bound, one place at a time. Each is linear in a solution.

#include "analyses/optimise/space.hpp"
#include "interaction/spring_bed.hpp"

namespace kiso {

struct Constraint {
  Limited what = Limited::settlement;
  Point at;
  std::vector<std::pair<size_t, double>> on_unknowns;
  size_t first_spring = 0, end_spring = 0;  ///< It adds up the forces of these,
  double per_force = 0;                     ///< times this.
  std::optional<size_t> pile;
  double offset = 0;  ///< A slope's offset is the tilt, which is taken to stay as it is.

  double read(const BedSolution& solution) const;
};

/// One at every node, pair of nodes or pile, signed so that it reads above zero in this solution.
std::vector<Constraint> constraints_for(const Foundation& foundation, const BedSolution& solution, Limited what);

}  // namespace kiso
