// The ground's own settlement, and how it changes along a row of columns.

#include <utility>

#include "ground/profile.hpp"
#include "kiso/pile.hpp"
#include "numerics/polyline.hpp"
#include "numerics/require.hpp"

namespace kiso {

std::vector<Point> settlement_in_clay(const Ground& ground, double settling_depth, double surface_settlement) {
  require(positive(settling_depth) && std::isfinite(surface_settlement), "settling_depth must be above zero");
  std::vector<Point> profile{{0, 0}};  // first the thickness of clay above each depth
  for (const LayerPart& part : logged_layers(ground)) {
    const Layer& layer = ground.layers[part.layer];
    const double top = profile.back().x,
                 bottom = &layer == &ground.layers.back() ? settling_depth : std::min(part.bottom, settling_depth);
    if (bottom > top + depth_tolerance)
      profile.push_back({bottom, profile.back().y + (layer.soil == Soil::clay ? bottom - top : 0)});
  }
  const double clay = profile.back().y;
  for (Point& p : profile) p.y = surface_settlement * (1 - (clay > 0 ? p.y / clay : p.x / settling_depth));
  return profile;
}

DowndragResult solve_downdrag_at(Ground ground, DraggedPile pile, Downdrag downdrag, double settling_depth) {
  check(ground);
  const double usual = std::exchange(downdrag.settling_depth, settling_depth), change = settling_depth - usual;
  const size_t last = layer_at(ground, usual - 1e-6);
  const double top = logged_layers(ground)[last].top;
  require(
      settling_depth > top,
      "a bearing layer at {:g} m leaves nothing of {}, the last that settles: give a settling_depth below its top",
      settling_depth, describe_layer(ground, last));
  // What lies in that layer is stretched with it, and what lies below is moved.
  const auto moved = [&](double depth) {
    return depth + change * std::clamp((depth - top) / (usual - top), 0.0, 1.0);
  };
  if (!ground.pore_pressures.empty()) {
    const std::vector<Point> ends{{top, pore_pressure(ground, top)},
                                  {usual, pore_pressure(ground, usual - depth_tolerance)}};
    std::vector<Point>& line = ground.pore_pressures;
    for (const Point& end : ends) {
      const auto place =
          std::partition_point(line.begin(), line.end(), [&](const Point& p) { return p.x < end.x; });
      if (place == line.end() || place->x > end.x) line.insert(place, end);
    }
    for (Point& p : line) p = {moved(p.x), p.y + ground.water_unit_weight * (moved(p.x) - p.x)};
  }
  std::vector<Point>& profile = downdrag.ground_settlement;
  if (!profile.empty()) {
    if (profile.back().x < usual) profile.push_back({usual, 0});
    const double at_top = interpolate(profile, top), at_bottom = interpolate(profile, usual);
    profile.insert(std::partition_point(profile.begin(), profile.end(), [&](const Point& p) { return p.x < top; }),
                   {top, at_top});
    for (Point& p : profile)
      p = {moved(p.x), p.y + change / (usual - top) *
                                 ((p.x < top     ? at_top
                                   : p.x < usual ? p.y
                                                 : at_bottom) -
                                  at_bottom)};
  }
  ground.layers[last].thickness += change;
  pile.length += change;
  return solve_downdrag(ground, pile, downdrag);
}

Damage damage_at(double angular_distortion) {
  const double slope = std::abs(angular_distortion);
  require(std::isfinite(slope), "the distortion must be a finite number");
  return slope <= 1e-3  ? Damage::none
         : slope < 3e-3 ? Damage::slight
         : slope < 5e-3 ? Damage::cracked
                        : Damage::severe;
}

}  // namespace kiso
