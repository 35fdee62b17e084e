#pragma once

// The elastic ground below the foundation, before any load is on it.

#include <optional>
#include <string>
#include <vector>

#include "kiso/ground.hpp"

namespace kiso {

/// Depths are below the foundation level. Only the last stratum of a half-space has an infinite bottom.
struct Stratum {
  double top = 0;
  double bottom = 0;
  double modulus = 0;
  double poisson = 0;
  size_t layer = 0;  ///< Its index in Ground::layers.

  double thickness() const { return bottom - top; }
  double middle() const { return (top + bottom) / 2; }
};

using Profile = std::vector<Stratum>;

/// Depths closer than this are one depth, so that a sum of thicknesses leaves no sliver.
constexpr double depth_tolerance = 1e-9;

/// The constants of the strain law, Eq. 2.1.1-11.
constexpr double strain_exponent = -0.45, least_modulus_ratio = 0.2;

constexpr double largest_void_ratio = 25, largest_compression_index = 15;
/// In per cent. A number below this is a slip, such as a share of 1.
constexpr double least_energy_ratio = 20;
inline bool is_energy_ratio(std::optional<double> given) {
  return !given || (*given >= least_energy_ratio && *given <= 100);
}

/// Throws InputError for a layer or a depth that cannot be. Moduli are checked by initial_profile.
void check(const Ground& ground);
/// Also for what the method cannot take.
void check(const Ground& ground, Method method);

/// The layers below the foundation with their initial moduli. A strain-dependent half-space gets further strata,
/// down to where a load on `plan` no longer softens it.
Profile initial_profile(const Ground& ground, const Rectangle& plan);

/// With thick strata cut, so that strain varies little within each under a load of this breadth.
Profile subdivided(const Profile& profile, double breadth);

/// The load that the excavation takes off. Absent if nothing is dug, or if linear ground gives no unit weights.
std::optional<AreaLoad> excavated_load(const Ground& ground, const Rectangle& plan);

/// The loss of stiffness with the loss of confining stress (Nakanishi 2010, Eq. 2.1.1-2), stratum by stratum.
/// The states end with their moduli after excavation. Linear ground keeps its initial ones.
/// `level` is the depth that the digging has reached, if not the foundation's.
std::vector<LayerState> relieve(const Ground& ground, const Profile& initial, const std::optional<AreaLoad>& dug,
                                std::optional<double> level = {});

Profile with_moduli(Profile profile, const std::vector<LayerState>& states);

}  // namespace kiso
