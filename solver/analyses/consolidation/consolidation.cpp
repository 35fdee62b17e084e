#include "kiso/consolidation.hpp"

#include <algorithm>

#include "analyses/consolidation/drainage.hpp"
#include "geometry/polygon.hpp"
#include "ground/clay.hpp"
#include "ground/loads.hpp"
#include "numerics/dense.hpp"
#include "numerics/require.hpp"

namespace kiso {
namespace {

/// Slices of this step give the final settlement to about 0.1 %.
constexpr double slice_step = 0.1;
constexpr size_t max_times = 10'000;
constexpr double max_stress_terms = 2e9;

/// The loads and the excavation, each as a force on a rectangle.
struct Source {
  Rectangle area;
  double force, depth;
};

std::vector<Source> sources_of(const Ground& ground, const Loads& loads, const SiteChange& change) {
  std::vector<Source> sources;
  Loads dug;
  for (const AreaLoad& load : loads.areas) {
    sources.push_back({load.area, load.pressure * load.area.area(), load.depth});
    if (load.depth == 0) dug.areas.push_back(load);
  }
  for (const auto& [at, force, depth, size] : loads.columns)
    sources.push_back({{at.x - size / 2, at.x + size / 2, at.y - size / 2, at.y + size / 2}, force, depth});
  const double relief = relief_pressure(ground, change);
  if (const auto& plan = ground.excavation.plan) {
    sources.push_back({*plan, -relief * plan->area(), 0});
  } else if (relief > 0) {
    for (const Footprint& pit : footprints(dug))
      sources.push_back({pit.uniform.area, -relief * pit.uniform.area.area(), 0});
  }
  return sources;
}

double increase_under(const std::vector<Source>& sources, Point at, const Slice& slice) {
  double increase = slice.site_increase;
  for (const auto& [area, force, depth] : sources) {
    // A load within the slice compresses only the part below it.
    const double top = std::max(slice.top, depth), part = (slice.bottom - top) / slice.thickness();
    if (part > 0) increase += part * force * vertical_stress(area, at, (top + slice.bottom) / 2 - depth);
  }
  return increase;
}

std::vector<ClaySlice> compress(const Ground& ground, const std::vector<Slice>& slices,
                                const std::vector<Source>& sources, const Probe& point) {
  std::vector<ClaySlice> found;
  for (const Slice& slice : slices) {
    const double top = std::max(slice.top, point.depth), level = ground.foundation_depth;
    if (!slice.consolidates() || top >= slice.bottom) continue;
    const double increase = increase_under(sources, point.at, slice);
    const double primary = slice.primary_strain(increase), thickness = slice.bottom - top;
    found.push_back({level + top, level + slice.bottom, slice.layer, slice.stress, slice.yield_stress, increase,
                     primary * thickness, primary >= slice.voids, (slice.strain(increase) - primary) * thickness});
  }
  return found;
}

/// Each layer's secant mv. With it, the strain diffuses as in Mikasa's theory, and one layer follows Terzaghi's
/// curve.
Vector secant_mv(const Ground& ground, const std::vector<Slice>& slices, const std::vector<ClaySlice>& compressed) {
  Vector compression(ground.layers.size()), stress(ground.layers.size()), mv(ground.layers.size());
  for (const Slice& slice : slices)
    mv[slice.layer] = std::max(slice.mv, slice.virgin / std::max(slice.stress, 1.0));
  for (const ClaySlice& slice : compressed) {
    compression[slice.layer] += slice.compression;
    stress[slice.layer] += std::max(slice.stress_increase, 0.0) * (slice.bottom - slice.top);
  }
  for (size_t i = 0; i < mv.size(); ++i) mv[i] = compression[i] > 0 ? compression[i] / stress[i] : mv[i];
  return mv;
}

/// The foundation level drains, and so does any layer that does not consolidate, unless it is clay.
std::vector<ClayBody> bodies_of(const Ground& ground, const std::vector<ClaySlice>& slices, const Vector& mv,
                                bool drained_base) {
  std::vector<ClayBody> bodies;
  const auto drains = [&](size_t layer) {
    return layer < ground.layers.size() ? ground.layers[layer].soil != Soil::clay : drained_base;
  };
  for (size_t i = 0; i < slices.size(); ++i) {
    const ClaySlice& slice = slices[i];
    const std::optional<double> cv = ground.layers[slice.layer].cv;
    if (!cv) throw InputError(say("{} needs a cv, for the course in time", describe_layer(ground, slice.layer)));
    if (i == 0 || slice.layer > slices[i - 1].layer + 1)
      bodies.push_back(
          {.top_drains = slice.top < ground.foundation_depth + depth_tolerance || drains(slice.layer - 1)});
    const double thickness = slice.bottom - slice.top;
    bodies.back().slices.push_back(
        {thickness, mv[slice.layer], *cv, slice.compression / (thickness * mv[slice.layer])});
    if (i + 1 < slices.size() && slices[i + 1].layer <= slice.layer + 1) continue;
    bodies.back().bottom_drains = drains(slice.layer + 1);
    require(bodies.back().top_drains || bodies.back().bottom_drains,
            "{} cannot drain: give the clay next to it an mv or a compression_index, and a cv",
            describe_layer(ground, slice.layer));
  }
  return bodies;
}

double breadth_of(const Ground& ground, const Loads& loads) {
  double breadth = HUGE_VAL;
  for (const AreaLoad& load : loads.areas) breadth = std::min({breadth, load.area.width(), load.area.length()});
  return std::isinf(breadth) ? log_depth(ground) / 10 : breadth;
}

}  // namespace

Consolidation solve_consolidation(const Ground& ground, const Loads& loads, const std::vector<Probe>& points,
                                  const ConsolidationOptions& options) {
  check(ground);
  check(loads);
  require(!points.empty(), "give at least one point");
  require(options.times.size() <= max_times && std::ranges::all_of(options.times, non_negative),
          "give at most {} times, each zero or more", max_times);
  require(options.times.empty() || points[0].depth == 0,
          "the course in time needs a first point at the foundation level");
  const Rectangle box = bounds(loads);
  const std::vector<Slice> slices = slice_ground(ground, options.change, breadth_of(ground, loads),
                                                 std::min(box.width(), box.length()), slice_step);
  const std::vector<Source> sources = sources_of(ground, loads, options.change);
  require(1.0 * points.size() * sources.size() * slices.size() <= max_stress_terms,
          "{} points are too many for these loads and layers", points.size());

  Consolidation result;
  for (const Probe& point : points) {
    require(std::isfinite(point.at.x + point.at.y) && non_negative(point.depth),
            "a point must be made of finite numbers");
    for (const ColumnLoad& column : loads.columns) {
      require(column.size > 0 || distance(column.at, point.at) > 1e-6,
              "the stress right under the column at ({:g}, {:g}) is infinite: give the load as a pressure on its "
              "footing",
              column.at.x, column.at.y);
    }
    std::vector<ClaySlice> compressed = compress(ground, slices, sources, point);
    double& settlement = result.at_points.emplace_back();
    double& secondary = result.secondary.emplace_back();
    for (const ClaySlice& slice : compressed) {
      settlement += slice.compression;
      secondary += slice.secondary;
    }
    if (result.at_points.size() == 1) result.slices = std::move(compressed);
  }
  if (options.times.empty()) return result;
  const std::vector<ClayBody> bodies =
      bodies_of(ground, result.slices, secant_mv(ground, slices, result.slices), options.drained_base);
  for (const double time : options.times) {
    double& settlement = result.history.emplace_back();
    for (const ClayBody& body : bodies) settlement += compression_at(body, time);
  }
  return result;
}

}  // namespace kiso
