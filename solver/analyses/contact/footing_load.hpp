#pragma once

#include "kiso/contact.hpp"
#include "numerics/require.hpp"

namespace kiso {

inline void check(const FootingLoad& load) {
  require(positive(load.vertical), "the vertical load must be greater than zero (downward)");
  require(std::isfinite(load.at.x + load.at.y + load.horizontal), "the load must be made of finite numbers");
}

/// A load closer to the edge than rounding can tell apart, for a footing of this size, is on the edge.
inline void check_stands(const FootingLoad& load, double depth_inside, double size) {
  if (depth_inside > 1e-12 * size) return;
  throw NoSolution(say(
      "the footing overturns: the load at ({:g}, {:g}) is on or outside its hull. Move the load inward or enlarge "
      "the footing",
      load.at.x, load.at.y));
}

}  // namespace kiso
