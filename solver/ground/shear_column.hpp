#pragma once

// The ground under a raft as a column of shear springs (Nakanishi 2010, §4.1 (3)). Each spring is a slice's share
// of Cerruti's displacement under an even horizontal load on a rectangle, as the mean of its centre and its edge.

#include "ground/profile.hpp"
#include "numerics/dense.hpp"

namespace kiso {

/// G × the displacement along x at a depth below the corner of a rectangle a × b, per unit shear stress along x on
/// it.
double cerruti_corner(double a, double b, double depth, double poisson);

class ShearColumn {
 public:
  /// The rectangle is `along` the force and `across` it. The strata are cut at `cuts` too.
  ShearColumn(const Ground& ground, const Profile& profile, const Vector& cuts, double along, double across);

  /// The top of each slice.
  const Vector& depths() const { return depths_; }
  size_t level_at(double depth) const;
  /// At each level, under forces at each level.
  Vector displace(const Vector& forces) const;
  /// Sets the secant moduli for the strains under these forces, and returns their largest relative change.
  double soften(const Vector& forces);
  const Vector& ratios() const { return ratios_; }
  /// Young's, of the slice below a level.
  double modulus(size_t level) const { return moduli_[level] * ratios_[level]; }

 private:
  Vector depths_, moduli_, flexibilities_;
  Vector half_movements_;  ///< The shear movement across each slice that halves its modulus.
  Vector ratios_;
};

}  // namespace kiso
