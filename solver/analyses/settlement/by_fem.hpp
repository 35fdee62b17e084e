#pragma once

#include "ground/profile.hpp"

namespace kiso {

/// Flexible loads by finite elements. Sets the result's settlements, its rebound if `dug` is given, and its layers,
/// which come in with the moduli that loading starts from.
void fem_settlement(const Ground& ground, const Profile& profile, const Loads& loads,
                    const std::optional<AreaLoad>& dug, const std::vector<Probe>& points, const FemOptions& options,
                    Settlement& result);

}  // namespace kiso
