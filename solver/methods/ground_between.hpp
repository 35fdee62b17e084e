#pragma once

// How separate rafts settle one another through linear layers. docs/methods/several-rafts.md has the method.

#include "interaction/foundation.hpp"

namespace kiso {

/// The settlement that everything but a raft's own forces causes under it.
struct Surroundings {
  Vector at_springs;
  Vector at_levels;  ///< Under its middle.
};

/// Whether two plans are far enough apart for each to see only the other's resultant.
bool far_apart(const Rectangle& a, const Rectangle& b);

class GroundBetween {
 public:
  /// The foundations must outlive it.
  GroundBetween(const std::vector<const Foundation*>& foundations, const Profile& profile, const Loads& neighbours);

  /// Takes each raft's forces, for `under`.
  void press(const std::vector<const Vector*>& forces);
  Surroundings under(size_t raft) const;
  /// Interpolates values at the levels. They fall to zero at a rigid base.
  double at_depth(const Vector& at_levels, double depth) const;

 private:
  /// Forces on one vertical line, at as many of the levels as it has numbers.
  struct Station {
    Point at;
    Vector forces;
  };
  struct Stations {
    std::vector<Station> near, far;
  };

  Stations stations_of(const Foundation& foundation, const Vector& forces) const;
  Station pile_station(const Foundation& foundation, size_t pile, const Vector& forces) const;
  /// The settlement at the first `levels` levels.
  Vector settle(Point at, const std::vector<const Station*>& stations, size_t levels) const;
  /// `settlement(place, levels)` is as `settle`.
  template <class Settlement>
  Surroundings sample(const Foundation& foundation, const Settlement& settlement) const;

  std::vector<const Foundation*> foundations_;
  Vector levels_;
  double base_;
  RadialGrid radial_;
  Matrix tables_;
  std::vector<Surroundings> beside_;  ///< From the neighbours' loads.
  std::vector<Stations> stations_;
};

}  // namespace kiso
