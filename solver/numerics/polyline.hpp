#pragma once

#include <algorithm>
#include <cmath>

#include "kiso/geometry.hpp"

namespace kiso {

/// The y at `x` on straight lines between points whose x do not descend; that of the nearer end outside them.
/// At a jump it is the later value.
inline double interpolate(const std::vector<Point>& line, double x) {
  const auto after =
      std::upper_bound(line.begin(), line.end(), x, [](double at, const Point& p) { return at < p.x; });
  if (after == line.begin()) return after->y;
  if (after == line.end()) return line.back().y;
  return std::lerp(after[-1].y, after->y, (x - after[-1].x) / (after->x - after[-1].x));
}

inline bool is_polyline(const std::vector<Point>& line) {
  return std::all_of(line.begin(), line.end(), [](const Point& p) { return std::isfinite(p.x + p.y); }) &&
         std::is_sorted(line.begin(), line.end(), [](const Point& a, const Point& b) { return a.x < b.x; });
}

}  // namespace kiso
