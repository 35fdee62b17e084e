#pragma once

// The measures by which a design is like the reference cases, or not: see Results::range_of_application.

#include <map>
#include <string>

#include "io/units.hpp"
#include "kiso/raft.hpp"

namespace kiso {

/// `size` is the root of the plan's area, `pressure` the load over that area, and `modulus` the harmonic mean of
/// the ground's initial modulus down to that size. The plan is by default the loaded rectangles.
std::map<std::string, double> range_of_application_of(const Ground& ground, const Loads& loads,
                                                      std::optional<Rectangle> plan = {});

/// With piles, also the means of `pile_spacing` to the nearest neighbour and of `pile_slenderness`, in diameters.
std::map<std::string, double> range_of_application_of(const RaftModel& model, double total_load);

Unit unit_of_measure(std::string_view measure);

}  // namespace kiso
