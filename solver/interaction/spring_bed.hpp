#pragma once

// The foundation on springs that do not interact, whose far ends may be moved. Every solution is in equilibrium.
// The thesis's spring iteration works on it, and it is the preconditioner of the fully coupled solve.

#include <optional>

#include "interaction/foundation.hpp"

namespace kiso {

/// Whether a link follows its spring, or is held at one of its bounds.
enum class LinkState : char { elastic, at_lower, at_upper };

struct BedSolution {
  Vector unknowns;  ///< Of the grid.
  Vector forces;    ///< Of the links.
};

class SpringBed {
 public:
  /// `compliances` are the bearings'. Each pile's springs are the ground's response to that pile alone.
  /// `scale` multiplies the raft's stiffness.
  SpringBed(const Foundation& foundation, const GroundResponse& ground, const std::vector<LinkState>& states,
            const Vector& compliances, double scale);

  /// Under the foundation's loads, with the held links at their bounds, and the springs' far ends moved by `shift`.
  BedSolution solve(const Vector& shift) const;
  /// The change that `shift` and further `nodal` loads make by themselves.
  BedSolution respond(const Vector& shift, Vector nodal = {}) const;
  /// How far each elastic link's spring is compressed under these forces.
  Vector compression(const Vector& forces) const;
  /// The forces of the links that are at a bound, and zero for the others.
  const Vector& held() const { return held_; }
  /// False if the solution leans on the stand-in supports that hold a mechanism, such as a raft on one row of
  /// piles.
  bool stands(const BedSolution& solution) const;

 private:
  struct PileSprings {
    std::vector<size_t> links;  ///< The elastic ones.
    Matrix flexibility, stiffness;
  };
  Vector link_forces(const Vector& stretch) const;
  void add_props();
  Vector unbalanced(const BedSolution& solution, const Vector& nodal) const;

  const Foundation* foundation_;
  Vector bearing_stiffness_, head_stiffness_, held_;
  std::vector<PileSprings> piles_;
  Matrix rigid_;  ///< The bed's stiffness against the raft's three rigid motions, and then its inverse.
  int prop_node_ = 0;
  GridMatrix::Block props_{};
  std::optional<GridCholesky> factors_;
};

}  // namespace kiso
