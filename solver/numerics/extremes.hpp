#pragma once

#include "kiso/geometry.hpp"

namespace kiso {

/// Raises `largest` to the value if that is more, and then notes its place.
inline void keep_largest(double& largest, Point& place, double value, Point at) {
  if (value <= largest) return;
  largest = value;
  place = at;
}

inline void keep_smallest(double& smallest, Point& place, double value, Point at) {
  if (value >= smallest) return;
  smallest = value;
  place = at;
}

}  // namespace kiso
