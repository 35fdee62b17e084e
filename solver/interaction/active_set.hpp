#pragma once

#include "interaction/spring_bed.hpp"

namespace kiso {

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
std::vector<SpringState> initial_states(const MeshedSupport& support);

}  // namespace kiso
