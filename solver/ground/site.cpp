// The boreholes of a site: their weights at a place, and each as a site of its own.

#include "ground/site.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "geometry/polygon.hpp"
#include "ground/profile.hpp"
#include "numerics/require.hpp"

namespace kiso {
namespace {

/// A hole could stand for the ground where it weighs more than this.
constexpr double telling_weight = 0.1;
/// A support stands on a hole if that lies under it, and has this weight at each of its corners.
constexpr double weight_on_a_hole = 0.6;
/// It is small if no weight at a corner differs by more than this from that at its middle.
constexpr double small_spread = 0.2;

/// Holes that are nearer than this are at one place.
constexpr double least_hole_distance = 0.1;
/// The first layer of a hole is taken to go on upward by at most this, to meet the foundation.
constexpr double most_unlogged = 1;
/// The top of a hole is on another datum if it is further from the site's level than this, and a slope from the
/// other holes.
constexpr double most_relief = 10, steepest_site = 0.3;

std::vector<Point> lowered_by(std::vector<Point> pore_pressures, double depth) {
  for (Point& point : pore_pressures) point.x += depth;
  return pore_pressures;
}

std::optional<double> lowered_by(std::optional<double> water_depth, double depth) {
  return water_depth ? std::optional(std::max(*water_depth + depth, 0.0)) : std::nullopt;
}

void check_levels(const Site& site, size_t hole) {
  const Borehole& own = site.boreholes[hole];
  const double base = site.level - site.ground.foundation_depth, bottom = own.level - log_depth({own.layers});
  double across = 0;
  for (const Borehole& other : site.boreholes) across = std::max(across, distance(own.at, other.at));
  require(
      base <= own.level + most_unlogged && (base > bottom || own.level == site.level) &&
          std::abs(own.level - site.level) <= most_relief + steepest_site * across,
      "it is logged from the level {:g} m down to {:g} m, and the ground's level is {:g} m, with the foundation "
      "at {:g} m: give all the levels on one datum",
      own.level, bottom, site.level, base);
}

}  // namespace

std::string Site::name_of(size_t hole) const {
  return boreholes.empty() ? "" : boreholes.at(hole).name.empty() ? std::to_string(hole + 1) : boreholes[hole].name;
}

Message hole_name(const Site& site, size_t hole) { return say("borehole {}", site.name_of(hole)); }

void in_hole(const Site& site, size_t hole, const std::function<void()>& work) {
  if (site.boreholes.empty()) return work();
  with_context(work, [&](const Message& error) { return say("{}: {}", hole_name(site, hole), error); });
}

void check(const Site& site) {
  require(site.boreholes.size() <= max_boreholes, "a site may have at most {} boreholes", max_boreholes);
  for (size_t h = 0; h < site.boreholes.size(); ++h) {
    const Borehole& hole = site.boreholes[h];
    require(std::isfinite(hole.at.x + hole.at.y + hole.level + site.level) && !hole.layers.empty(),
            "{} needs its layers, and a place and a level that are finite numbers", hole_name(site, h));
    for (size_t other = 0; other < h; ++other)
      require(distance(hole.at, site.boreholes[other].at) >= least_hole_distance,
              "{} and {} are at one place, ({:g}, {:g}): give each its own x and y", hole_name(site, other),
              hole_name(site, h), hole.at.x, hole.at.y);
    in_hole(site, h, [&] { check_levels(site, h); });
  }
  for (size_t h = 0; h < site.holes(); ++h) in_hole(site, h, [&] { check(site.on_hole(h).ground); });
}

bool consolidates(const Site& site) {
  const auto has_clay = [](const std::vector<Layer>& layers) {
    return std::ranges::any_of(layers, &Layer::consolidates);
  };
  return site.boreholes.empty() ? has_clay(site.ground.layers)
                                : std::ranges::any_of(site.boreholes, has_clay, &Borehole::layers);
}

Site Site::on_hole(size_t hole, std::optional<double> foundation_depth) const {
  Site own{ground, neighbours, change, tests};
  Ground& under = own.ground;
  under.foundation_depth = foundation_depth.value_or(ground.foundation_depth);
  if (under.embedment)
    under.embedment = std::max(*under.embedment + under.foundation_depth - ground.foundation_depth, 0.0);
  if (boreholes.empty()) return own;

  const Borehole& log = boreholes.at(hole);
  const double unlogged = std::max(level - under.foundation_depth - log.level, 0.0);
  require(unlogged <= most_unlogged, "it starts {:g} m below the foundation: log the ground above it", unlogged);
  const double above_site = log.level + unlogged - level;
  under.layers = log.layers;
  under.layers.at(0).thickness += unlogged;
  own.tests = log.tests;
  for (BlowCount& test : own.tests) test.depth += unlogged;
  under.foundation_depth = std::max(under.foundation_depth + above_site, 0.0);
  if (under.embedment) under.embedment = std::min(*under.embedment, under.foundation_depth);
  for (Inclusion& block : under.blocks) {
    block.top += above_site;
    block.bottom += above_site;
  }
  under.pore_pressures = lowered_by(ground.pore_pressures, above_site);
  under.water_depth = lowered_by(ground.water_depth, above_site);
  if (log.water_depth)
    under.water_depth = std::min(*log.water_depth + unlogged, under.water_depth.value_or(HUGE_VAL));
  own.change.pore_pressures = lowered_by(change.pore_pressures, above_site);
  own.change.water_depth = lowered_by(change.water_depth, above_site);
  return own;
}

Ground Site::ground_at(Point place, std::optional<double> foundation_depth) const {
  const Vector weights = merged_weights(*this, weights_at(*this, place));
  std::vector<Ground> grounds(weights.size());
  std::vector<WeightedGround> around;
  for (size_t h = 0; h < weights.size(); ++h) {
    if (weights[h] == 0) continue;
    in_hole(*this, h, [&] { grounds[h] = on_hole(h, foundation_depth).ground; });
    around.push_back({&grounds[h], weights[h]});
  }
  return blended(around);
}

// It is asked for at every place of every support, and takes long to make, so each thread keeps the last.
const Triangulation& triangles_of(const Site& site) {
  thread_local Triangulation last({});
  if (!std::ranges::equal(last.places(), site.boreholes, {}, {}, &Borehole::at)) {
    std::vector<Point> places(site.boreholes.size());
    std::ranges::transform(site.boreholes, places.begin(), &Borehole::at);
    last = Triangulation(std::move(places));
  }
  return last;
}

Vector weights_at(const Site& site, Point place) {
  if (site.holes() == 1) return {1};
  const std::vector<Vector> ways = triangles_of(site).interpolations(place);
  Vector mean(site.holes());
  for (const Vector& weights : ways) add_scaled(mean, 1.0 / ways.size(), weights);
  return mean;
}

Vector merged_weights(const Site& site, Vector weights) {
  for (size_t h = 1; h < weights.size(); ++h) {
    const Borehole& own = site.boreholes[h];
    for (size_t first = 0; first < h && weights[h] > 0; ++first) {
      const Borehole& other = site.boreholes[first];
      const auto same_test = [](const BlowCount& a, const BlowCount& b) {
        return std::tie(a.depth, a.n_value, a.fines, a.reach, a.energy_ratio) ==
               std::tie(b.depth, b.n_value, b.fines, b.reach, b.energy_ratio);
      };
      if (own.level == other.level && own.water_depth == other.water_depth && own.layers == other.layers &&
          std::ranges::equal(own.tests, other.tests, same_test))
        weights[first] += std::exchange(weights[h], 0.0);
    }
  }
  return weights;
}

HolesUnder::HolesUnder(const Site& site, const Region& plan) : site_(&site), mean_{1} {
  if (site.holes() == 1) return;
  middle_ = plan.rings().empty() ? Point{} : plan.bounds().centre();
  mean_ = weights_at(site, middle_);
  std::vector<Vector> at_corners;
  for (const Point& corner : plan.hull()) at_corners.push_back(weights_at(site, corner));
  const auto is_under = [&](const Borehole& hole) { return plan.contains(hole.at); };
  const auto under = std::ranges::count_if(site.boreholes, is_under);
  const size_t hole = std::ranges::find_if(site.boreholes, is_under) - site.boreholes.begin();
  on_a_hole_ = under == 1 && std::ranges::all_of(at_corners, [&](const Vector& weights) {
                 return weights[hole] >= weight_on_a_hole;
               });
  if (on_a_hole_) {
    middle_ = site.boreholes[hole].at;
    mean_.assign(site.holes(), 0);
    mean_[hole] = 1;
  }
  is_small_ = on_a_hole_ || (under == 0 && std::ranges::all_of(at_corners, [&](const Vector& weights) {
                               return largest_difference(weights, mean_) <= small_spread;
                             }));
}

std::vector<size_t> HolesUnder::standing_for(Point place) const {
  if (site_->holes() == 1) return {0};
  const Triangulation& triangles = triangles_of(*site_);
  const std::vector<Point>& places = triangles.places();
  if (on_a_hole_) place = middle_;
  const auto nearest = std::ranges::min_element(places, {}, [&](Point hole) { return distance(hole, place); });
  std::set<size_t> found{static_cast<size_t>(nearest - places.begin())};
  for (const Vector& weights : triangles.interpolations(place)) {
    for (size_t h = 0; h < weights.size(); ++h) {
      if (weights[h] > telling_weight + 1e-9) found.insert(h);
    }
  }
  return {found.begin(), found.end()};
}

std::vector<size_t> holes_for(const Site& site, const Support& support) {
  const Region& plan = support.raft.plan;
  const HolesUnder under(site, plan);
  if (site.holes() == 1 || plan.rings().empty()) return under.standing_for({});
  // A weight is largest at a hole, at a corner, or on a side as near to its hole as that comes.
  std::vector<Point> places{plan.bounds().centre()};
  const Ring& hull = plan.hull();
  constexpr int steps_along_side = 8;
  for (size_t i = 0, j = hull.size() - 1; i < hull.size(); j = i++) {
    for (int step = 0; step < steps_along_side; ++step) {
      const double share = 1.0 * step / steps_along_side;
      places.push_back({std::lerp(hull[j].x, hull[i].x, share), std::lerp(hull[j].y, hull[i].y, share)});
    }
  }
  for (const Pile& pile : support.piles) places.push_back(pile.at);
  for (const Borehole& hole : site.boreholes) {
    if (depth_inside(hull, hole.at) >= 0) places.push_back(hole.at);
  }
  std::set<size_t> found;
  for (const Point& place : places) {
    for (const size_t hole : under.standing_for(place)) found.insert(hole);
  }
  return {found.begin(), found.end()};
}

}  // namespace kiso
