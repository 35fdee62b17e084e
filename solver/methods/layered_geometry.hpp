#pragma once

// How far each part of a foundation is from each other part, as weights on radial tables. It holds for any moduli.

#include "numerics/convolution.hpp"
#include "numerics/radial.hpp"
#include "raft/grid.hpp"

namespace kiso {

/// Another pile, and its distance.
struct Neighbour {
  size_t pile = 0;
  RadialGrid::Stencil apart;
};

struct LayeredGeometry {
  /// `near_raft` says whether the piles' distances to the patches are needed.
  LayeredGeometry(const RaftGrid& grid, const std::vector<Pile>& piles, double top_thickness, bool near_raft);

  /// Values on the patches, spread evenly over their quarters.
  Vector to_quarters(const RaftGrid& grid, const double* forces) const;

  RadialGrid radial;
  Convolution convolution;                         ///< Over the quarters.
  std::vector<int> quarter_patch;                  ///< For each quarter, or −1.
  RadialRows offsets;                              ///< Between two quarters, for each offset.
  RadialRows pile_to_patch;                        ///< Pile by pile, a row for each patch.
  RadialRows pile_to_itself;                       ///< Three rows a pile: shaft to shaft, shaft to tip, tip to tip.
  std::vector<std::vector<Neighbour>> neighbours;  ///< Of each pile: all the others, by their first table node.
  size_t first_apart = 0, end_apart = 0;           ///< The table nodes that those use.
};

/// The rows of a pile, or of the group at its place, on itself. Its members share the force equally.
void add_own_rows(RadialRows& rows, const Pile& pile);

/// Weights on the patches that add up to 1: the applied load, smoothed over an eighth of the raft's breadth.
/// The strain that softens a stratum is its mean under these weights.
Vector strain_weights(const RaftGrid& grid, const Vector& nodal_loads);

}  // namespace kiso
