#pragma once

// A mesh of bricks between planes of constant x, y and z. The z axis points down.

#include "kiso/geometry.hpp"
#include "numerics/dense.hpp"
#include "numerics/simd.hpp"

namespace kiso {

struct Axis {
  Vector lines;
  /// The mean square distance of a brick's integration points from its middle. It is that of the Gauss points of a
  /// brick of the nominal size, and the same for all bricks, which is what lets LayerSolver separate the axes.
  /// Larger bricks so tend to the midpoint rule, which suits a graded far field.
  double spread = 0;

  size_t nodes() const { return lines.size(); }
  size_t cells() const { return lines.size() - 1; }
  double size(size_t cell) const { return lines[cell + 1] - lines[cell]; }
  double middle(size_t cell) const { return (lines[cell + 1] + lines[cell]) / 2; }
  size_t cell_at(double position) const;
  /// The weights on the nodes of the mean over an interval, or of the value at a point if it has no length.
  std::vector<std::pair<size_t, double>> mean(double from, double to) const;
};

/// Arrays over nodes or bricks run along x, in rows that are padded with zeros to whole lanes.
/// A field holds all x components, then all y, then all z.
struct Mesh {
  Axis x, y, z;

  size_t stride() const { return whole_lanes(x.nodes()); }
  size_t plane() const { return stride() * y.nodes(); }
  /// The size of one component, with room for the last lanes to be read one node further on.
  size_t block() const { return plane() * z.nodes() + lane_count; }
  size_t field_size() const { return 3 * block(); }
  /// The index of a node, and of the brick that has it as its first corner.
  size_t index(size_t i, size_t j, size_t k) const { return i + j * stride() + k * plane(); }
  size_t vertical(size_t node) const { return 2 * block() + node; }

  template <class Visit>
  void each_brick(Visit visit) const {
    for (size_t k = 0; k < z.cells(); ++k) {
      for (size_t j = 0; j < y.cells(); ++j) {
        for (size_t i = 0; i < x.cells(); ++i) visit(i, j, k);
      }
    }
  }
};

/// Where lines are wanted `size` apart.
struct Refinement {
  double from = 0, to = 0, size = 0;
};

/// Lines through every mark, which must ascend, as close as the refinements ask and widening by `growth` a cell
/// away from them. Throws InputError if there would be too many.
Vector graded_lines(const Vector& marks, const std::vector<Refinement>& refinements, double growth);

}  // namespace kiso
