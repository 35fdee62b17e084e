#pragma once

// The exact response of bonded elastic layers to vertical loads, one wavenumber at a time.
// docs/methods/layers.md has the equations.

#include "ground/profile.hpp"
#include "numerics/radial.hpp"

namespace kiso {

/// Where in depth a load acts or a settlement is read: at one level if top equals bottom, or else spread evenly
/// between the two. Spread depth intervals may not overlap.
struct DepthInterval {
  double top = 0;
  double bottom = 0;
};

/// The index of a pair of depth intervals, in either order: the response is reciprocal.
inline size_t pair_index(size_t i, size_t j) { return i >= j ? i * (i + 1) / 2 + j : j * (j + 1) / 2 + i; }

/// For each pair of depth intervals (rows) and wavenumber k (columns): k times the settlement of one depth interval
/// under a load cos(kx) per unit area on the other.
Matrix spectrum(const Profile& profile, const std::vector<DepthInterval>& intervals, const Vector& wavenumbers);

/// For each pair of depth intervals (rows), the radial table of the settlement of one under a unit point load on
/// the other.
Matrix point_load_tables(const Profile& profile, const std::vector<DepthInterval>& intervals,
                         const RadialGrid& grid);

}  // namespace kiso
