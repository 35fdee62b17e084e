// Lifting and tipping as a rigid body, and the blowing out of a clay over water under pressure.

#include "limit_states/uplift.hpp"

#include <algorithm>
#include <numeric>

#include "geometry/polygon.hpp"
#include "geometry/vectors.hpp"
#include "ground/profile.hpp"
#include "limit_states/checks.hpp"

namespace kiso {
namespace {

const Factors& holding_factors(const Code& code, Term term) {
  if (term == Term::seismic) return code.in_earthquake;
  return term == Term::short_term && !code.factors_of(term).empty() ? code.factors_of(term)[0] : code.holding_down;
}

/// A support, or a whole floor.
using Body = std::vector<size_t>;

/// The loads on a body, in the three parts that take different factors, about the middle of its first support.
struct Lifting {
  Resultant weight, water, rest;
  double area = 0;
};

Point middle_of(const Scenario& scenario, size_t s) { return scenario.supports()[s].raft.plan.bounds().centre(); }

/// Under the dead load alone, or in a situation. One that takes less than the whole dead load has its own factor on
/// it.
Lifting lifting_of(const Scenario& scenario, const Body& body, const Factors& factors, std::optional<size_t> c) {
  const Setting& setting = scenario.setting;
  const double dead_factor = c ? scenario.situations()[*c].dead_factor : 1,
               kept = std::min(dead_factor / factors.on_weight, 1.0);
  Lifting loads;
  for (const size_t s : body) {
    const Point arm = middle_of(scenario, s) - middle_of(scenario, body[0]);
    const auto add = [&](Resultant& sum, const Resultant& own) { sum = sum + own + Resultant{0, own.force * arm}; };
    add(loads.weight, kept * setting.weight(s));
    add(loads.water, (setting.part.supports[s] ? scenario.water : setting.water_on(s, Water::highest)) *
                         setting.under_unit_pressure(s));
    if (c) add(loads.rest, scenario.actions(0)[*c][s].vertical + -dead_factor * setting.weight(s));
    loads.area += scenario.supports()[s].raft.plan.area();
  }
  return loads;
}

/// Those of another support count only if this hole could stand for it too.
bool has_known_piles(const Scenario& scenario, size_t support) {
  return !scenario.supports()[support].piles.empty() && scenario.setting.part.supports[support];
}

/// The water's force and the loads' lift against the weight, and against the piles where that is too little.
Finding held_down(const Scenario& scenario, const Factors& factors, const Body& body, const Lifting& loads) {
  const double water = scenario.code.on_water * loads.water.force, weight = std::max(loads.weight.force, 0.0);
  const double lift = std::max(-loads.rest.force, 0.0);
  const double demand = water + lift + std::max(-loads.weight.force, 0.0), holding = factors.on_weight * weight;
  if (demand <= 0) return {};
  Body piled;
  double piles = 0;
  for (const size_t s : body) {
    if (holding >= demand || !has_known_piles(scenario, s)) continue;
    piles += pull_out_resistance(scenario, factors, piled.emplace_back(s), nullptr);
  }
  return weighed(demand, holding + piles, "kN", [=, &scenario, &factors](LimitState& state) {
    state.working = {say("U = γ u A + the loads' lift = {} × {} × {} + {} = {} kN", figure(scenario.code.on_water),
                         figure(loads.water.force / loads.area), figure(loads.area), figure(demand - water),
                         figure(demand))};
    if (piled.size() == 1) pull_out_resistance(scenario, factors, piled[0], &state.working);
    state.working.push_back(say("γ W + the piles = {} × {} + {} = {} kN", figure(factors.on_weight), figure(weight),
                                figure(piles), figure(holding + piles)));
  });
}

/// About each edge. The piles hold it down too, where its weight is too little.
Finding tipped(const Scenario& scenario, const Factors& factors, const Body& body, const Lifting& loads) {
  const Point middle = middle_of(scenario, body[0]);
  Ring hull;
  std::vector<PileIndex> piles;
  for (const size_t s : body) {
    const Support& support = scenario.supports()[s];
    hull.insert(hull.end(), support.raft.plan.hull().begin(), support.raft.plan.hull().end());
    for (size_t p = 0; p < support.piles.size() && has_known_piles(scenario, s); ++p) piles.push_back({s, p});
  }
  if (body.size() > 1) hull = convex_hull(hull);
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
      const double pull = held_by(scenario, factors, piles[p]);
      held += righting(pull * Resultant{1, scenario.setting.pile_at(piles[p]).at - middle});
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

Finding lifted_or_tipped(const Scenario& scenario, const Body& body, std::optional<size_t> c) {
  const Factors& factors =
      c ? holding_factors(scenario.code, scenario.situations()[*c].term) : scenario.code.holding_down;
  const Lifting loads = lifting_of(scenario, body, factors, c);
  const bool lifts =
      !c || loads.rest.force < -least_force || scenario.situations()[*c].dead_factor < factors.on_weight;
  const bool tips = c && std::ranges::any_of(body, [&](size_t s) { return scenario.supports()[s].raft.contact; });
  Finding lifted = lifts ? guarded([&] { return held_down(scenario, factors, body, loads); }) : Finding();
  Finding about_edge = tips ? guarded([&] { return tipped(scenario, factors, body, loads); }) : Finding();
  return about_edge.is_graver_than(lifted) ? about_edge : lifted;
}

/// A support that is too light by itself may hang from its beams, if the whole floor has the margin and it hardly
/// rises.
Finding held_by_floor(const Scenario& scenario, size_t s, std::optional<size_t> c, Finding floor) {
  floor.and_then([](LimitState& state) {
    state.working.insert(state.working.begin(),
                         say("Its beams hold it down, so all the supports that they join count together."));
  });
  // The dead load alone is solved only where some combination has no more.
  const std::vector<std::vector<Action>>& actions = scenario.actions(scenario.water);
  const auto is_dead_alone = [&](size_t other) {
    return scenario.situations()[other].loadings[s].horizontal == scenario.setting.dead_loads(s).horizontal &&
           std::ranges::all_of(scenario.setting.floor_of(s), [&](size_t one) {
             const Loading& loading = scenario.situations()[other].loadings[one];
             return resultant_on(scenario.supports()[one].raft.plan, loading).force <=
                    resultant_on(scenario.supports()[one].raft.plan, scenario.setting.dead_loads(one)).force +
                        least_force;
           });
  };
  for (size_t other = 0; !c && other < actions.size(); ++other) {
    if (is_dead_alone(other)) c = other;
  }
  const Action& action = actions[c.value_or(0)][s];
  if (action.solved == nullptr || action.solved_water < scenario.water - least_force)
    return std::move(floor.unless_it_fails(say("its beams must hold it down, so the analysis needs that water")));
  const double rise = -action.solved->min_settlement;
  if (rise <= telling_rise && !c)
    return std::move(floor.unless_it_fails(
        say("its beams must hold it down, so the model needs a case with factors = {{ dead = 1 }}")));
  if (rise <= telling_rise || floor.verdict == Standing::fail)
    return floor.verdict == Standing::not_applicable ? Finding{.verdict = Standing::pass} : floor;
  return weighed(rise, telling_rise, "m", [](LimitState& state) {
    state.working = {say("It lifts off, and its beams are too flexible to hold it down.")};
  });
}

/// The pressure on the foundation level under a support, or on the floor of a pit beside it if that is less.
double least_cover(const Scenario& scenario, size_t s) {
  const double under = scenario.setting.weight(s).force / scenario.supports()[s].raft.plan.area();
  const Footing footing = scenario.setting.footing(s, scenario.doubts);
  if (footing.dug == 0) return under;
  const Ground& ground = scenario.strata.ground();
  const double open = scenario.setting.open_to();
  const double left = total_stress(ground, ground.foundation_depth) -
                      std::max(total_stress(ground, open), ground.embedment ? 0 : footing.dug);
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
  Tally tally(scenario.setting.part.supports, Fact::nothing_lifts);
  // The weight takes its own factor here, so of combinations that differ only in theirs, the lightest is named.
  std::vector<size_t> lightest_first(scenario.situations().size());
  std::iota(lightest_first.begin(), lightest_first.end(), 0);
  std::ranges::stable_sort(lightest_first, {}, [&](size_t c) { return scenario.situations()[c].dead_factor; });
  std::map<std::pair<size_t, std::optional<size_t>>, Finding> floors;
  const auto check = [&](size_t s, std::optional<size_t> c) {
    Finding finding = lifted_or_tipped(scenario, {s}, c);
    if (!finding.holds_with_ease() && setting.is_tied(s)) {
      const auto [floor, is_new] = floors.try_emplace({setting.floor_of(s)[0], c});
      if (is_new) floor->second = lifted_or_tipped(scenario, setting.floor_of(s), c);
      finding = better_of(held_by_floor(scenario, s, c, floor->second), std::move(finding));
    }
    tally.consider(s, std::move(finding), {c ? &scenario.situations()[*c] : &setting.dead_alone});
  };
  for (const size_t s : setting.checked()) {
    check(s, std::nullopt);
    tally.consider(s, guarded([&] {
                     return blown_out(ground, scenario.code, ground.foundation_depth, least_cover(scenario, s));
                   }),
                   {&setting.dead_alone});
    for (const size_t c : lightest_first) check(s, c);
  }
  check_floating_parts(scenario, tally);
  return tally;
}

}  // namespace kiso
