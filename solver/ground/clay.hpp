#pragma once

// Clay in one-dimensional compression, and the elastic stress that compresses it.

#include "ground/profile.hpp"
#include "kiso/consolidation.hpp"

namespace kiso {

/// Ground between two depths below the foundation, within one layer. It may be of a layer that does not
/// consolidate.
struct Slice {
  double top = 0, bottom = 0;
  size_t layer = 0;
  double stress = 0, yield_stress = 0;   ///< Effective, at its middle.
  double virgin = 0, recompression = 0;  ///< Strain for each unit of ln σ′.
  double mv = 0;
  double voids = 1;          ///< The most that it can be strained.
  double site_increase = 0;  ///< Of the effective stress, by the fill and the water.
  double creep = 0;          ///< The secondary strain over the design life, under a load that matters.

  double thickness() const { return bottom - top; }
  double middle() const { return (top + bottom) / 2; }
  bool consolidates() const { return virgin > 0 || mv > 0; }
  /// Under the whole increase of effective stress, when consolidation has ended. Swelling is left out.
  double primary_strain(double increase) const;
  /// The same with creep. That adds no more than the primary strain, so ground that is not loaded does not creep.
  double strain(double increase) const;
  /// Its derivative, as the stress rises.
  double slope(double increase) const;
};

bool consolidates(const Ground& ground);

/// From the foundation level to the bottom of the deepest clay. They are thin where the stresses before or under a
/// load of this breadth change quickly: across each, the two together change by about the share `step`.
/// `whole_breadth` is that of all the loads together.
/// With `joins_layers`, a slice may span layers of the same soil, so that dividing a layer changes nothing.
std::vector<Slice> slice_ground(const Ground& ground, const SiteChange& change, double breadth,
                                double whole_breadth, double step, bool joins_layers = false);

/// The pressure that the excavation takes off, in the same terms as the loads. It is 0 if the weights are not
/// known.
double relief_pressure(const Ground& ground, const SiteChange& change);

/// Mindlin's vertical stress at a depth, under the corner of a unit pressure on b × l at another depth. It is odd
/// in b and in l, and a tension above the load.
double buried_corner_stress(double b, double l, double depth, double load_depth);

/// As vertical_stress, for a force that is buried. Both depths are below the surface.
double buried_stress(const Rectangle& area, Point at, double depth, double load_depth);

/// Boussinesq's vertical stress at a depth below a unit force that is spread over a rectangle, which may be a
/// point.
double vertical_stress(const Rectangle& area, Point at, double depth);

}  // namespace kiso
