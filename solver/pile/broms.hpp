#pragma once

#include "kiso/raft.hpp"

namespace kiso {

/// As horizontal_resistance, for a pile that has been checked. With an infinite `moment_capacity` it is all that
/// the ground can push back with, along the whole pile. Throws InputError, naming a layer without a strength.
double broms_resistance(const Ground& ground, const Pile& pile, double moment_capacity,
                        const std::vector<Point>& lost = {});

}  // namespace kiso
