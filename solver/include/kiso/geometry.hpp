#pragma once

// Plan geometry. Throughout kiso, numbers are in m, kN and kPa; depth, settlement and load are positive downward.

#include <vector>

namespace kiso {

/// Standard gravity, in m/s². It is also the kilonewtons in a tonne-force.
inline constexpr double standard_gravity = 9.80665;

struct Point {
  double x = 0;
  double y = 0;

  bool operator==(const Point&) const = default;
};

struct Rectangle {
  double x0 = 0;
  double x1 = 0;
  double y0 = 0;
  double y1 = 0;

  double width() const { return x1 - x0; }
  double length() const { return y1 - y0; }
  double area() const { return width() * length(); }
  Point centre() const { return {(x0 + x1) / 2, (y0 + y1) / 2}; }
  bool contains(Point p) const { return p.x >= x0 && p.x <= x1 && p.y >= y0 && p.y <= y1; }
};

/// The corners of a polygon, in either direction. The first need not be repeated at the end.
using Ring = std::vector<Point>;

/// A plan area: polygons that may touch but do not overlap or cross themselves, less their holes.
class Region {
 public:
  Region() = default;
  /// Throws InputError, naming the outline or hole, unless the rings make such an area.
  explicit Region(const std::vector<Ring>& outlines, const std::vector<Ring>& holes = {});
  explicit Region(const Rectangle& rectangle);

  /// Outlines anticlockwise and holes clockwise, so that signed integrals over the rings add up to the area's.
  const std::vector<Ring>& rings() const { return rings_; }
  /// The convex hull, anticlockwise.
  const Ring& hull() const { return hull_; }
  Rectangle bounds() const;
  double area() const;
  /// True inside the area and within `margin` of its boundary.
  bool contains(Point point, double margin = 1e-9) const;

 private:
  std::vector<Ring> rings_;
  Ring hull_;
};

}  // namespace kiso
