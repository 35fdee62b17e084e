// Bearing and sliding.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "model/limit_states/checks.hpp"
#include "model/limit_states/working.hpp"

namespace kiso {
namespace {

/// The ground carries nothing if it has less than this share of the load.
constexpr double negligible_share = 1e-4;

BearingResult bear(const WholeFoundation& foundation, const Factors& factors, const JudgedSupport& support,
                   const Resultant& load, Point horizontal) {
  const Point middle = support.plan.bounds().centre();
  const BearingLoad on_ground{
      load.force, {middle.x + load.moment.x / load.force, middle.y + load.moment.y / load.force}, horizontal};
  return solve_bearing(lowered(foundation.ground, support.depth), support.plan, on_ground, factors.strength);
}

/// What the analysis leaves to the ground under the cap.
Resultant on_the_ground(const JudgedSupport& support, const Action& action) {
  const Point middle = support.plan.bounds().centre();
  Resultant rest = action.vertical;
  for (size_t p = 0; p < action.pile_forces.size(); ++p) {
    const double force = action.pile_forces[p];
    rest = {rest.force - force,
            {rest.moment.x - force * (support.piles[p].at.x - middle.x),
             rest.moment.y - force * (support.piles[p].at.y - middle.y)}};
  }
  return rest;
}

LimitState toppled(const Message& why) { return {.verdict = Standing::fail, .working = {sentence(why)}}; }

/// The water's force that belongs in the demand: all that was taken off, for a resistance in total stress.
double water_in_demand(const WholeFoundation& foundation, const JudgedSupport& support, const Action& action,
                       const BearingMode& mode) {
  return mode.total_stress ? gross_force(foundation, support, action) - action.vertical.force : 0;
}

/// A base below the foundation level also carries the ground above it, which needs no factor of safety.
double cover_on(const WholeFoundation& foundation, const JudgedSupport& support, const BearingMode& mode) {
  const Ground& ground = foundation.ground;
  if (support.depth == 0) return 0;
  return mode.base_overburden - effective_stress(ground, ground.foundation_depth) -
         (mode.total_stress ? pore_pressure(ground, ground.foundation_depth) : 0);
}

LimitState bearing_of(const WholeFoundation& foundation, const Code& code, const Factors& factors,
                      const JudgedSupport& support, const Action& action) {
  if (!support.contact) return not_applicable(say("The foundation stands clear of the ground"));
  if (piles_carry_alone(foundation, code, support, action, factors.pile))
    return not_applicable(say("The piles can carry the whole load"));
  Resultant load = on_the_ground(support, action);
  if (load.force <= negligible_share * std::abs(action.vertical.force)) {
    if (!support.piles.empty() || load.force >= 0)
      return not_applicable(say("The ground under the foundation carries nothing"));
    return toppled(say("The loads lift it with {} kN", figure(-load.force)));
  }
  std::vector<Message> working;
  double on_piles = 0;
  for (const Pile& pile : support.piles)
    on_piles += pile.count * allowable_force(foundation.ground, code, factors, pile,
                                             resistance_of(foundation, code, support, pile), false);
  if (const double share = (action.vertical.force - on_piles) / load.force;
      on_piles > 0 && share > 0 && share < 1) {
    load = {share * load.force, {share * load.moment.x, share * load.moment.y}};
    working.push_back(say("V = {} − {} that the piles may carry = {} kN", figure(action.vertical.force),
                          figure(on_piles), figure(load.force)));
  }
  try {
    const BearingResult found =
        bear(foundation, factors, support, load, support.piles.empty() ? action.horizontal : Point{});
    const BearingMode& mode = found.modes[found.governing];
    const double force = load.force + water_in_demand(foundation, support, action, mode) +
                         cover_on(foundation, support, mode) * found.area() / factors.bearing;
    working.push_back(say(
        "e = {} m along x and {} m along y, so B′ × L′ = {} × {} m; H = {} kN", figure(load.moment.x / load.force),
        figure(load.moment.y / load.force), figure(found.width), figure(found.length),
        figure(support.piles.empty() ? std::hypot(action.horizontal.x, action.horizontal.y) : 0)));
    add_working(working, found);
    working.push_back(say("V / (B′ L′) = {} / {} = {} kPa, against {} / {} = {} kPa", figure(force),
                          figure(found.area()), figure(force / found.area()), figure(found.ultimate_pressure),
                          figure(factors.bearing), figure(found.ultimate_pressure / factors.bearing)));
    LimitState state = checked(force / found.area(), found.ultimate_pressure / factors.bearing, "kPa", working);
    if (!mode.estimate_message.empty()) state.estimates = {mode.estimate_message};
    return state;
  } catch (const NoSolution&) {
    return toppled(say("It overturns: the load stands {} m from its middle",
                       figure(std::hypot(load.moment.x, load.moment.y) / load.force)));
  }
}

/// Pads that each spread their load safely can still fail together in a weak layer far below.
void check_pads_together(const WholeFoundation& foundation, const Code& code, Governing& governing) {
  WholeFoundation together{.ground = foundation.ground, .wanted = foundation.wanted};
  std::vector<size_t> pads;
  Rectangle box{HUGE_VAL, -HUGE_VAL, HUGE_VAL, -HUGE_VAL};
  for (size_t s = 0; s < foundation.supports.size(); ++s) {
    const JudgedSupport& support = foundation.supports[s];
    if (!support.piles.empty() || support.depth > 0) continue;
    const Rectangle own = support.plan.bounds();
    box = {std::min(box.x0, own.x0), std::max(box.x1, own.x1), std::min(box.y0, own.y0), std::max(box.y1, own.y1)};
    pads.push_back(s);
  }
  if (pads.size() < 2) return;

  together.supports = {{say("all the footings together"), Region(box)}};
  // The ground between the pads stays, and weighs on the same layer.
  double between = box.area();
  for (const size_t s : pads) between -= foundation.supports[s].plan.area();
  for (const JudgedSituation& situation : foundation.situations) {
    double force = 0;
    for (const size_t s : pads) force += gross_force(foundation, foundation.supports[s], situation.actions[s]);
    together.situations.push_back({situation.name, situation.term, {{{force}}}});
  }
  Governing unheeded;  // what only this wider footing would need is not asked for
  check_each(
      together, code, unheeded,
      [&](const JudgedSituation& situation, const Factors& factors, const JudgedSupport& all, Action action) {
        action.vertical.force += std::max(between, 0.0) *
                                 effective_stress(together.ground, together.ground.foundation_depth) /
                                 factors.bearing;
        const LimitState state = bearing_of(together, code, factors, all, action);
        if (state.verdict == Standing::fail && state.demand)
          governing.consider(state, case_name(situation, factors), say("for {}", all.name));
      });
}

/// A raft that bends cannot carry a column's load far, so the part around each column is checked as a footing too.
void check_under_columns(const WholeFoundation& foundation, const Code& code, const JudgedSituation& situation,
                         const Factors& factors, const JudgedSupport& support, const Action& action,
                         Governing& governing) {
  if (!support.reach || !support.piles.empty()) return;
  const Rectangle box = support.plan.bounds();
  for (const auto& [at, force, depth, size] : action.columns) {
    const double half = *support.reach + size / 2;
    Rectangle part{std::max(at.x - half, box.x0), std::min(at.x + half, box.x1), std::max(at.y - half, box.y0),
                   std::min(at.y + half, box.y1)};
    const double area = resultant_on(support.plan, {{{{part, 1}}}}).force;
    if (force <= 0 || area > 0.99 * support.plan.area()) continue;
    (part.width() < part.length() ? part.x1 : part.y1) -=
        (1 - area / part.area()) * std::min(part.width(), part.length());
    LimitState state = bearing_of(foundation, code, factors, {.plan = Region(part)}, {{force}});
    state.working.insert(state.working.begin(),
                         say("The raft bends, and spreads a column's load over 2 ∛(2D / E) = {} m from its faces.",
                             figure(*support.reach)));
    if (state.verdict == Standing::fail)
      governing.consider(state, case_name(situation, factors),
                         say("under the column at x = {:g} m, y = {:g} m", at.x, at.y));
  }
}

/// With a twist in plan, the force that is as near to sliding: √(H² + (T / r)²), where r is the base's mean radius.
double sliding_force(const JudgedSupport& support, const Action& action) {
  const Rectangle box = support.plan.bounds();
  return std::hypot(action.horizontal.x, action.horizontal.y,
                    action.twist / (std::hypot(box.width(), box.length()) / 4));
}

LimitState sliding_on_ground(const WholeFoundation& foundation, const Factors& factors,
                             const JudgedSupport& support, const Action& action) {
  const double force = sliding_force(support, action);
  Resultant load = on_the_ground(support, action);
  const double pressing = load.force - action.vertical.force + net_force(foundation, support, action);
  if (!support.contact || pressing <= 0 || load.force <= 0)
    return checked(force, 0, "kN", {say("Nothing presses it on the ground.")});
  load = {pressing, {load.moment.x * pressing / load.force, load.moment.y * pressing / load.force}};
  try {
    const BearingResult found = bear(foundation, factors, support, load, {});
    const double most = std::min(found.sliding_resistance, support.friction.value_or(HUGE_VAL) * pressing);
    const Message formula = found.slides_undrained
                                ? say("R = min(A′ cu, 0.4 V′) = min({} × {}, 0.4 × {})", figure(found.area()),
                                      figure(found.sliding_strength), figure(pressing))
                                : say("R = V′ tan δ = {} × {}", figure(pressing), figure(found.sliding_strength));
    LimitState state =
        checked(force, most / factors.sliding, "kN", {formula + say(" = {} kN", figure(found.sliding_resistance))});
    if (most < found.sliding_resistance) state.working.push_back(say("R ≤ μ V′ = {} kN", figure(most)));
    state.working.push_back(say("H = {} kN, against {} / {} = {} kN", figure(force), figure(most),
                                figure(factors.sliding), figure(most / factors.sliding)));
    if (!found.modes[0].estimate_message.empty()) state.estimates = {found.modes[0].estimate_message};
    return state;
  } catch (const NoSolution&) {
    return checked(force, 0, "kN", {say("It overturns.")});
  }
}

LimitState sliding_on_piles(const WholeFoundation& foundation, const Factors& factors, const JudgedSupport& support,
                            const Action& action, const std::vector<Point>& lost) {
  double sum = 0, count = 0;
  for (size_t p = 0; p < support.piles.size(); ++p) {
    const std::optional<double> capacity =
        support.moment_capacities.empty() ? std::nullopt : support.moment_capacities[p];
    if (!capacity) return not_checked(say("the piles need a moment_capacity, to resist the horizontal force"));
    sum += support.piles[p].count *
           (*capacity > 0 ? horizontal_resistance(foundation.ground, support.piles[p], *capacity, lost) : 0);
    count += support.piles[p].count;
  }
  const double force = sliding_force(support, action);
  return checked(force, sum / factors.pile, "kN",
                 {say("Hu = ∫ p d dz down to where ∫ p d z dz = M, with p = 9 cu or 3 Kp σ′{}",
                      lost.empty() ? Message() : say(", and 0 where it liquefies")),
                  say("H = {} kN, against Σ Hu / γ = {} × {} / {} = {} kN", figure(force), count,
                      figure(sum / count), figure(factors.pile), figure(sum / factors.pile))});
}

}  // namespace

double allowable_on_ground(const WholeFoundation& foundation, const Factors& factors, const JudgedSupport& support,
                           const Action& action) {
  if (!support.contact || action.vertical.force <= 0) return 0;
  try {
    const BearingResult found = bear(foundation, factors, support, action.vertical, {});
    return std::max(found.ultimate_pressure * found.area() / factors.bearing -
                        water_in_demand(foundation, support, action, found.modes[found.governing]),
                    0.0);
  } catch (const NoSolution&) {
    return 0;
  }
}

LimitState check_bearing(const WholeFoundation& foundation, const Code& code) {
  Governing governing;
  check_each(foundation, code, governing,
             [&](const JudgedSituation& situation, const Factors& factors, const JudgedSupport& support,
                 const Action& action) {
               governing.consider(bearing_of(foundation, code, factors, support, action),
                                  case_name(situation, factors), under(support));
               check_under_columns(foundation, code, situation, factors, support, action, governing);
             });
  check_pads_together(foundation, code, governing);
  return governing.result(say("Nothing bears on the ground"));
}

LimitState check_sliding(const WholeFoundation& foundation, const Code& code) {
  Governing governing;
  const std::vector<Point> liquefied = liquefied_depths(foundation, code);
  check_each(foundation, code, governing,
             [&](const JudgedSituation& situation, const Factors& factors, const JudgedSupport& support,
                 const Action& action) {
               if (!situation.missing_shear.empty())
                 governing.consider(not_checked(say("the loads need their {}_shear", situation.missing_shear)));
               if (sliding_force(support, action) < least_sway) return;
               const std::vector<Point> lost = situation.term == Term::seismic ? liquefied : std::vector<Point>();
               LimitState state = sliding_on_ground(foundation, factors, support, action);
               if (!support.piles.empty() && (state.verdict == Standing::fail || !lost.empty()))
                 state = sliding_on_piles(foundation, factors, support, action, lost);
               if (std::abs(action.twist) > least_sway && state.demand)
                 state.working.push_back(
                     say("H is √(H² + (T / r)²), with a twist T of {} kN·m, and r a quarter of the diagonal.",
                         figure(action.twist)));
               governing.consider(state, case_name(situation, factors), under(support));
             });
  return governing.result(say("No horizontal force is given"));
}

}  // namespace kiso
