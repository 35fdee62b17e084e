#pragma once

// The course of consolidation in time, through layers that drain into one another.

#include <vector>

namespace kiso {

/// A slice of clay whose excess pore pressure starts uniform.
struct DrainingSlice {
  double thickness = 0, mv = 0, cv = 0, pressure = 0;
};

/// Slices in contact, between two faces.
struct ClayBody {
  std::vector<DrainingSlice> slices;
  bool top_drains = true, bottom_drains = true;
};

/// Its compression after so many days.
double compression_at(const ClayBody& body, double time);

}  // namespace kiso
