#pragma once

// Flexible loads on bonded elastic layers.

#include "ground/spectrum.hpp"
#include "ground/strain_law.hpp"

namespace kiso {

Vector layered_settlement(const Profile& profile, const Loads& loads, const std::vector<Probe>& points);

/// The top of each stratum, as a level.
std::vector<DepthInterval> stratum_tops(const Profile& profile);
/// Each stratum's vertical strain, from the settlements of the tops.
Vector strains_between(const Profile& profile, const Vector& settlements);

/// Softens each state until its modulus agrees with its mean vertical strain under `zone`, whose parts count in
/// proportion to their load.
Convergence soften_exactly(std::vector<LayerState>& states, const Profile& profile, const Loads& loads,
                           const std::vector<AreaLoad>& zone, double strain_scale);

}  // namespace kiso
