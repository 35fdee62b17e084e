#pragma once

// Finding the forces at which foundation and ground move together, with every interface spring within its bounds.
// docs/methods/contact-and-slip.md has the equations.

#include "interaction/spring_bed.hpp"
#include "numerics/iteration.hpp"

namespace kiso {

struct Balance {
  BedSolution solution;
  std::vector<SpringState> states;
  double scale = 1;  ///< Below 1 if the raft is so stiff that less changes nothing, and rounding would.
  Convergence convergence;
  SlipLines slip;  ///< The tangents that the solution lies on.
};

/// Moves interface springs between being elastic and being held at a bound, until none is on the wrong
/// side.
class ActiveSet {
 public:
  /// `gaps` are by how much the raft moves each interface spring beyond what its force accounts for; gaps smaller
  /// than `slack` count as none. Returns whether any state changed. Throws NoSolution if that has gone on too long.
  bool update(const std::vector<InterfaceSpring>& springs, const Vector& forces, const Vector& gaps, double slack,
              std::vector<SpringState>& states);

 private:
  size_t fewest_ = -1;
  int stalled_ = 0;
  int rounds_ = 0;
};

/// Every interface spring elastic, but for those that can carry nothing.
std::vector<SpringState> initial_states(const Foundation& foundation);

/// Springs for the patches that stand in well for the ground at the wavelengths that the raft's bending cannot
/// resist.
Vector patch_compliances(const Foundation& foundation, const GroundResponse& ground);

/// The factor on the raft's stiffness: see Balance::scale.
double stiffness_scale(const Foundation& foundation, const Vector& compliances);

/// With every interaction that the ground has. Starts from `start` if that is of this foundation.
Balance balance(const Foundation& foundation, GroundResponse& ground, Balance start = {},
                double final_tolerance = 1e-9);

/// The transposed linear problem about a balance, under loads on the grid's unknowns and settlements imposed at the
/// interface springs.
BedSolution adjoint(const Foundation& foundation, const DepthInfluence& ground, const SpringBed& bed,
                    const Balance& about, const Vector& nodal, const Vector& imposed, double tolerance);

/// The thesis's iteration (Fig. 2.2.1-3): each patch's spring is its last force over the ground's last
/// settlement.
Balance iterate_springs(const Foundation& foundation, GroundResponse& ground);

[[noreturn]] void throw_unsupported();

}  // namespace kiso
