#pragma once

#include "ground/profile.hpp"
#include "numerics/iteration.hpp"

namespace kiso {

/// The shear strain at which a layer has half its modulus (Eq. 4.1-4). Throws InputError if it has no soil.
double reference_strain(const Ground& ground, size_t layer);

/// The shear strength before loading, and what each kPa of mean stress adds to it.
struct ShearStrength {
  double at_rest = 0, gain = 0;
};
/// At a depth below the ground surface. It is infinite where a strength or a weight is not known.
ShearStrength shear_strength(const Ground& ground, size_t layer, double depth);

/// The thesis's iteration (Fig. 2.1.1-5): softens each state until its modulus agrees with the strain that the
/// loads cause under the centre and the corners of `zone` (Eq. 2.1.1-10).
Convergence soften_by_steinbrenner(std::vector<LayerState>& states, const Profile& profile, const Loads& loads,
                                   const Rectangle& zone, std::optional<double> strain_factor);

/// Brings the moduli of whole strata into agreement with the strains that they cause under a loaded area.
///
/// Only the ground under that area softens, while a stratum's modulus holds far beyond it. The part of the strain
/// that squeezes ground sideways meets the unsoftened ground around, and takes the mean of the two moduli. That
/// part grows with Poisson's ratio and with the mean depth of the compression. docs/methods/strain-law.md has the
/// rule.
class StrainIteration {
 public:
  /// `profile` has the moduli before loading. The iteration ends when none changes by more than `tolerance`.
  StrainIteration(Profile profile, const Rectangle& loaded, double tolerance, double strain_scale)
      : profile_(std::move(profile)),
        strain_scale_(strain_scale),
        radius_(loaded.area() / (2 * (loaded.width() + loaded.length()))),
        tolerance_(tolerance) {}

  /// Given the strains under `moduli`, returns true if the two agree, and otherwise changes the moduli.
  /// Throws NoSolution if that has gone on too long.
  bool agree(Vector& moduli, const Vector& strains);
  void start_again(double tolerance) {
    tolerance_ = tolerance;
    anderson_ = AndersonAcceleration(4);
    convergence_ = {};
  }
  const Convergence& convergence() const { return convergence_; }

 private:
  /// The mean depth of the strata, weighted by their compression.
  double seat_depth(const Vector& strains) const;

  Profile profile_;
  double strain_scale_;
  double radius_;  ///< The loaded area over its perimeter.
  double tolerance_;
  AndersonAcceleration anderson_{4};
  Convergence convergence_;
};

Vector moduli_of(const Profile& profile);
Profile with_moduli(Profile profile, const Vector& moduli);

void record(std::vector<LayerState>& states, const Vector& moduli, const Vector& strains);

}  // namespace kiso
