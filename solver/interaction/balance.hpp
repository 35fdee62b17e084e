#pragma once

// Finding the forces at which foundation and ground move together, with every link within its bounds.

#include "interaction/spring_bed.hpp"
#include "numerics/iteration.hpp"

namespace kiso {

struct Balance {
  BedSolution solution;
  std::vector<LinkState> states;
  double scale = 1;  ///< Below 1 if the raft is so stiff that less changes nothing, and rounding would.
  Convergence convergence;
};

/// Moves links between following their spring and being held at a bound, until none is on the wrong side.
class ActiveSet {
 public:
  /// `gaps` are by how much the raft moves each link beyond what its force accounts for; gaps smaller than `slack`
  /// count as none. Returns whether any state changed. Throws NoSolution if that has gone on too long.
  bool update(const std::vector<Link>& links, const Vector& forces, const Vector& gaps, double slack,
              std::vector<LinkState>& states);

 private:
  size_t fewest_ = -1;
  int stalled_ = 0;
  int rounds_ = 0;
};

/// Every link elastic, but for those that can carry nothing.
std::vector<LinkState> initial_states(const Foundation& foundation);

/// Springs for the bearings that stand in well for the ground at the wavelengths that the raft's bending cannot
/// resist.
Vector bearing_compliances(const Foundation& foundation, const GroundResponse& ground);

/// The factor on the raft's stiffness: see Balance::scale.
double stiffness_scale(const Foundation& foundation, const Vector& compliances);

/// With every interaction that the ground has. Starts from `start` if that is of this foundation.
Balance balance(const Foundation& foundation, GroundResponse& ground, Balance start = {},
                double final_tolerance = 1e-9);

/// The transposed linear problem at these states, under loads on the grid's unknowns and settlements imposed at the
/// links.
BedSolution adjoint(const Foundation& foundation, const SiteResponse& ground, const SpringBed& bed,
                    const std::vector<LinkState>& states, const Vector& nodal, const Vector& imposed,
                    double tolerance);

/// The thesis's iteration (Fig. 2.2.1-3): each bearing's spring is its last force over the ground's last
/// settlement.
Balance iterate_springs(const Foundation& foundation, GroundResponse& ground);

[[noreturn]] void throw_unsupported();

}  // namespace kiso
