#include "analyses/optimise/sizing/rough.hpp"

#include <algorithm>
#include <numbers>

#include "geometry/vectors.hpp"
#include "ground/site.hpp"
#include "limit_states/assessment.hpp"
#include "limit_states/untested_clay.hpp"
#include "numerics/polyline.hpp"

namespace kiso {
namespace {

/// Beams take all but about this share of the columns' moments.
constexpr double moment_left_by_beams = 0.1;
/// Strain-dependent ground keeps about this share of its modulus under a foundation.
constexpr double softened_share = 0.3;
constexpr double slice_thickness = 0.5, deepest_slice = 80;
constexpr std::array stress_steps{0.0, 10.0, 25.0, 50.0, 100.0, 200.0, 400.0, 1600.0};
/// A pile at its design resistance has slipped by about this share of its diameter.
constexpr double slip_at_resistance = 0.005;

/// The vertical stress under a unit force.
double boussinesq(double aside, double below) {
  const double squared = aside * aside + below * below;
  return 3 / (2 * std::numbers::pi) * below * below * below / (squared * squared * std::sqrt(squared));
}

Building without_its_beams(Building building) {
  const double share = building.foundation.beams.empty() ? 1 : moment_left_by_beams;
  building.foundation.beams.clear();
  for (Situation& situation : building.situations) {
    for (Loading& loading : situation.loadings) {
      loading.moment = share * loading.moment;
      loading.twist *= share;
    }
  }
  return building;
}

}  // namespace

RoughSupports::RoughSupports(const SizingProblem& problem)
    : problem_(problem), building_(without_its_beams(problem.building)) {
  for (size_t h = 0; h < building_.site.holes(); ++h) holes_.push_back(slices_of(h));
  std::vector<double> forces;
  for (size_t s = 0; s < building_.foundation.supports.size(); ++s) {
    const Region& plan = building_.foundation.supports[s].raft.plan;
    const Loading& loading = building_.situations[0].loadings[s];
    columns_.push_back(plan.bounds().centre());
    weights_.push_back(weights_at(building_.site, columns_.back()));
    forces.push_back(resultant_on(plan, loading).force);
    own_pressures_.push_back(resultant_on(plan, {{.areas = loading.loads.areas}}).force / plan.area());
  }
  for (const Point& at : columns_) {
    std::vector<double>& stresses = from_others_.emplace_back(static_cast<size_t>(deepest_slice / slice_thickness));
    for (size_t k = 0; k < stresses.size(); ++k) {
      for (size_t other = 0; other < columns_.size(); ++other)
        stresses[k] += columns_[other] == at
                           ? 0
                           : forces[other] * boussinesq(distance(at, columns_[other]), (k + 0.5) * slice_thickness);
    }
  }
}

std::vector<RoughSupports::Slice> RoughSupports::slices_of(size_t hole) const {
  const Site site = building_.site.on_hole(hole);
  const Ground& ground = site.ground;
  const Strata strata(ground);
  const double bottom = ground.base == Base::rigid
                            ? std::min(log_depth(ground) - ground.foundation_depth, deepest_slice)
                            : deepest_slice;
  std::vector<Slice> slices;
  for (int k = 0; k * slice_thickness < bottom; ++k) {
    const double below = (k + 0.5) * slice_thickness, depth = ground.foundation_depth + below;
    const TestedStratum& stratum = strata.all()[strata.index_at(depth)];
    const Layer& layer = ground.layers[layer_at(ground, depth)];
    Slice& slice = slices.emplace_back(Slice{
        below, slice_thickness, layer.modulus * (ground.stiffness == Stiffness::linear ? 1 : softened_share)});
    if (depth > strata.log_end() || (!is_clay(layer) && !layer.consolidates())) continue;
    guarded([&] {
      std::vector<Point> curve;
      curve.reserve(stress_steps.size());
      for (const double more : stress_steps)
        curve.push_back({more, most_strain(strata, stratum, depth, strata.effective_stress_at(depth), more)});
      slice.compression = {layer.consolidates() ? curve : std::vector<Point>(), curve};
      return Finding();
    });
  }
  return slices;
}

// Its own load spreads at 1 in 2 from its base or its tips.
std::array<double, 2> RoughSupports::settlements(size_t s, const SupportType& type, double force,
                                                 double pile_use) const {
  const double base = type.piles.empty() ? 0 : type.piles[0].length, spread = base / 4;

  std::array<double, 2> sums{};
  for (size_t h = 0; h < holes_.size(); ++h) {
    if (weights_[s][h] == 0) continue;
    for (const Slice& slice : holes_[h]) {
      const double below = slice.depth - base, wider = below + spread;
      if (below < 0 || slice.modulus <= 0) continue;
      const double stress = force / ((type.width + wider) * (type.length + wider)) +
                            std::max(from_others_[s][static_cast<size_t>(below / slice_thickness)], 0.0);
      for (size_t side = 0; side < sums.size(); ++side) {
        const double clay = slice.compression[side].empty() ? 0 : interpolate(slice.compression[side], stress);
        sums[side] += weights_[s][h] * slice.thickness * (stress / slice.modulus + clay);
      }
    }
  }
  if (type.piles.empty()) return sums;
  const Pile& pile = type.piles[0];
  const double own = force / type.piles.size() * pile.length /
                         (2 * pile.modulus * section_area(pile.diameter, pile.wall_thickness)) +
                     slip_at_resistance * pile.diameter * pile_use;
  return {sums[0] + own, sums[1] + own};
}

std::vector<std::array<double, 2>> RoughSupports::settled_by_others(const Layout& from, const Layout& to) const {
  /// The clay's compression counts as a straight line up to this stress.
  constexpr double usual_stress = 50;
  const auto area = [&](size_t type) { return problem_.types[type].width * problem_.types[type].length; };
  std::vector<std::array<double, 2>> more(from.size());
  for (size_t s = 0; s < more.size(); ++s) {
    const std::vector<Pile>& piles = problem_.types[from[s]].piles;
    for (const Slice& slice : holes_[std::ranges::max_element(weights_[s]) - weights_[s].begin()]) {
      const double below = slice.depth - (piles.empty() ? 0 : piles[0].length);
      double stress = 0;
      for (size_t other = 0; other < more.size() && below > 0; ++other) {
        if (other != s && from[other] != to[other])
          stress += own_pressures_[other] * (area(to[other]) - area(from[other])) *
                    boussinesq(distance(columns_[s], columns_[other]), below);
      }
      for (size_t side = 0; side < 2 && slice.modulus > 0; ++side) {
        const double clay =
            slice.compression[side].empty() ? 0 : interpolate(slice.compression[side], usual_stress) / usual_stress;
        more[s][side] += stress * slice.thickness * (1 / slice.modulus + clay);
      }
    }
  }
  return more;
}

std::vector<Outlook> RoughSupports::with_type(size_t index) const {
  const SupportType& type = problem_.types[index];
  const Building building = with_types(building_, problem_.types, Layout(weights_.size(), index));
  const ServiceLimits& limits = problem_.requirements.limits;
  const double share = 1 - problem_.margin;
  const auto used = [&](double value, std::optional<double> limit) {
    return value / limit.value_or(HUGE_VAL) / share;
  };
  std::vector<Outlook> outlooks;
  for (const Measures& measures :
       measures_in(building, figures_alone(building, problem_.requirements, {}), problem_.margin)) {
    const size_t s = outlooks.size();
    const Region& plan = building.foundation.supports[s].raft.plan;
    const double force = std::max(resultant_on(plan, building.situations[0].loadings[s]).force, 0.0);
    Outlook& own = outlooks.emplace_back(
        Outlook{measures,
                settlements(s, type, force, std::min(measures[measure::at_best(compression_index)], far_beyond))});
    Measures& m = own.measures;
    m[measure::of(Service::settlement)] = m[measure::at_best(consolidation_index)] =
        used(own.settlements[0], limits.settlement);
    m[measure::at_worst(consolidation_index)] = share * used(own.settlements[1], limits.settlement);
    m[measure::reserve(consolidation_index)] =
        problem_.margin > 0 ? used(own.settlements[1], limits.settlement) : 0;
    m[measure::lacks_data(consolidation_index)] = 0;
    if (type.piles.empty())
      m[measure::of(Service::pressure)] = used(force / plan.area(), limits.pressure);
    else
      m[measure::of(Service::pile_force)] = used(force / type.piles.size(), limits.pile_force);
  }
  return outlooks;
}

}  // namespace kiso
