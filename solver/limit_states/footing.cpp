#include "limit_states/footing.hpp"

#include <algorithm>

#include "geometry/polygon.hpp"
#include "ground/profile.hpp"
#include "messages/say.hpp"
#include "numerics/angles.hpp"

namespace kiso {
namespace {

/// Strata down to so many widths must have data. What deeper ones lack is a doubt.
constexpr double telling_widths = 2;
/// A mode's N is that of the tests down to this share of the footing's width below its top.
constexpr double zone_share = 0.5;
/// The share of a clay's strength that resists a footing punching through it (Brown and Meyerhof).
constexpr double punching_share = 0.75;
/// Water can enter under a footing on clay, so Eurocode 7 (6.5.3) limits its adhesion to this share of the load.
constexpr double most_adhesion = 0.4;
/// A footing can slide on a layer this near below it.
constexpr double sliding_depth = 0.5;
/// Passive less active pressure: over the effective stress at φ = 30°, and over cu.
constexpr double net_passive = 8.0 / 3, net_passive_undrained = 4;
/// The friction under a footing on rock, and the most where the angle is only an estimate.
constexpr double most_estimated_friction = 0.6;
/// The angle of sand at the critical state lies between these (Bolton). A precast base has this share of it.
constexpr double least_critical_angle = 30, most_critical_angle = 36, precast_share = 2.0 / 3;

double perimeter_of(const Region& plan) {
  double perimeter = 0;
  for (const Ring& ring : plan.rings()) {
    for (size_t i = 0, j = ring.size() - 1; i < ring.size(); j = i++) perimeter += distance(ring[i], ring[j]);
  }
  return perimeter;
}

Strength factored(Strength strength, const BearingOptions& options) {
  strength.cohesion /= strength.undrained() ? options.on_undrained : options.on_cohesion;
  if (!strength.undrained() && options.on_friction != 1)
    strength.friction_angle =
        std::atan(std::tan(radians(strength.friction_angle)) / options.on_friction) / radians(1);
  return strength;
}

class ModeFinder {
 public:
  ModeFinder(const Strata& strata, const Footing& footing, const EffectiveFooting& effective,
             const BearingOptions& options)
      : strata_(strata),
        footing_(footing),
        effective_(effective),
        options_(options),
        base_stress_(strata.effective_stress_at(footing.depth)) {}

  /// From `top` down, where the effective stress is `stress`. `cover` is ∫ cu dz above it, if all of that is
  /// undrained.
  BearingMode mode(size_t index, double top, double stress, const Strength& strength,
                   std::optional<double> cover) const {
    const bool total = strength.undrained() && options_.formula == BearingFormula::ec7;
    const double depth = top - footing_.depth;
    BearingMode mode{.layer = strata_.all()[index].layer,
                     .depth = depth,
                     .undrained = strength.undrained(),
                     .total_stress = total,
                     .cohesion = strength.cohesion,
                     .friction_angle = strength.friction_angle,
                     .overburden = overburden(stress, top, total),
                     .width = effective_.width + depth,  // the load spreads at 1 in 2 on each side
                     .length = effective_.length + depth,
                     .base_overburden = overburden(base_stress_, footing_.depth, total)};
    if (!mode.undrained) mode.unit_weight = effective_weight(mode.layer, top, mode.width);
    set_factors(mode, effective_.load, options_.formula);
    if (options_.size_exponent > 0 && mode.width > 1)
      mode.capacity.weight *= std::pow(mode.width, -options_.size_exponent);
    if (mode.undrained && options_.squeezing) allow_for_squeezing(index, top, mode);
    mode.resistance = resistance_of(mode);

    const double net = mode.resistance - mode.overburden, area = effective_.area();
    const double spread = net * mode.width * mode.length / area;
    mode.pressure = mode.base_overburden + (net > 0 ? spread : net);
    if (!cover || depth == 0) return mode;
    const double punching = punching_share * *cover * 2 * (effective_.width + effective_.length) / area;
    if (!mode.undrained || net + punching >= spread) return mode;
    mode.punching = punching;
    mode.pressure = mode.base_overburden + net + punching;
    return mode;
  }

 private:
  double overburden(double stress, double depth, bool total) const {
    return (footing_.dug > 0 ? std::max(stress - footing_.dug, 0.0) : stress) +
           (total ? pore_pressure(strata_.ground(), depth) : 0);
  }

  /// The layer's weight, less the water's as far as it rises into the width below its top.
  double effective_weight(size_t layer, double top, double width) const {
    const Ground& ground = strata_.ground();
    const double water = std::max(pore_pressure(ground, top + width) - pore_pressure(ground, top), 0.0) / width;
    return std::max(ground.layers[layer].unit_weight.value_or(0) - water, 0.0);
  }

  /// Meyerhof and Chaplin: 4.14 + B/2h for a strip and 5.05 + B/3h for a square, on clay of thickness h over sand.
  /// Any ground that has not liquefied is as firm as that, under ground that has.
  void allow_for_squeezing(size_t index, double top, BearingMode& mode) const {
    const std::vector<TestedStratum>& all = strata_.all();
    for (size_t below = index + 1; below < all.size() && all[below].top < top + mode.width; ++below) {
      const double thickness = all[below].top - top;
      const bool is_firm =
          !all[below].residual && (all[index].residual || is_granular(strata_.layer_of(all[below])));
      if (!is_firm || thickness <= depth_tolerance) continue;
      if (all[below].layer == all[index].layer && !all[index].residual) continue;
      const double squeezed = std::lerp(4.14 + mode.width / (2 * thickness), 5.05 + mode.width / (3 * thickness),
                                        mode.width / mode.length);
      mode.capacity.cohesion = std::max(mode.capacity.cohesion, squeezed / mode.shape.cohesion);
      return;
    }
  }

  const Strata& strata_;
  const Footing& footing_;
  const EffectiveFooting& effective_;
  const BearingOptions& options_;
  double base_stress_;
};

Message lack_of_weight(const Strata& strata, size_t index) {
  while (strata.layer_of(strata.all()[index]).unit_weight) --index;
  return say("{} needs a unit_weight", describe_layer(strata.ground(), strata.all()[index].layer));
}

/// tan δ, before its factor.
double friction_of(const Layer& layer, const Strength& strength, Doubts doubts, const SlidingRules& rules) {
  if (layer.rock) return most_estimated_friction;
  double angle = std::min(strength.friction_angle, layer.critical_angle.value_or(HUGE_VAL));
  if (rules.critical_state && !layer.critical_angle)
    angle = std::min(angle, doubts.has(Doubt::critical_angle) ? least_critical_angle : most_critical_angle);
  const double friction = std::tan(radians(rules.precast ? precast_share * angle : angle));
  return strength.from == StrengthFrom::given ? friction : std::min(friction, most_estimated_friction);
}

/// The footing slides with the ground under it on a clay within half its width, and pushes the ground in front.
BaseFriction on_clay_below(const Strata& strata, Doubts doubts, double depth, const EffectiveFooting& footing,
                           const SlidingRules& rules) {
  BaseFriction least;
  const std::vector<TestedStratum>& all = strata.all();
  double push = 0;
  for (size_t i = strata.index_at(depth); i < all.size() && all[i].top < depth + zone_share * footing.width; ++i) {
    const double top = std::max(all[i].top, depth), below = top - depth;
    const Strengths strengths = strata.strengths(all[i], top, all[i].n_value, doubts);
    const std::optional<double> cu = !strengths.empty() && strengths[0].undrained()
                                         ? std::optional(strengths[0].cohesion / rules.strength.on_undrained)
                                         : std::nullopt;
    const double area = (footing.width + below) * (footing.length + below);
    if (cu && below > sliding_depth && *cu * area + push * footing.width < least.resistance)
      least = {*cu * area + push * footing.width, *cu, strengths[0], all[i].layer, true, below, area};
    if (i + 1 == all.size()) break;
    const double stress = strata.effective_stress_in(all[i], (top + all[i].bottom) / 2).value_or(0);
    push += (cu ? net_passive_undrained * *cu : net_passive * stress) * (all[i].bottom - top);
  }
  return least;
}

/// The area of a plan that lies beyond a point, in a direction.
double area_beyond(const Region& plan, Point at, Point direction) {
  const double far =
      2 * std::hypot(plan.bounds().width(), plan.bounds().length()) + distance(at, plan.bounds().centre());
  double area = 0;
  for (Ring ring : plan.rings()) {
    for (Point& p : ring)
      p = {(p.x - at.x) * direction.x + (p.y - at.y) * direction.y,
           (p.y - at.y) * direction.x - (p.x - at.x) * direction.y};
    area += moments(clip(ring, {0, far, -far, far}), {}).area;
  }
  return area;
}

/// The share of the area that an eccentricity takes, along one axis. A plan keeps no more than would be left if
/// it were mirrored about the load.
double lost_share(const FootingShape& shape, Point at, Point axis, double extent) {
  const double offset = (at.x - shape.centroid.x) * axis.x + (at.y - shape.centroid.y) * axis.y;
  const double of_rectangle = 2 * std::abs(offset) / extent;
  if (!shape.plan || of_rectangle < 1e-9 || of_rectangle >= 1) return of_rectangle;
  const Point outward = offset > 0 ? axis : Point{-axis.x, -axis.y};
  return std::max(of_rectangle,
                  1 - area_beyond(*shape.plan, at, outward) / area_beyond(*shape.plan, shape.centroid, outward));
}

}  // namespace

FootingShape shape_of(const Region& plan) {
  const Point origin = plan.bounds().centre();
  const Moments first = moments(plan, origin);
  const Point centroid{origin.x + first.x / first.area, origin.y + first.y / first.area};
  const Moments m = moments(plan, centroid);
  const double turn = std::abs(m.xy) < 1e-9 * (m.xx + m.yy) ? (m.yy > m.xx ? std::numbers::pi / 2 : 0)
                                                            : std::atan2(2 * m.xy, m.xx - m.yy) / 2;
  const Point along{std::cos(turn), std::sin(turn)};
  const auto extent = [&](Point axis) {
    return std::sqrt(12 * (m.xx * axis.x * axis.x + 2 * m.xy * axis.x * axis.y + m.yy * axis.y * axis.y) / m.area);
  };
  const double quarter = perimeter_of(plan) / 4, excess = quarter * quarter - m.area;
  return {.area = m.area,
          .length = excess > 1e-12 * m.area ? quarter + std::sqrt(excess) : std::sqrt(m.area),
          .middle = origin,
          .centroid = centroid,
          .along = along,
          .extent_along = extent(along),
          .extent_across = extent({-along.y, along.x}),
          .plan = m.area < (1 - 1e-9) * plan.bounds().area() ? std::make_shared<Region>(plan) : nullptr};
}

FootingShape shape_of(const Rectangle& plan) {
  const double longer = std::max(plan.width(), plan.length());
  return {.area = plan.area(),
          .length = longer,
          .middle = plan.centre(),
          .centroid = plan.centre(),
          .along = plan.width() >= plan.length() ? Point{1, 0} : Point{0, 1},
          .extent_along = longer,
          .extent_across = std::min(plan.width(), plan.length())};
}

// Each side loses the share that the eccentricity takes of the plan's extent along that axis.
EffectiveFooting effective_footing(const FootingShape& shape, const BearingLoad& load) {
  const Point across{-shape.along.y, shape.along.x};
  const auto part = [](Point v, Point axis) { return std::abs(v.x * axis.x + v.y * axis.y); };
  const double lost_along = lost_share(shape, load.at, shape.along, shape.extent_along),
               lost_across = lost_share(shape, load.at, across, shape.extent_across);
  const double half_extent = (lost_along > lost_across ? shape.extent_along : shape.extent_across) / 2;
  EffectiveFooting footing{
      .width = shape.area / shape.length * (1 - lost_across),
      .length = shape.length * (1 - lost_along),
      .load = {load.vertical, part(load.horizontal, across), part(load.horizontal, shape.along)},
      .eccentricity = std::max(lost_along, lost_across) * half_extent,
      .half_extent = half_extent};
  if (footing.width > footing.length) {
    std::swap(footing.width, footing.length);
    std::swap(footing.load.along_width, footing.load.along_length);
  }
  return footing;
}

Message each_mode(const Strata& strata, Doubts doubts, const Footing& footing, const EffectiveFooting& effective,
                  const BearingOptions& options, const ModeTaker& take) {
  const ModeFinder finder(strata, footing, effective, options);
  const std::vector<TestedStratum>& all = strata.all();
  const auto take_unknown = [&](size_t above, double top, double stress, std::optional<double> cover) {
    BearingOptions plain = options;
    plain.squeezing = false;
    const Strength strength = factored(strata.unknown_ground(stress), options);
    if (doubts.has(Doubt::below_log))
      take(ModeFinder(strata, footing, effective, plain).mode(above, top, stress, strength, cover), strength);
  };
  Message lacks;
  std::optional<double> cover = 0;
  for (size_t i = strata.index_at(footing.depth); i < all.size(); ++i) {
    const TestedStratum& stratum = all[i];
    const double top = stratum.top > footing.depth + depth_tolerance ? stratum.top : footing.depth;
    const std::optional<double> stress = strata.effective_stress_in(stratum, top);
    const Strengths strengths =
        strata.strengths(stratum, top, strata.blows_below(i, top, zone_share * effective.width), doubts);
    bool is_known = stress && !strengths.empty();
    std::optional<double> undrained;
    for (const Strength& given : stress ? strengths : Strengths()) {
      const bool has_weight = given.undrained() || strata.layer_of(stratum).unit_weight;
      is_known = is_known && has_weight;
      if (!has_weight) continue;
      const Strength strength = factored(given, options);
      take(finder.mode(i, top, stress.value_or(0), strength, cover), strength);
      if (strength.undrained()) undrained = strength.cohesion;
    }
    if (!is_known && top - footing.depth < telling_widths * effective.width && lacks.empty())
      lacks = strengths.empty() ? strata.lack_of_strength(stratum) : lack_of_weight(strata, i);
    if (!stress) break;
    if (!is_known && top > footing.depth) take_unknown(i - 1, top, *stress, cover);
    const double bottom = std::max(std::min(stratum.bottom, strata.log_end()), top);
    cover = cover && undrained ? std::optional(*cover + *undrained * (bottom - top)) : std::nullopt;
    const bool ends_the_known = i + 1 == all.size() ? !strata.ends_firm() : !strata.layer_of(stratum).unit_weight;
    if (is_known && ends_the_known)
      take_unknown(i, bottom, strata.effective_stress_in(stratum, bottom).value_or(*stress), cover);
  }
  return lacks;
}

BaseFriction base_friction(const Strata& strata, Doubts doubts, double depth, const EffectiveFooting& footing,
                           double load, const SlidingRules& rules) {
  const double area = footing.area();
  BaseFriction least = on_clay_below(strata, doubts, depth, footing, rules);
  const std::vector<TestedStratum>& all = strata.all();
  for (size_t i = strata.index_at(depth); i < all.size() && all[i].top <= depth + sliding_depth; ++i) {
    const Layer& layer = strata.layer_of(all[i]);
    const Strengths strengths = strata.strengths(all[i], std::max(all[i].top, depth), all[i].n_value, doubts);
    if (strengths.empty()) throw MissingData(strata.lack_of_strength(all[i]));
    for (const Strength& given : strengths) {
      const bool undrained = given.undrained() && !layer.rock;
      const double strength = undrained ? given.cohesion / rules.strength.on_undrained
                                        : friction_of(layer, given, doubts, rules) / rules.strength.on_friction;
      const double resistance = undrained ? std::min(strength * area, most_adhesion * load) : strength * load;
      if (resistance < least.resistance) least = {resistance, strength, given, all[i].layer, undrained};
    }
  }
  return least;
}

}  // namespace kiso
