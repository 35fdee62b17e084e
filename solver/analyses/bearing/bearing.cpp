#include "kiso/bearing.hpp"

#include <algorithm>
#include <numbers>

#include "analyses/bearing/formulas.hpp"
#include "geometry/polygon.hpp"
#include "ground/strength.hpp"
#include "numerics/require.hpp"

namespace kiso {
namespace {

/// Layers down to so many widths must have data. Deeper ones are checked if they have it.
constexpr double telling_widths = 2;
/// The share of a clay's strength that resists a footing punching through it (Brown and Meyerhof).
constexpr double punching_share = 0.75;
/// Water can enter under a footing on clay, so Eurocode 7 (6.5.3) limits its adhesion to this share of the load.
constexpr double most_adhesion = 0.4;
/// A footing can slide on a layer this near below it.
constexpr double sliding_depth = 0.5;
/// The friction under a footing, where the angle is only an estimate.
constexpr double most_estimated_friction = 0.6;

struct EffectiveFooting {
  double width, length;
  Inclination load;
};

double perimeter_of(const Region& plan) {
  double perimeter = 0;
  for (const Ring& ring : plan.rings()) {
    for (size_t i = 0, j = ring.size() - 1; i < ring.size(); j = i++) perimeter += distance(ring[i], ring[j]);
  }
  return perimeter;
}

// Meyerhof's effective area. Any plan stands as the rectangle of its own area and perimeter, so that a frame of
// strips is as narrow as a strip. Each side loses the share that the eccentricity takes of the plan's extent along
// that axis.
EffectiveFooting effective_footing(const Region& plan, const BearingLoad& load) {
  const Point origin = plan.bounds().centre();
  const Moments first = moments(plan, origin);
  const Point centroid{origin.x + first.x / first.area, origin.y + first.y / first.area};
  const Moments m = moments(plan, centroid);
  const double turn = std::abs(m.xy) < 1e-9 * (m.xx + m.yy) ? (m.yy > m.xx ? std::numbers::pi / 2 : 0)
                                                            : std::atan2(2 * m.xy, m.xx - m.yy) / 2;
  const Point along{std::cos(turn), std::sin(turn)}, across{-along.y, along.x};
  const auto part = [](Point v, Point axis) { return std::abs(v.x * axis.x + v.y * axis.y); };
  const auto kept = [&](Point axis) {
    const double extent =
        std::sqrt(12 * (m.xx * axis.x * axis.x + 2 * m.xy * axis.x * axis.y + m.yy * axis.y * axis.y) / m.area);
    return 1 - 2 * part({load.at.x - centroid.x, load.at.y - centroid.y}, axis) / extent;
  };
  if (std::min(kept(along), kept(across)) < 1e-9)
    throw NoSolution(
        say("the footing overturns: the load at ({:.4g}, {:.4g}) leaves it no effective area. Move the load inward",
            load.at.x, load.at.y));
  const double quarter = perimeter_of(plan) / 4, excess = quarter * quarter - m.area;
  const double length = excess > 1e-12 * m.area ? quarter + std::sqrt(excess) : std::sqrt(m.area);
  EffectiveFooting footing{m.area / length * kept(across),
                           length * kept(along),
                           {load.vertical, part(load.horizontal, across), part(load.horizontal, along)}};
  if (footing.width > footing.length) {
    std::swap(footing.width, footing.length);
    std::swap(footing.load.along_width, footing.load.along_length);
  }
  return footing;
}

Strength factored(Strength strength, const BearingOptions& options) {
  strength.cohesion /= strength.undrained() ? options.on_undrained : options.on_cohesion;
  strength.friction_angle =
      std::atan(std::tan(radians(strength.friction_angle)) / options.on_friction) / radians(1);
  return strength;
}

class Bearing {
 public:
  Bearing(const Ground& ground, const EffectiveFooting& footing, const BearingOptions& options)
      : ground_(ground), footing_(footing), options_(options) {}

  /// The layer's top is `depth` below the footing. `cover` is ∫ cu dz above it, if all of that is undrained.
  BearingMode mode(size_t layer, double depth, const Strength& strength, std::optional<double> cover) const {
    const bool total = strength.undrained() && options_.formula == BearingFormula::ec7;
    BearingMode mode{.layer = layer,
                     .depth = depth,
                     .undrained = strength.undrained(),
                     .total_stress = total,
                     .estimate = strength.estimate.text(),
                     .cohesion = strength.cohesion,
                     .friction_angle = strength.friction_angle,
                     .overburden = overburden(depth, total),
                     .width = footing_.width + depth,  // the load spreads at 1 in 2 on each side
                     .length = footing_.length + depth,
                     .base_overburden = overburden(0, total)};
    mode.estimate_message = strength.estimate;
    if (!mode.undrained) mode.unit_weight = effective_weight(layer, depth, mode.width);
    set_factors(mode, footing_.load, options_.formula);
    if (mode.undrained && options_.squeezing) allow_for_squeezing(mode);
    mode.resistance = resistance_of(mode);

    const double net = mode.resistance - mode.overburden, area = footing_.width * footing_.length;
    const double spread = net * mode.width * mode.length / area;
    mode.pressure = mode.base_overburden + (net > 0 ? spread : net);
    if (!cover || depth == 0) return mode;
    const double punching = punching_share * *cover * 2 * (footing_.width + footing_.length) / area;
    if (!mode.undrained || net + punching >= spread) return mode;
    mode.punching = punching;
    mode.pressure = mode.base_overburden + net + punching;
    return mode;
  }

 private:
  double overburden(double depth, bool total) const {
    const double at = ground_.foundation_depth + depth;
    return effective_stress(ground_, at) + (total ? pore_pressure(ground_, at) : 0);
  }

  /// The layer's weight, less the water's as far as it rises into the width below its top.
  double effective_weight(size_t layer, double depth, double width) const {
    const std::optional<double> weight = ground_.layers[layer].unit_weight;
    if (!weight) throw InputError(say("{} needs a unit_weight", describe_layer(ground_, layer)));
    const double top = ground_.foundation_depth + depth;
    return std::max(
        *weight - std::max(pore_pressure(ground_, top + width) - pore_pressure(ground_, top), 0.0) / width, 0.0);
  }

  /// Meyerhof and Chaplin: 4.14 + B/2h for a strip and 5.05 + B/3h for a square, on clay of thickness h over sand.
  void allow_for_squeezing(BearingMode& mode) const {
    for (const LayerPart& part : layers_between(ground_, mode.depth, mode.depth + mode.width)) {
      const double thickness = part.top - mode.depth;
      if (const auto soil = ground_.layers[part.layer].soil;
          soil && soil != Soil::clay && thickness > depth_tolerance) {
        const double squeezed = std::lerp(4.14 + mode.width / (2 * thickness), 5.05 + mode.width / (3 * thickness),
                                          mode.width / mode.length);
        mode.capacity.cohesion = std::max(mode.capacity.cohesion, squeezed / mode.shape.cohesion);
        return;
      }
    }
  }

  const Ground& ground_;
  const EffectiveFooting& footing_;
  const BearingOptions& options_;
};

void find_modes(const Ground& ground, const EffectiveFooting& footing, const BearingOptions& options,
                BearingResult& result) {
  const Bearing bearing(ground, footing, options);
  std::optional<double> cover = 0;
  for (const auto& [layer, depth, bottom] : layers_between(ground, 0, log_depth(ground) + footing.width)) {
    std::optional<double> undrained;
    try {
      for (const Strength& given : strengths(ground, layer)) {
        const Strength strength = factored(given, options);
        result.modes.push_back(bearing.mode(layer, depth, strength, cover));
        if (strength.undrained()) undrained = strength.cohesion;
      }
    } catch (const InputError&) {
      if (depth < telling_widths * footing.width) throw;
    }
    cover = cover && undrained ? std::optional(*cover + *undrained * (bottom - depth)) : std::nullopt;
  }
}

void find_sliding(const BearingLoad& load, const BearingOptions& options, BearingResult& result) {
  result.sliding_resistance = HUGE_VAL;
  for (const BearingMode& mode : result.modes) {
    if (mode.depth > sliding_depth) break;
    const double friction =
        std::min(std::tan(radians(mode.friction_angle)),
                 mode.estimate.empty() ? HUGE_VAL : most_estimated_friction / options.on_friction);
    const double resistance = mode.undrained
                                  ? std::min(mode.cohesion * result.area(), most_adhesion * load.vertical)
                                  : friction * load.vertical;
    if (resistance >= result.sliding_resistance) continue;
    result.sliding_resistance = resistance;
    result.sliding_strength = mode.undrained ? mode.cohesion : friction;
    result.slides_undrained = mode.undrained;
  }
}

}  // namespace

BearingResult solve_bearing(const Ground& ground, const Region& plan, const BearingLoad& load,
                            const BearingOptions& options) {
  check(ground);
  require(!plan.rings().empty(), "the footing needs a plan");
  require(positive(load.vertical) && std::isfinite(load.at.x + load.at.y + load.horizontal.x + load.horizontal.y),
          "the load must be made of finite numbers, and press downward");
  require(positive(options.on_friction) && positive(options.on_cohesion) && positive(options.on_undrained),
          "the factors on strength must be above zero");
  const EffectiveFooting footing = effective_footing(plan, load);
  BearingResult result{.width = footing.width, .length = footing.length};
  find_modes(ground, footing, options, result);
  const auto net_pressure = [](const BearingMode& mode) { return mode.pressure - mode.base_overburden; };
  result.governing = std::ranges::min_element(result.modes, {}, net_pressure) - result.modes.begin();
  result.ultimate_pressure = std::max(result.modes[result.governing].pressure, 0.0);
  find_sliding(load, options, result);
  return result;
}

}  // namespace kiso
