// Lifting and tipping as a rigid body, and the blowing out of a clay over water under pressure.

#include "limit_states/uplift.hpp"

#include <algorithm>
#include <numeric>

#include "geometry/polygon.hpp"
#include "ground/profile.hpp"
#include "limit_states/checks.hpp"

namespace kiso {
namespace {

const Factors& holding_factors(const Code& code, Term term) {
  if (term == Term::seismic) return code.in_earthquake;
  return term == Term::short_term && !code.factors_of(term).empty() ? code.factors_of(term)[0] : code.holding_down;
}

/// The loads on a support, in the three parts that take different factors.
struct Lifting {
  Resultant weight, water, rest;
};

/// The water's force and the loads' lift against the weight, and against the piles where that is too little.
Finding held_down(const Scenario& scenario, const Factors& factors, size_t s, const Lifting& loads) {
  const double water = scenario.code.on_water * loads.water.force, weight = std::max(loads.weight.force, 0.0);
  const double lift = std::max(-loads.rest.force, 0.0);
  const double demand = water + lift + std::max(-loads.weight.force, 0.0), holding = factors.on_weight * weight;
  if (demand <= 0) return {};
  const bool needs_piles = holding < demand && !scenario.supports()[s].piles.empty();
  const double piles = needs_piles ? pull_out_resistance(scenario, factors, s, nullptr) : 0;
  return weighed(demand, holding + piles, "kN", [=, &scenario, &factors](LimitState& state) {
    state.working = {say("U = γ u A + the loads' lift = {} × {} × {} + {} = {} kN", figure(scenario.code.on_water),
                         figure(scenario.water), figure(scenario.supports()[s].raft.plan.area()),
                         figure(demand - water), figure(demand))};
    if (needs_piles) pull_out_resistance(scenario, factors, s, &state.working);
    state.working.push_back(say("γ W + the piles = {} × {} + {} = {} kN", figure(factors.on_weight), figure(weight),
                                figure(piles), figure(holding + piles)));
  });
}

/// About each edge. The piles hold it down too, where its weight is too little.
Finding tipped(const Scenario& scenario, const Factors& factors, size_t s, const Lifting& loads) {
  const Region& plan = scenario.supports()[s].raft.plan;
  const Point middle = plan.bounds().centre();
  const Ring& hull = plan.hull();
  const std::vector<Pile>& piles = scenario.supports()[s].piles;
  double tipping = 0, holding = 1, of_weight = 0;
  for (size_t i = 0, j = hull.size() - 1; i < hull.size(); j = i++) {
    const double side = distance(hull[i], hull[j]);
    const Point outward{(hull[i].y - hull[j].y) / side, (hull[j].x - hull[i].x) / side};
    const double arm = (hull[i].x - middle.x) * outward.x + (hull[i].y - middle.y) * outward.y;
    const auto righting = [&](const Resultant& load) {
      return load.force * arm - load.moment.x * outward.x - load.moment.y * outward.y;
    };
    if (righting(loads.rest) > -least_force) continue;
    const double own = scenario.code.on_water * righting(loads.water) - righting(loads.rest),
                 by_weight = factors.on_weight * righting(loads.weight);
    double held = by_weight;
    for (size_t p = 0; p < piles.size() && own > by_weight; ++p) {
      const double pull = held_by(scenario, factors, {s, p});
      held += righting(pull * Resultant{1, {piles[p].at.x - middle.x, piles[p].at.y - middle.y}});
    }
    if (utilisation_of(own, held) <= utilisation_of(tipping, holding)) continue;
    tipping = own;
    holding = held;
    of_weight = by_weight;
  }
  if (tipping <= 0) return {};
  return weighed(tipping, holding, "kN*m", [=, factor = factors.on_weight](LimitState& state) {
    state.working = {say(
        "About its edge, the loads and the water tip it with {} kN·m, against γ W a + the piles = {} × {} + {} = "
        "{} kN·m",
        figure(tipping), figure(factor), figure(of_weight / factor), figure(holding - of_weight), figure(holding))};
  });
}

/// The pressure on the foundation level under a support, or on the floor of a pit beside it if that is less.
double least_cover(const Scenario& scenario, size_t s) {
  const double under = scenario.setting.weight(s).force / scenario.supports()[s].raft.plan.area();
  const Footing footing = scenario.setting.footing(s, scenario.doubts);
  if (footing.dug == 0) return under;
  const Ground& ground = scenario.strata.ground();
  const double floor = ground.foundation_depth - ground.embedment.value_or(0);
  const double left = total_stress(ground, ground.foundation_depth) -
                      (ground.embedment ? total_stress(ground, std::max(floor, 0.0)) : footing.dug);
  return std::min(under, std::max(left, 0.0));
}

}  // namespace

Finding blown_out(const Ground& ground, const Code& code, double level, std::optional<double> weight) {
  Finding gravest;
  for (const auto& [index, top, bottom] : logged_layers(ground)) {
    const bool ends_clay =
        is_clay(ground.layers[index]) &&
        (index + 1 < ground.layers.size() ? !is_clay(ground.layers[index + 1]) : !ground.pore_pressures.empty());
    const double water = std::max(pore_pressure(ground, bottom), pore_pressure(ground, bottom + 1e-7) - 1e-5);
    if (!ends_clay || bottom <= level + depth_tolerance || water <= 0) continue;
    // Under a foundation, water at rest lifts the clay no more than it lifts the base.
    const bool is_artesian =
        water > pore_pressure(ground, level) + ground.water_unit_weight * (bottom - level) + 1e-6;
    if (weight && !is_artesian) continue;
    const double cover = total_stress(ground, bottom) - total_stress(ground, level),
                 factor = code.holding_down.on_weight;
    const double demand = code.on_water * water;
    Finding finding =
        weighed(demand, factor * (weight.value_or(0) + cover), "kPa", [=, depth = bottom](LimitState& state) {
          state.where = say("at a depth of {:g} m", depth);
          state.working = {say("u = {} kPa under the clay, against γ (W / A + the soil) = {} × ({} + {})",
                               figure(demand), figure(factor), figure(weight.value_or(0)), figure(cover))};
        });
    if (finding.is_graver_than(gravest)) gravest = std::move(finding);
  }
  return gravest;
}

Tally check_uplift(const Scenario& scenario) {
  const Setting& setting = scenario.setting;
  const Ground& ground = scenario.strata.ground();
  Tally tally(scenario.supports().size(), Fact::nothing_lifts);
  // The weight takes its own factor here, so of combinations that differ only in theirs, the lightest is named.
  std::vector<size_t> lightest_first(scenario.situations().size());
  std::iota(lightest_first.begin(), lightest_first.end(), 0);
  std::ranges::stable_sort(lightest_first, {}, [&](size_t c) { return scenario.situations()[c].dead_factor; });
  for (size_t s = 0; s < scenario.supports().size(); ++s) {
    const Lifting dead{setting.weight(s), scenario.water * setting.under_unit_pressure(s)};

    tally.consider(s, guarded([&] { return held_down(scenario, scenario.code.holding_down, s, dead); }),
                   {&setting.dead_alone});
    tally.consider(s, guarded([&] {
                     return blown_out(ground, scenario.code, ground.foundation_depth, least_cover(scenario, s));
                   }),
                   {&setting.dead_alone});
    for (const size_t c : lightest_first) {
      const Situation& situation = scenario.situations()[c];
      const Factors& factors = holding_factors(scenario.code, situation.term);
      // A combination that takes less than the whole dead load has its own factor on it.
      const double kept = std::min(situation.dead_factor / factors.on_weight, 1.0);
      const Lifting loads{kept * dead.weight, dead.water,
                          scenario.actions(0)[c][s].vertical + -situation.dead_factor * dead.weight};
      if (loads.rest.force < -least_force || kept < 1)
        tally.consider(s, guarded([&] { return held_down(scenario, factors, s, loads); }), {&situation});
      if (scenario.supports()[s].raft.contact)
        tally.consider(s, guarded([&] { return tipped(scenario, factors, s, loads); }), {&situation});
    }
  }
  check_floating_parts(scenario, tally);
  return tally;
}

}  // namespace kiso
