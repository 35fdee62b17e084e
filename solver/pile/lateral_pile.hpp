#pragma once

// A pile as a beam on horizontal springs, with its head fixed against turning and its tip free.

#include <array>

#include "kiso/lateral.hpp"
#include "numerics/dense.hpp"

namespace kiso {

/// The secant subgrade reaction over its value at 10 mm (Nakanishi 2010, Eq. 4.1-5).
double subgrade_ratio(double displacement);

/// The reduction for piles this far apart, in diameters (Eq. 4.1-6).
double group_factor(double spacing);

class LateralBeam {
 public:
  /// A spring stands at each of the depths, the first of which is the head.
  LateralBeam(Vector depths, double rigidity) : depths_(std::move(depths)), rigidity_(rigidity) {}
  const Vector& depths() const { return depths_; }
  size_t size() const { return depths_.size(); }
  void set_springs(Vector springs);

  /// The displacements when the head is held at `head` and the springs' far ends are moved by `shift`.
  Vector bend(double head, const double* shift) const;
  /// The springs' forces then.
  void forces(double head, const double* shift, double* out) const;
  /// Moments and shears from the springs' forces, by statics.
  void section_forces(const double* forces, LateralPile& pile) const;

 private:
  using Block = std::array<double, 4>;
  Block coupling(size_t element) const;

  Vector depths_, springs_;
  double rigidity_;
  std::vector<Block> pivots_;  ///< Inverted, of each node with all below it eliminated.
};

}  // namespace kiso
