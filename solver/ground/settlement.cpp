#include <algorithm>

#include "geometry/polygon.hpp"
#include "ground/loads.hpp"
#include "ground/steinbrenner.hpp"
#include "ground/strain_law.hpp"
#include "numerics/require.hpp"

namespace kiso {
namespace {

constexpr size_t max_points = 1'000'000;

void check(const std::vector<Point>& points, const Loads& loads) {
  require(points.size() <= max_points, "ask for at most {} points", max_points);
  for (const Point& p : points) {
    require(std::isfinite(p.x + p.y), "a point must be made of finite numbers");
    for (const ColumnLoad& column : loads.columns) {
      require(distance(p, column.at) > 1e-6,
              "the settlement right under the column at ({:g}, {:g}) is infinite: give the load as a pressure on "
              "its footing, or move the point",
              p.x, p.y);
    }
  }
}

void add_settlement(std::vector<double>& sum, const Profile& profile, const Loads& loads,
                    const std::vector<Point>& points, Method method) {
  sum.resize(points.size());
  for (size_t i = 0; i < points.size(); ++i) {
    for (const Stratum& stratum : profile) sum[i] += compression(stratum, loads, points[i], method);
  }
}

}  // namespace

Settlement solve_settlement(const Ground& ground, const Loads& loads, const std::vector<Point>& points,
                            const SettlementOptions& options) {
  check(loads);
  check(points, loads);
  const Method method = options.method;
  require(method == Method::simplified || method == Method::as_published, "this method is not available");
  const Rectangle plan = bounds(loads);
  const Profile initial = initial_profile(ground, plan);
  const std::optional<AreaLoad> dug = excavated_load(ground, plan);
  Settlement result{.layers = relieve(ground, initial, dug)};
  if (dug) add_settlement(result.rebound, with_moduli(initial, result.layers), {.areas = {*dug}}, points, method);

  if (ground.stiffness == Stiffness::linear || loads.areas.size() + loads.columns.size() == 0) {
    add_settlement(result.at_points, with_moduli(initial, result.layers), loads, points, method);
    return result;
  }
  // Each footprint has its own moduli, set by its mean pressure and its neighbours'. The heaviest is reported.
  const std::vector<Footprint> zones = footprints(loads);
  Loads uniform;
  for (const Footprint& zone : zones) uniform.areas.push_back(zone.uniform);
  for (auto zone = zones.rbegin(); zone != zones.rend(); ++zone) {
    const Convergence convergence =
        soften_by_steinbrenner(result.layers, initial, uniform, zone->uniform.area, ground.strain_factor);
    result.iterations = std::max(result.iterations, convergence.iterations);
    result.residual = std::max(result.residual, convergence.residual);
    add_settlement(result.at_points, with_moduli(initial, result.layers), zone->loads, points, method);
  }
  return result;
}

}  // namespace kiso
