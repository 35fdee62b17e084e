#pragma once

#include "model/results/results.hpp"

namespace kiso {

/// A line for each place where a stored review differs from a fresh one by more than rounding.
std::vector<std::string> differences(const Json& stored, const Json& fresh);

}  // namespace kiso
