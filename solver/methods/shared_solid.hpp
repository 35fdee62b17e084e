#pragma once

// One solid of bricks under several rafts and their neighbours.

#include "fem/coupled_solid.hpp"
#include "interaction/foundation.hpp"

namespace kiso {

class SharedSolid {
 public:
  /// `profile` has the moduli that loading starts from. Throws MeshTooLarge.
  SharedSolid(const std::vector<const Foundation*>& foundations, const Profile& profile, const Loads& neighbours,
              const FemOptions& options);

  /// The settlement of the interface springs of one raft after another, under their forces. `change` says how far
  /// the moduli have then moved towards the strain law, and is 0 once they agree with it.
  Vector settle_and_soften(const Vector& forces, double& change) {
    return ground_.displace_and_soften(forces, neighbours_, change);
  }
  /// Sets each state's strain and modulus to its mean under a plan.
  void record(std::vector<LayerState>& states, const Rectangle& plan) const {
    ground_.solid().record(states, ground_.displacements(), plan);
  }
  FemSummary summary() const { return ground_.solid().summary(ground_.displacements(), ground_.loads()); }

 private:
  CoupledSolid ground_;
  Vector neighbours_;  ///< Their nodal loads.
};

}  // namespace kiso
