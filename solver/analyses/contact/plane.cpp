// The pressure plane p minimises the convex energy ½∫max(p, 0)² dA − N p(load). Its Newton step is the plane that
// carries the load on the present contact area, whose moments are exact sums over the clipped edges.

#include <algorithm>
#include <limits>

#include "analyses/contact/footing_load.hpp"
#include "geometry/polygon.hpp"
#include "messages/say.hpp"

namespace kiso {
namespace {

/// Coordinates u along the pressure's gradient and v across it, from `origin`, which is relative to the load.
/// A sliver of contact along a slanting edge keeps its digits in them.
struct Frame {
  Point origin;
  Point axis{1, 0};
  Point operator()(Point p) const {
    const double x = p.x - origin.x, y = p.y - origin.y;
    return {x * axis.x + y * axis.y, y * axis.x - x * axis.y};
  }
};

/// With its origin on the neutral axis, nearest to the load.
Frame neutral_frame(const PlaneContact& contact) {
  const double slope = std::sqrt(contact.slope_x * contact.slope_x + contact.slope_y * contact.slope_y);
  const Point axis{contact.slope_x / slope, contact.slope_y / slope};
  return {{-contact.at_load / slope * axis.x, -contact.at_load / slope * axis.y}, axis};
}

/// Moments of the part with u > 0. The cuts along u = 0 pass through the origin and add nothing.
Moments bearing_moments(const Region& footing, Point load, const Frame& frame) {
  Moments sum;
  for (const Ring& ring : footing.rings()) {
    Point a = frame({ring.back().x - load.x, ring.back().y - load.y});
    for (const Point& corner : ring) {
      const Point b = frame({corner.x - load.x, corner.y - load.y});
      if (a.x > 0 && b.x > 0) {
        sum.add_edge(a, b);
      } else if (a.x > 0 || b.x > 0) {
        const Point cut{0, a.y + (b.y - a.y) * a.x / (a.x - b.x)};
        a.x > 0 ? sum.add_edge(a, cut) : sum.add_edge(cut, b);
      }
      a = b;
    }
  }
  return sum;
}

/// Sets the plane that carries `force` on an area with these moments, and returns its relative change.
double carry(PlaneContact& contact, const Moments& m, const Frame& frame, double force) {
  const Point centroid{m.x / m.area, m.y / m.area};
  const double uu = m.xx - m.x * centroid.x, uv = m.xy - m.x * centroid.y, vv = m.yy - m.y * centroid.y;
  const Point load = frame({0, 0});
  const double eu = load.x - centroid.x, ev = load.y - centroid.y;
  const double scale = force / (uu * vv - uv * uv);
  const double du = scale * (vv * eu - uv * ev), dv = scale * (uu * ev - uv * eu);
  const double at_load = force / m.area + du * eu + dv * ev;
  const double rise = at_load - contact.at_load;
  const double steepening = du - (contact.slope_x * frame.axis.x + contact.slope_y * frame.axis.y);
  const double change = rise * rise + (steepening * steepening * uu + dv * dv * vv) / m.area;
  contact.at_load = at_load;
  contact.slope_x = du * frame.axis.x - dv * frame.axis.y;
  contact.slope_y = du * frame.axis.y + dv * frame.axis.x;
  contact.contact_area = m.area;
  return std::sqrt(change) / at_load;
}

void find_extremes(PlaneContact& contact, const Region& footing) {
  contact.max_pressure = std::numeric_limits<double>::lowest();
  contact.min_pressure = std::numeric_limits<double>::max();
  for (const Point& corner : footing.hull()) {
    contact.max_pressure = std::max(contact.max_pressure, contact.plane(corner));
    contact.min_pressure = std::min(contact.min_pressure, contact.plane(corner));
  }
}

}  // namespace

PlaneContact solve_contact(const Region& footing, const FootingLoad& load, ContactOptions options) {
  check(load);
  require(!footing.rings().empty(), "the footing needs an outline");
  const Rectangle box = footing.bounds();
  const double size = std::max(box.width(), box.length());
  const double clearance = depth_inside(footing.hull(), load.at);
  if (!options.tension) check_stands(load, clearance, size);

  PlaneContact contact{.origin = load.at, .iterations = 1};
  carry(contact, moments(footing, load.at), Frame{}, load.vertical);
  find_extremes(contact, footing);
  if (options.tension || contact.min_pressure >= 0) return contact;

  // The corners are known to a rounding of the size, which bounds how well a thin wedge can be found.
  const double tolerance = std::clamp(1e-14 * size / clearance, 1e-11, 1e-6);
  while (++contact.iterations < 500) {
    const Frame frame = neutral_frame(contact);
    contact.residual = carry(contact, bearing_moments(footing, load.at, frame), frame, load.vertical);
    if (contact.residual < tolerance) {
      contact.contact_area = bearing_moments(footing, load.at, neutral_frame(contact)).area;
      find_extremes(contact, footing);
      contact.min_pressure = std::max(0.0, contact.min_pressure);
      return contact;
    }
  }
  throw NotConverged(
      say("the contact area did not converge: the load is at the brink of overturning. Move it inward"));
}

}  // namespace kiso
