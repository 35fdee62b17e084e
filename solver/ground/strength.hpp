#pragma once

// A layer's shear strength: as it is given, or as a log lets it be estimated.

#include "ground/profile.hpp"

namespace kiso {

struct Strength {
  double cohesion = 0;
  double friction_angle = 0;  ///< In degrees, and 0 if it is undrained.
  Message estimate;           ///< How it was estimated, if it was.

  bool undrained() const { return friction_angle == 0; }
};

/// The undrained strength, the drained one, or both. Throws InputError, naming the layer, if it has neither.
std::vector<Strength> strengths(const Ground& ground, size_t layer);

double radians(double degrees);

}  // namespace kiso
