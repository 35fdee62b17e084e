#include <algorithm>

#include "analyses/settlement/by_fem.hpp"
#include "geometry/polygon.hpp"
#include "ground/layered.hpp"
#include "ground/loads.hpp"
#include "ground/steinbrenner.hpp"
#include "numerics/require.hpp"

namespace kiso {
namespace {

constexpr double max_pairs = 2e7;

void check(const std::vector<Probe>& points, const Loads& loads, const Ground& ground, Method method) {
  require(1.0 * points.size() * (loads.areas.size() + loads.columns.size() + 20) <= max_pairs,
          "{} points are too many for these loads: points × (loads + 20) may be at most {:g}", points.size(),
          max_pairs);
  const double base =
      ground.base == Base::rigid ? log_depth(ground) - ground.foundation_depth + depth_tolerance : HUGE_VAL;
  const auto check_depth = [&](double depth, const Message& what) {
    require(non_negative(depth) && depth <= base, "a {} at depth {:g} m is outside the ground below the foundation",
            what, depth);
  };
  const auto check_load = [&](double depth) {
    check_depth(depth, say("load"));
    require(depth == 0 || !is_papers(method), "a load at depth needs the layered or the fem method");
  };
  for (const AreaLoad& load : loads.areas) check_load(load.depth);
  for (const ColumnLoad& load : loads.columns) check_load(load.depth);
  for (const auto& [at, depth] : points) {
    require(std::isfinite(at.x + at.y), "a point must be made of finite numbers");
    check_depth(depth, say("point"));
    for (const ColumnLoad& column : loads.columns) {
      require(distance(at, column.at) + std::abs(depth - column.depth) > 1e-6,
              "the settlement right under the column at ({:g}, {:g}) is infinite: give the load as a pressure on "
              "its footing, or move the point",
              at.x, at.y);
    }
  }
}

Vector linear_settlement(const Profile& profile, const Loads& loads, const std::vector<Probe>& points,
                         Method method) {
  if (!is_papers(method)) return layered_settlement(profile, loads, points);
  Vector settlements(points.size());
  for (size_t i = 0; i < points.size(); ++i) {
    for (Stratum stratum : profile) {
      stratum.top = std::max(stratum.top, points[i].depth);
      if (stratum.top < stratum.bottom) settlements[i] += compression(stratum, loads, points[i].at, method);
    }
  }
  return settlements;
}

}  // namespace

Settlement solve_settlement(const Ground& ground, const Loads& loads, const std::vector<Probe>& points,
                            const SettlementOptions& options) {
  const Method method = options.method;
  check(ground, method);
  check(loads);
  check(points, loads, ground, method);

  const bool softens =
      ground.stiffness == Stiffness::strain_dependent && loads.areas.size() + loads.columns.size() > 0;
  const std::vector<Footprint> zones = softens ? footprints(loads) : std::vector<Footprint>();
  const Rectangle plan = bounds(loads);
  Profile initial = initial_profile(ground, plan);
  if (!is_papers(method) && softens) {
    double breadth = HUGE_VAL;
    for (const Footprint& zone : zones)
      breadth = std::min({breadth, zone.uniform.area.width(), zone.uniform.area.length()});
    initial = subdivided(initial, breadth);
  }
  const std::optional<AreaLoad> dug = excavated_load(ground, plan);
  Settlement result{.at_points = Vector(points.size()), .layers = relieve(ground, initial, dug)};
  if (method == Method::fem && loads.areas.size() + loads.columns.size() > 0) {
    fem_settlement(ground, with_moduli(initial, result.layers), loads, dug, points, options.fem, result);
    return result;
  }
  if (dug)
    result.rebound = linear_settlement(with_moduli(initial, result.layers), {.areas = {*dug}}, points, method);
  if (!softens) {
    result.at_points = linear_settlement(with_moduli(initial, result.layers), loads, points, method);
    return result;
  }
  // Each footprint has its own moduli, set by its own load and its neighbours'. The heaviest is reported.
  Loads uniform;
  for (const Footprint& zone : zones) uniform.areas.push_back(zone.uniform);
  for (auto zone = zones.rbegin(); zone != zones.rend(); ++zone) {
    const Convergence convergence =
        method == Method::layered
            ? soften_exactly(result.layers, initial, loads, zone->loads.areas, ground.strain_scale)
            : soften_by_steinbrenner(result.layers, initial, uniform, zone->uniform.area, ground.strain_factor);
    result.iterations = std::max(result.iterations, convergence.iterations);
    result.residual = std::max(result.residual, convergence.residual);
    add_scaled(result.at_points, 1,
               linear_settlement(with_moduli(initial, result.layers), zone->loads, points, method));
  }
  return result;
}

}  // namespace kiso
