#pragma once

// A raft and its fixed-head piles swaying with the ground. They meet it at interface points: first those of the
// raft's base, then a spring at each depth of each pile.

#include <functional>

#include "pile/lateral_pile.hpp"

namespace kiso {

/// What the ground does under horizontal forces at the interface points.
class SwayGround {
 public:
  virtual ~SwayGround() = default;
  /// The share of the raft's base that each of its interface points stands for.
  virtual Vector base_shares() const = 0;
  /// The displacement at each interface point is displace(forces) + offset() once `soften` has returned 0.
  virtual Vector displace(const Vector& forces) const = 0;
  virtual Vector offset() const { return {}; }
  /// Brings the moduli nearer to what the forces call for. Returns the relative change, and 0 once they agree.
  virtual double soften(const Vector& forces) = 0;
};

struct SwayModel {
  std::vector<LateralBeam> beams;
  /// A pile's spring at a node when it has moved 10 mm through the ground. It follows the ground's modulus.
  std::function<double(size_t pile, size_t node)> spring;
  double force = 0;
  double friction_limit = 0;
  double most_movement = 0;  ///< Beyond this the foundation has failed.
};

struct Sway {
  double displacement = 0;
  double sliding = 0;
  Vector forces;  ///< The force at each interface point.
  Vector ground;  ///< Its displacement at them.
  size_t base_points = 0;
};

/// Leaves the beams with their last springs. Throws NoSolution if the force cannot be resisted.
Sway sway(SwayModel& model, SwayGround& ground);

}  // namespace kiso
