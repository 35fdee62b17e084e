#include "geometry/triangles.hpp"

#include <algorithm>

#include "geometry/polygon.hpp"
#include "geometry/vectors.hpp"
#include "numerics/dense.hpp"

namespace kiso {
namespace {

/// A place within this share of a circle's radius is on the circle, and so for a triangle's side.
constexpr double on_the_line = 1e-7;

/// A place that sees a side at over 150° lies as good as on it, and divides it.
constexpr double flat_cosine = -0.866;

bool divides(Point place, Point a, Point b) {
  return dot(a - place, b - place) < flat_cosine * norm(a - place) * norm(b - place);
}

/// A flat triangle along the outline, whose long side would hide its third corner from all that lies outside.
bool is_sliver(const std::vector<Point>& places, std::array<Point, 3> corners) {
  for (int turn = 0; turn < 3; ++turn, corners = {corners[1], corners[2], corners[0]}) {
    const Point a = corners[0], side = corners[1] - a;
    const double inward = cross(side, corners[2] - a);
    if (divides(corners[2], a, corners[1]))
      return std::ranges::none_of(places, [&](Point other) { return cross(side, other - a) * inward < 0; });
  }
  return false;
}

bool has_empty_circle(const std::vector<Point>& places, Point a, Point b, Point c) {
  const Point u = b - a, v = c - a;
  const Point centre = 1 / (2 * cross(u, v)) * (dot(v, v) * turned_left(u) - dot(u, u) * turned_left(v));
  return std::ranges::none_of(
      places, [&](Point other) { return norm(other - a - centre) < (1 - on_the_line) * norm(centre); });
}

std::vector<Vector> within_triangles(const std::vector<Point>& places,
                                     const std::vector<std::array<size_t, 3>>& triangles, Point at) {
  std::vector<Vector> found;
  for (const auto& [a, b, c] : triangles) {
    const Point u = places[b] - places[a], v = places[c] - places[a], to = at - places[a];
    const double on_b = cross(to, v) / cross(u, v), on_c = cross(u, to) / cross(u, v), on_a = 1 - on_b - on_c;
    if (std::min({on_a, on_b, on_c}) < -on_the_line) continue;
    Vector weights(places.size());
    for (const auto& [corner, weight] : {std::pair{a, on_a}, {b, on_b}, {c, on_c}})
      weights[corner] = weight > on_the_line ? weight / (1 - std::min({on_a, on_b, on_c, 0.0})) : 0;
    // A place on a side is in both of its triangles.
    const auto is_same = [&](const Vector& other) { return largest_difference(weights, other) < 10 * on_the_line; };
    if (std::ranges::none_of(found, is_same)) found.push_back(std::move(weights));
  }
  return found;
}

/// Of sides that are equally near, the shortest has no place between its ends.
Vector along_nearest_side(const std::vector<Point>& places, Point at) {
  Vector weights(places.size());
  weights[0] = 1;
  double nearest = HUGE_VAL, shortest = HUGE_VAL;
  for (size_t a = 0; a < places.size(); ++a) {
    for (size_t b = 0; b < a; ++b) {
      const Point side = places[b] - places[a];
      const double gap = distance_to_segment(at, places[a], places[b]), rounding = on_the_line * norm(side);
      if (gap > nearest + rounding || (gap > nearest - rounding && norm(side) >= shortest)) continue;
      if (std::ranges::any_of(places, [&](Point other) { return divides(other, places[a], places[b]); })) continue;
      nearest = gap;
      shortest = norm(side);
      std::ranges::fill(weights, 0.0);
      weights[b] = std::clamp(dot(at - places[a], side) / dot(side, side), 0.0, 1.0);
      weights[a] = 1 - weights[b];
    }
  }
  return weights;
}

}  // namespace

Triangulation::Triangulation(std::vector<Point> places) : places_(std::move(places)) {
  for (size_t a = 0; a < places_.size(); ++a) {
    for (size_t b = 0; b < a; ++b) {
      for (size_t c = 0; c < b; ++c) {
        const Point u = places_[b] - places_[a], v = places_[c] - places_[a];
        if (std::abs(cross(u, v)) > on_the_line * (dot(u, u) + dot(v, v)) &&
            has_empty_circle(places_, places_[a], places_[b], places_[c]) &&
            !is_sliver(places_, {places_[a], places_[b], places_[c]}))
          triangles_.push_back({a, b, c});
      }
    }
  }
}

std::vector<Vector> Triangulation::interpolations(Point at) const {
  std::vector<Vector> found = within_triangles(places_, triangles_, at);
  if (found.empty()) found.push_back(along_nearest_side(places_, at));
  return found;
}

double Triangulation::distance_outside(Point at) const {
  const Vector weights = interpolations(at)[0];
  Point offset;
  for (size_t i = 0; i < places_.size(); ++i) offset += weights[i] * (places_[i] - at);
  return norm(offset);
}

}  // namespace kiso
