#pragma once

// Which boreholes lie under a support. docs/methods/boreholes.md has the rules.

#include "geometry/triangles.hpp"
#include "ground/between_holes.hpp"
#include "kiso/building.hpp"
#include "numerics/dense.hpp"

namespace kiso {

/// Of its boreholes. It holds until this thread asks for that of another site.
const Triangulation& triangles_of(const Site& site);
/// A weight for each of the site's holes.
Vector weights_at(const Site& site, Point place);
/// Moves the weight of each hole to the first whose ground is the same.
Vector merged_weights(const Site& site, Vector weights);
/// Below the site's surface.
inline double depth_of(const Site& site, const Support& support) {
  return support.foundation_depth.value_or(site.ground.foundation_depth);
}

/// How the holes bear on one support.
class HolesUnder {
 public:
  /// The site must outlive it.
  HolesUnder(const Site& site, const Region& plan);

  /// It stands on a hole, or is so small that the weights change little across it.
  bool is_small() const { return is_small_; }
  /// At its middle.
  const Vector& mean() const { return mean_; }
  Vector at(Point place) const { return on_a_hole_ ? mean_ : weights_at(*site_, place); }
  /// Those that could stand for the ground at a place on it.
  std::vector<size_t> standing_for(Point place) const;

 private:
  const Site* site_;
  Point middle_;
  Vector mean_;
  bool on_a_hole_ = false, is_small_ = true;
};

/// Does the work, and gives an error from it the name of the hole, if the site has boreholes.
void in_hole(const Site& site, size_t hole, const std::function<void()>& work);
/// "borehole B-2"
Message hole_name(const Site& site, size_t hole);

}  // namespace kiso
