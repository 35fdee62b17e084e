#pragma once

#include "model/results/results.hpp"

namespace kiso {

/// The supports, piles, beams, columns and boreholes, each on a layer, in metres and in release 12 of the format.
std::string plan_as_dxf(const Results& results);

}  // namespace kiso
