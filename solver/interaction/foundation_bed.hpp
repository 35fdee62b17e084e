#pragma once

// The whole foundation on springs that do not interact. The ground ties its supports together in `balance`. What
// ties them above the ground belongs here, since every solution of the bed is in equilibrium.

#include "interaction/ground_response.hpp"
#include "interaction/spring_bed.hpp"

namespace kiso {

/// How one support stands, and the linear problem that this solves.
struct SupportBalance {
  BedSolution solution;
  std::vector<SpringState> states;
  double scale = 1;  ///< Below 1 if the raft is so stiff that less changes nothing, and rounding would.
  SlipLines slip;    ///< The tangents that the solution lies on.
};

/// A solution for each support.
using Solutions = std::vector<BedSolution>;

Vector forces_of(const Solutions& solutions);

/// Springs for the patches that stand in well for the ground at the wavelengths that the raft's bending cannot
/// resist. `local` is GroundResponse::local_flexibility.
Vector patch_compliances(const MeshedSupport& support, double local);

/// The factor on the raft's stiffness: see SupportBalance::scale.
double stiffness_scale(const MeshedSupport& support, const Vector& compliances);

class FoundationBed {
 public:
  /// The foundation and the ground must outlive it.
  FoundationBed(const MeshedFoundation& foundation, const GroundResponse& ground,
                const std::vector<SupportBalance>& about);

  /// Makes one support's springs again, after their states or the ground have changed.
  void renew(size_t support, const SupportBalance& about);

  /// As SpringBed's, with a shift for every interface spring of the foundation.
  Solutions solve(const Vector& shift) const;
  Solutions respond(const Vector& shift, const PerSupport& nodal = {}) const;

  const SpringBed& operator[](size_t support) const { return *beds_[support]; }

 private:
  const MeshedFoundation& foundation_;
  const GroundResponse& ground_;
  std::vector<std::unique_ptr<SpringBed>> beds_;
};

}  // namespace kiso
