#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "model/limit_states/checks.hpp"

namespace kiso {
namespace {

/// Sand with more fines is not susceptible.
constexpr double most_fines = 35;

std::vector<LiquefactionLevel> levels_below(const Ground& ground, const WholeFoundation& foundation) {
  std::vector<LiquefactionLevel> levels =
      solve_liquefaction(ground, foundation.ground.tests, foundation.wanted.earthquake).levels;
  std::erase_if(levels,
                [&](const LiquefactionLevel& level) { return level.bottom <= ground.foundation_depth + 1e-9; });
  return levels;
}

std::vector<Point> depths_of(const std::vector<LiquefactionLevel>& levels, double level, double factor) {
  std::vector<Point> depths;
  for (const LiquefactionLevel& one : levels) {
    if (one.safety_factor() < factor) depths.push_back({one.top - level, one.bottom - level});
  }
  return depths;
}

LimitState at_worst_level(const std::vector<LiquefactionLevel>& levels, const Earthquake& earthquake,
                          double factor) {
  if (levels.empty())
    return not_applicable(say("No sand lies under water between the foundation and a depth of 20 m"));
  const LiquefactionLevel& l = *std::ranges::min_element(levels, {}, &LiquefactionLevel::safety_factor);
  LimitState state = checked(
      l.load, l.resistance / factor, "-",
      {say("L = 0.1 (M − 1) (a / g) (σ / σ′) (1 − 0.015 z) = 0.1 × ({} − 1) × ({} / 9.807) × ({} / {}) × "
           "(1 − 0.015 × {}) = {}",
           figure(earthquake.magnitude), figure(earthquake.acceleration), figure(l.total_stress),
           figure(l.effective_stress), figure(l.depth), figure(l.load)),
       say("Na = N √(100 / σ′) + ΔN = {} × √(100 / {}) + {} = {}", figure(l.n_value), figure(l.effective_stress),
           figure(l.corrected_n - l.n_value * std::sqrt(100 / l.effective_stress)), figure(l.corrected_n)),
       say("R = 0.45 × 0.57 × (0.16 √Na + (0.2 √Na)^14) = {}", figure(l.resistance)),
       say("FL = R / L = {}, against {}", figure(l.safety_factor()), figure(factor))});
  state.where = say("at a depth of {} m", rounded(l.depth, 3));
  if (!l.fines_known) state.estimates = {say("no fines")};
  return state;
}

/// Whether an earthquake pushes this support sideways, so that `sliding` checks its piles' bending.
bool is_shaken(const WholeFoundation& foundation, size_t s) {
  return std::ranges::any_of(foundation.situations, [&](const JudgedSituation& situation) {
    const Point& force = situation.actions[s].horizontal;
    return situation.term == Term::seismic && std::hypot(force.x, force.y) >= least_sway;
  });
}

/// The piles must carry everything below the deepest ground that liquefies.
void check_piles_through(const WholeFoundation& foundation, const Code& code, size_t s, const LimitState& ground,
                         double deepest, Governing& governing) {
  const JudgedSupport& support = foundation.supports[s];
  const bool bending_checked = is_shaken(foundation, s);
  for (const JudgedSituation& situation : foundation.situations) {
    if (situation.term != Term::seismic && &situation != &foundation.situations[0]) continue;
    const std::vector<double> forces = forces_on_piles_alone(support, situation.actions[s]);
    for (size_t p = 0; p < forces.size(); ++p) {
      const Pile& pile = support.piles[p];
      const PileResistance resistance = resistance_of(foundation, code, support, pile);
      const bool pulled = forces[p] < 0;
      const double tip = !pulled && pile.length > deepest + pile.diameter ? resistance.tip() : 0,
                   friction = resistance.friction(deepest, pile.length);
      const double force = std::abs(forces[p]) / pile.count,
                   factor = pulled ? code.in_earthquake.pull_out : code.in_earthquake.pile;
      LimitState state = checked(force, (tip + friction) / factor, "kN", ground.working);
      state.estimates = ground.estimates;
      state.working.push_back(
          say("The ground liquefies down to {} m below the foundation, so the piles carry alone, below that.",
              figure(deepest)));
      state.working.push_back(say("N = {} kN, against (Rp + Rf) / γ = ({} + {}) / {} = {} kN", figure(force),
                                  figure(tip), figure(friction), figure(factor),
                                  figure((tip + friction) / factor)));
      if (state.verdict == Standing::pass && !bending_checked) {
        state.verdict = Standing::not_checked;
        state.needs =
            say("the piles' bending in the liquefied ground needs a raft model with the loads' earthquake_shear "
                "and the piles' moment_capacity");
      }
      governing.consider(state, situation.name, in_pile_of(support, p));
    }
  }
}

LimitState on_ground(const Ground& ground, const WholeFoundation& foundation, const Code& code) {
  const std::vector<LiquefactionLevel> levels = levels_below(ground, foundation);
  LimitState soil = at_worst_level(levels, foundation.wanted.earthquake, code.liquefaction);
  if (soil.verdict != Standing::fail || foundation.supports.empty()) return soil;
  const double deepest = depths_of(levels, ground.foundation_depth, code.liquefaction).back().y;
  Governing governing;
  for (size_t s = 0; s < foundation.supports.size(); ++s) {
    const JudgedSupport& support = foundation.supports[s];
    if (!support.piles.empty()) {
      check_piles_through(foundation, code, s, soil, deepest, governing);
    } else if (support.depth >= deepest) {
      governing.consider(not_checked(say(
          "the ground that would liquefy lies above the foundation's base, and needs an assessment of its own")));
    } else {
      governing.consider(soil);
    }
  }
  return governing.result({});
}

Ground with_most_fines(Ground ground) {
  for (Layer& layer : ground.layers) {
    if (!layer.fines && layer.soil && layer.soil != Soil::clay) layer.fines = most_fines;
  }
  return ground;
}

}  // namespace

std::vector<Point> liquefied_depths(const WholeFoundation& foundation, const Code& code) {
  try {
    return depths_of(levels_below(foundation.ground, foundation), foundation.ground.foundation_depth,
                     code.liquefaction);
  } catch (const InputError&) {
    return {};  // which leaves liquefaction itself unchecked
  }
}

LimitState check_liquefaction(const WholeFoundation& foundation, const Code& code) {
  Ground ground = foundation.ground;
  const bool water_known = ground.water_depth || !ground.pore_pressures.empty();
  if (!water_known) ground.water_depth = ground.foundation_depth;
  try {
    LimitState state = on_ground(ground, foundation, code);
    if (!water_known) state.estimates.emplace_back(say("water up to the foundation"));
    if (state.verdict < Standing::not_checked) return state;
    // It fails only if nothing that is still unknown could save it.
    const Message unknown = !water_known ? say("the ground needs a water_depth")
                            : !foundation.wanted.earthquake_given && code.name != CodeName::japan
                                ? say("the model needs the site's [earthquake]")
                            : on_ground(with_most_fines(ground), foundation, code).verdict < state.verdict
                                ? say("the sand needs its fines, or alluvial = false if it is older")
                                : Message();
    if (!unknown.empty()) {
      state.verdict = Standing::not_checked;
      state.needs = unknown;
    }
    return state;
  } catch (const InputError& missing) {
    return water_known ? not_checked(missing.message) : not_applicable(say("No water is given"));
  }
}

}  // namespace kiso
