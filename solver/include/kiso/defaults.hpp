#pragma once

// What a model file gets for the keys that it leaves out. The defaults of the structs are older, and stay as they
// are, so that programs keep their numbers.

#include "kiso/raft.hpp"

namespace kiso {

struct Defaults {
  /// For a settlement, a raft, a building or stages: the finite elements on ground that is strain dependent or has
  /// blocks, and otherwise the exact layers.
  RaftOptions analysis;
  Shaft shaft = Shaft::nonlinear;
  bool confirm_by_fem = false;  ///< As DesignOptions::confirm_by_fem.
  double subgrade_factor = 0;   ///< As LateralLoad::subgrade_factor.
};

/// `moduli_from_vs` says that the moduli are those at small strain, although the ground is linear.
Defaults current_defaults(const Ground& ground, bool moduli_from_vs = false);

}  // namespace kiso
