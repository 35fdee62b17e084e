#pragma once

#include <optional>

#include "io/text.hpp"
#include "kiso/ground.hpp"

namespace kiso {

/// In the order of Soil.
inline const Names soil_names{"sand", "gravel", "clay"};

/// The class of a soil's Japanese or English name, by its principal constituent. Silt, loam and peat count as
/// clay, as the pile rules treat them. Absent for rock, fill and whatever else names no constituent.
std::optional<Soil> soil_class(std::string_view name);

}  // namespace kiso
