#pragma once

#include "kiso/building.hpp"

namespace kiso {

/// solve_building, for situations that are stages.
std::vector<SituationResult> build_in_stages(const Building& building, const BuildingOptions& options);

}  // namespace kiso
