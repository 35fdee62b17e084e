#pragma once

// Finite-element ground under the horizontal forces of a raft and its piles.

#include "fem/coupled_solid.hpp"
#include "interaction/support.hpp"
#include "interaction/sway.hpp"

namespace kiso {

class FemSwayGround : public SwayGround {
 public:
  /// `axis` is 0 for a force along x, and 1 along y.
  FemSwayGround(const MeshedSupport& support, const Profile& profile, const std::vector<LateralBeam>& beams,
                size_t axis, const FemOptions& options);

  Vector base_shares() const override { return shares_; }
  Vector displace(const Vector& forces) const override { return ground_.respond(forces); }
  Vector offset() const override { return ground_.offset(); }
  double soften(const Vector& forces) override { return ground_.soften(forces); }
  FemSummary summary() const { return ground_.solid().summary(ground_.displacements(), ground_.loads()); }

 private:
  CoupledSolid ground_;
  Vector shares_;
};

}  // namespace kiso
