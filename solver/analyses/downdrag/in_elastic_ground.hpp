#pragma once

#include "kiso/pile.hpp"

namespace kiso {

/// A dragged pile that is solved as one under a raft: in elastic layers, on the nonlinear law. Both lines are
/// against the depth below the ground surface. `friction` is the limit of the shaft's force, summed from the head
/// down, and the result has a level at each of its depths.
std::vector<PileLevel> in_elastic_ground(Ground ground, const DraggedPile& dragged,
                                         const std::vector<Point>& friction, double end_bearing,
                                         const std::vector<Point>& ground_settlement);

}  // namespace kiso
