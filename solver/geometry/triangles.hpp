#pragma once

// Interpolating between scattered places.

#include <array>
#include <cstddef>

#include "kiso/geometry.hpp"

namespace kiso {

/// The Delaunay triangles of some places. Places on one circle, such as a rectangle's corners, can be divided into
/// triangles in several ways, and it holds them all.
class Triangulation {
 public:
  explicit Triangulation(std::vector<Point> places);

  const std::vector<Point>& places() const { return places_; }
  /// Weights on the places that add up to 1: linear in the triangle around `at`, and outside all triangles along
  /// the nearest side. Each way of dividing has its own list.
  std::vector<std::vector<double>> interpolations(Point at) const;
  /// From the nearest point of their convex hull, and 0 inside it.
  double distance_outside(Point at) const;

 private:
  std::vector<Point> places_;
  std::vector<std::array<size_t, 3>> triangles_;
};

}  // namespace kiso
