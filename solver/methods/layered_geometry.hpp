#pragma once

// How far each part of a foundation is from each other part, as weights on radial tables. It holds for any moduli.

#include "numerics/convolution.hpp"
#include "numerics/radial.hpp"
#include "raft/grid.hpp"

namespace kiso {

struct LayeredGeometry {
  /// `near_raft` says whether the piles' distances to the bearings are needed.
  LayeredGeometry(const RaftGrid& grid, const std::vector<Pile>& piles, double top_thickness, bool near_raft);

  /// Values on the bearings, spread evenly over their quarters.
  Vector to_quarters(const RaftGrid& grid, const double* forces) const;

  RadialGrid radial;
  Convolution convolution;                        ///< Over the quarters.
  std::vector<int> quarter_bearing;               ///< For each quarter, or −1.
  RadialRows offsets;                             ///< Between two quarters, for each offset.
  RadialRows pile_to_bearing;                     ///< Pile by pile, a row for each bearing.
  RadialRows pile_to_itself;                      ///< Three rows a pile: shaft to shaft, shaft to tip, tip to tip.
  std::vector<RadialGrid::Stencil> pile_to_pile;  ///< For each pair, in the order of pair_index less the diagonal.
  size_t first_apart = 0, end_apart = 0;          ///< The table nodes that those use.
};

/// The rows of a pile, or of the group at its place, on itself. Its members share the force equally.
void add_own_rows(RadialRows& rows, const Pile& pile);

/// Weights on the bearings that add up to 1: the applied load, smoothed over an eighth of the raft's breadth.
/// The strain that softens a stratum is its mean under these weights.
Vector strain_weights(const RaftGrid& grid, const Vector& nodal_loads);

}  // namespace kiso
