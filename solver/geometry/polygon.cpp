#include "geometry/polygon.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace kiso {
namespace {

void add_ring(Moments& sum, const Ring& ring, Point origin) {
  for (size_t i = 0, j = ring.size() - 1; i < ring.size(); j = i++) {
    sum.add_edge({ring[j].x - origin.x, ring[j].y - origin.y}, {ring[i].x - origin.x, ring[i].y - origin.y});
  }
}

/// Keeps the side on which sign × (coordinate − limit) is not negative.
Ring clip_side(const Ring& ring, double Point::*coordinate, double limit, double sign) {
  Ring kept;
  for (size_t i = 0, j = ring.size() - 1; i < ring.size(); j = i++) {
    const double from = sign * (ring[j].*coordinate - limit), to = sign * (ring[i].*coordinate - limit);
    if (from * to < 0) {
      const double t = from / (from - to);
      kept.push_back({std::lerp(ring[j].x, ring[i].x, t), std::lerp(ring[j].y, ring[i].y, t)});
    }
    if (to >= 0) kept.push_back(ring[i]);
  }
  return kept;
}

}  // namespace

Ring clip(const Ring& ring, const Rectangle& window) {
  const Ring strip = clip_side(clip_side(ring, &Point::x, window.x0, 1), &Point::x, window.x1, -1);
  return clip_side(clip_side(strip, &Point::y, window.y0, 1), &Point::y, window.y1, -1);
}

Moments moments(const Ring& ring, Point origin) {
  Moments sum;
  add_ring(sum, ring, origin);
  return sum;
}

Moments moments(const Region& region, Point origin) {
  Moments sum;
  for (const Ring& ring : region.rings()) add_ring(sum, ring, origin);
  return sum;
}

Ring corners(const Rectangle& r) { return {{r.x0, r.y0}, {r.x1, r.y0}, {r.x1, r.y1}, {r.x0, r.y1}}; }

Rectangle enclose(const Rectangle& a, const Rectangle& b) {
  return {std::min(a.x0, b.x0), std::max(a.x1, b.x1), std::min(a.y0, b.y0), std::max(a.y1, b.y1)};
}

Rectangle overlap(const Rectangle& a, const Rectangle& b) {
  return {std::max(a.x0, b.x0), std::min(a.x1, b.x1), std::max(a.y0, b.y0), std::min(a.y1, b.y1)};
}

double distance(Point a, Point b) { return std::sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y)); }

double distance_to_segment(Point point, Point a, Point b) {
  const double dx = b.x - a.x, dy = b.y - a.y;
  const double along = ((point.x - a.x) * dx + (point.y - a.y) * dy) / (dx * dx + dy * dy);
  const double t = along > 0 ? std::min(along, 1.0) : 0.0;
  return distance(point, {a.x + t * dx, a.y + t * dy});
}

double depth_inside(const Ring& convex, Point point) {
  double depth = std::numeric_limits<double>::max();
  for (size_t i = 0, j = convex.size() - 1; i < convex.size(); j = i++) {
    const Point a = convex[j], b = convex[i];
    depth = std::min(depth, ((b.x - a.x) * (point.y - a.y) - (b.y - a.y) * (point.x - a.x)) / distance(a, b));
  }
  return depth;
}

Rectangle Region::bounds() const {
  if (hull_.empty()) return {};
  Rectangle box{hull_[0].x, hull_[0].x, hull_[0].y, hull_[0].y};
  for (const Point& p : hull_) box = enclose(box, {p.x, p.x, p.y, p.y});
  return box;
}

double Region::area() const { return moments(*this, bounds().centre()).area; }

bool Region::contains(Point point, double margin) const {
  bool inside = false;
  for (const Ring& ring : rings_) {
    for (size_t i = 0, j = ring.size() - 1; i < ring.size(); j = i++) {
      const Point a = ring[j], b = ring[i];
      if (distance_to_segment(point, a, b) <= margin) return true;
      if ((a.y > point.y) != (b.y > point.y) && point.x < a.x + (point.y - a.y) * (b.x - a.x) / (b.y - a.y)) {
        inside = !inside;
      }
    }
  }
  return inside;
}

}  // namespace kiso
