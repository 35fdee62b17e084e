#pragma once

// Contact pressure under a rigid footing. The pressure is taken to be plane wherever the footing bears.

#include <array>
#include <complex>
#include <optional>
#include <vector>

#include "kiso/errors.hpp"
#include "kiso/geometry.hpp"

namespace kiso {

/// One of a row of rectangles that starts at x = 0 and is symmetric about y = 0. A width of zero is a gap.
struct Block {
  double length = 0;
  double width = 0;
};

struct FootingLoad {
  double vertical = 0;
  Point at;
  double horizontal = 0;
};

struct ContactOptions {
  bool tension = false;  ///< The footing is tied down, as by piles, and never lifts.
  bool steps = false;    ///< Keep the intermediate steps of the block method.
};

/// One pass through the block method. Distances run from the more compressed edge.
struct BlockStep {
  int blocks = 0;                                ///< How many are still taken to bear (n).
  double alpha = 0, beta = 0, gamma = 0, c = 0;  ///< The terms of γy + c = 0 and αy³ + βy² + γy − c = 0.
  double linear_root = 0;                        ///< The neutral axis, outward from the last block's far edge.
  std::vector<double> linear_pressures;          ///< What that root gives at each of the n + 1 block edges.
  bool linear_accepted = false;
  /// Inward from the far edge: real roots ascending, then any complex pair. Absent if the linear root is accepted.
  std::optional<std::array<std::complex<double>, 3>> cubic_roots;
  bool cubic_accepted = false;
};

struct BlockShare {
  double force = 0;
  double horizontal = 0;  ///< In proportion to the force.
};

struct BlockContact {
  double max_pressure = 0;
  double min_pressure = 0;
  double contact_area = 0;
  std::optional<double> neutral_axis;  ///< The x at which the pressure is zero. Absent if it is uniform.
  std::vector<double> edge_pressures;  ///< The plane's value at each block edge from x = 0, or 0 where it lifts.
  std::vector<BlockShare> shares;
  std::vector<BlockStep> steps;
};

/// Ueda and Fukagawa's method, for a load on the axis y = 0. Throws NoSolution if the footing overturns.
BlockContact solve_contact(const std::vector<Block>& blocks, const FootingLoad& load, ContactOptions options = {});

struct PlaneContact {
  double max_pressure = 0;
  double min_pressure = 0;
  double contact_area = 0;
  Point origin;        ///< The load's position.
  double at_load = 0;  ///< The plane's value there.
  double slope_x = 0;
  double slope_y = 0;
  int iterations = 0;
  double residual = 0;  ///< Relative change of the plane in the last iteration.

  /// The pressure at a point, or a negative number where the footing lifts or pulls.
  double plane(Point p) const { return at_load + slope_x * (p.x - origin.x) + slope_y * (p.y - origin.y); }
};

/// Any plan and any load position, integrated exactly. Throws NoSolution if the footing overturns.
PlaneContact solve_contact(const Region& footing, const FootingLoad& load, ContactOptions options = {});

/// The plan of a row of blocks.
Region block_plan(const std::vector<Block>& blocks);

}  // namespace kiso
