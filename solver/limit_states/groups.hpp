#pragma once

// Pads or piles that may fail together, found by where they stand.

#include <cstddef>

#include "kiso/geometry.hpp"

namespace kiso {

struct PlacedLoad {
  Rectangle plan;
  double force = 0;
};

struct StandingGroup {
  Rectangle box;
  std::vector<size_t> members;  ///< In their order.
};

/// Groups of two or more. A square grows from each item and takes in its neighbours. Of all the groups that are
/// alike in size and shape, the heaviest is kept, and the one that presses its box hardest.
std::vector<StandingGroup> find_groups(const std::vector<PlacedLoad>& items);

}  // namespace kiso
