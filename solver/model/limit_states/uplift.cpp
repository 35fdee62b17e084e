#include <fmt/core.h>

#include <algorithm>

#include "model/limit_states/checks.hpp"

namespace kiso {
namespace {

/// The water's force against the weight, and against the piles where that is too little.
LimitState held_down(const WholeFoundation& foundation, const Code& code, const JudgedSupport& support,
                     double water, double weight) {
  std::vector<Message> working{say("U = u A = {} × {} = {} kN", figure(water / support.plan.area()),
                                   figure(support.plan.area()), figure(water))};
  const double demand = water + std::max(-weight, 0.0), holding = code.weight * std::max(weight, 0.0);
  const double piles = holding < demand && !support.piles.empty()
                           ? pull_out_resistance(foundation, code, code.long_term, support, working)
                           : 0;
  working.push_back(say("γ W + the piles = {} × {} + {} = {} kN", figure(code.weight),
                        figure(std::max(weight, 0.0)), figure(piles), figure(holding + piles)));
  return checked(demand, holding + piles, "kN", working);
}

/// A raft that bends can float in part, although its whole weight would hold it.
void check_lightest_part(const WholeFoundation& foundation, const JudgedSupport& support, double water,
                         Governing& governing) {
  if (!support.least_weight || *support.least_weight + foundation.water_taken_off >= water) return;
  const Message part = say("part of the raft weighs {} kPa against {} kPa of water",
                           figure(*support.least_weight + foundation.water_taken_off), figure(water));
  if (foundation.water_taken_off < water)
    return governing.consider(
        not_checked(say("{}, so the analysis needs that water, with buoyancy = \"subtract\"", part)));
  if (support.lifts_off && support.piles.empty())
    governing.consider({.verdict = Standing::fail, .working = {sentence(say("It lifts off: {}", part))}}, {},
                       under(support));
}

/// Water under pressure can lift a clay with all that stands on it.
void check_clay_below(const WholeFoundation& foundation, const Code& code, const JudgedSupport& support,
                      double weight, Governing& governing) {
  const Ground& ground = foundation.ground;
  for (const auto& [index, top, bottom] : logged_layers(ground)) {
    if (ground.pore_pressures.empty() || ground.layers[index].soil != Soil::clay ||
        bottom <= ground.foundation_depth)
      continue;
    const double cover = total_stress(ground, bottom) - total_stress(ground, ground.foundation_depth),
                 pressure = weight / support.plan.area();
    const LimitState state =
        checked(pore_pressure(ground, bottom), code.weight * (pressure + cover), "kPa",
                {say("u = {} kPa under the clay, against γ (W / A + the soil) = {} × ({} + {})",
                     figure(pore_pressure(ground, bottom)), figure(code.weight), figure(pressure), figure(cover))});
    if (state.verdict == Standing::fail)
      governing.consider(state, say("the permanent loads"), say("at a depth of {:g} m", bottom));
  }
}

void check_support(const WholeFoundation& foundation, const Code& code, size_t s, Governing& governing) {
  const Ground& ground = foundation.ground;
  const JudgedSupport& support = foundation.supports[s];
  const double water = water_force(foundation, support),
               weight = gross_force(foundation, support, {{foundation.weights[s]}});
  const bool could_float =
      ground.water_unit_weight * ground.foundation_depth * support.plan.area() > code.weight * weight;
  if (!ground.water_depth && ground.pore_pressures.empty() && ground.foundation_depth > 0 && could_float)
    governing.consider(
        not_checked(say("the ground needs a water_depth, since water near the surface would lift the foundation")));
  if (water > 0 || weight < 0)
    governing.consider(held_down(foundation, code, support, water, weight), say("the permanent loads"),
                       under(support));
  if (water > 0) check_lightest_part(foundation, support, water / support.plan.area(), governing);
  check_clay_below(foundation, code, support, weight, governing);
  for (const JudgedSituation& stage : foundation.situations) {
    if (stage.term == Term::long_term && !stage.given_uplifts.empty() && stage.given_uplifts[s] > 0)
      governing.consider(
          held_down(foundation, code, support, stage.given_uplifts[s], stage.actions[s].vertical.force),
          stage.name);
  }
}

}  // namespace

LimitState check_uplift(const WholeFoundation& foundation, const Code& code) {
  Governing governing;
  for (size_t s = 0; s < foundation.supports.size(); ++s) {
    try {
      check_support(foundation, code, s, governing);
    } catch (const InputError& missing) {
      governing.consider(not_checked(missing.message));
    }
  }
  return governing.result(say("No water presses on the foundation's base"));
}

}  // namespace kiso
