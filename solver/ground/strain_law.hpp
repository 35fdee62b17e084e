#pragma once

#include "ground/profile.hpp"
#include "numerics/iteration.hpp"

namespace kiso {

/// The thesis's iteration (Fig. 2.1.1-5): softens each state until its modulus agrees with the strain that the
/// loads cause under the centre and the corners of `zone` (Eq. 2.1.1-10).
Convergence soften_by_steinbrenner(std::vector<LayerState>& states, const Profile& profile, const Loads& loads,
                                   const Rectangle& zone, std::optional<double> strain_factor);

/// Brings moduli and the strains that they cause into agreement, where each strain depends on every modulus.
class StrainIteration {
 public:
  /// `unsoftened` are the moduli before loading. The iteration ends when none changes by more than `tolerance`.
  StrainIteration(Vector unsoftened, double tolerance)
      : unsoftened_(std::move(unsoftened)), tolerance_(tolerance) {}

  /// Given the strains under `moduli`, returns true if the two agree, and otherwise changes the moduli.
  /// Throws NoSolution if that has gone on too long.
  bool agree(Vector& moduli, const Vector& strains);
  const Convergence& convergence() const { return convergence_; }

 private:
  Vector unsoftened_;
  double tolerance_;
  Accelerator accelerator_{4};
  Convergence convergence_;
};

Vector moduli_of(const Profile& profile);
Profile with_moduli(Profile profile, const Vector& moduli);

void record(std::vector<LayerState>& states, const Vector& moduli, const Vector& strains);

}  // namespace kiso
