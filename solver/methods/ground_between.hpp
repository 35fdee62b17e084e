#pragma once

// How separate rafts settle one another through linear layers. docs/methods/several-rafts.md has the method.

#include "interaction/foundation.hpp"

namespace kiso {

/// The settlement that everything but a raft's own forces causes under it.
struct Surroundings {
  Vector at_patches;
  std::vector<Vector> at_piles;  ///< At the levels.
  Vector at_levels;              ///< Under its middle.
};

/// Whether two plans are far enough apart for each to see only the other's resultant.
bool far_apart(const Rectangle& a, const Rectangle& b);

class GroundBetween {
 public:
  /// The foundation must outlive it. Its piles may become shorter.
  GroundBetween(const MeshedFoundation& foundation, const Profile& profile);

  /// For each support, under these forces and the neighbours' loads.
  std::vector<Surroundings> under(const PerSupport& forces) const;
  Vector at_springs(const MeshedSupport& support, const Surroundings& surroundings) const;

  /// Supports × supports: about the settlement of one under a unit force on another.
  Matrix mutual_flexibility() const;
  /// Interpolates values at the levels. They fall to zero at a rigid base.
  double at_depth(const Vector& at_levels, double depth) const;

 private:
  /// Forces on one vertical line, at as many of the levels as it has numbers.
  struct ForceLine {
    Point at;
    Vector forces;
  };
  struct ForceLines {
    std::vector<ForceLine> near, far;
  };

  ForceLines lines_of(const MeshedSupport& support, const Vector& forces) const;
  ForceLine pile_line(const MeshedSupport& support, size_t pile, const Vector& forces) const;
  /// The settlement at the first `levels` levels.
  Vector settle(Point at, const std::vector<const ForceLine*>& lines, size_t levels) const;
  /// `settlement(place, levels)` is as `settle`.
  template <class Settlement>
  Surroundings sample(const MeshedSupport& support, const Settlement& settlement) const;

  Surroundings under(size_t raft, const std::vector<ForceLines>& lines) const;

  const MeshedFoundation& foundation_;
  Vector levels_;
  double base_;
  RadialGrid radial_;
  Matrix tables_;
  std::vector<Surroundings> beside_;  ///< From the neighbours' loads.
};

}  // namespace kiso
