#include <algorithm>

#include "geometry/polygon.hpp"
#include "geometry/vectors.hpp"
#include "limit_states/checks.hpp"

namespace kiso {
namespace {

Finding without_resistance(double force, Message (*why)()) {
  return weighed(force, 0, "kN", [why](LimitState& state) { state.working = {why()}; });
}

/// A cap that yields sheds its force on the others of its floor, of which those count that this hole could stand
/// for.
Finding sliding_of_floor(const Scenario& scenario, const Occasion& occasion) {
  const Setting& setting = scenario.setting;
  const double water = occasion.action.water;
  std::vector<std::pair<Point, double>> caps;
  Point force, centre;
  double twist = 0, allowed = 0, radius = 0;
  for (const size_t s : setting.floor_of(occasion.support)) {
    const std::vector<Pile>& piles = scenario.supports()[s].piles;
    if (piles.empty() || !setting.part.supports[s]) continue;
    const Action &bent = scenario.actions(water)[occasion.situation][s],
                 &shared = setting.actions(water)[occasion.situation][s];
    const auto [at, own] = caps.emplace_back(
        centre_of(piles), sideways_allowed(scenario, {occasion.load_case, occasion.situation, s, bent}));
    force += shared.horizontal;
    twist += shared.twist_on_piles + cross(at, shared.horizontal);
    centre += own * at;
    allowed += own;
  }
  centre = 1 / allowed * centre;
  for (const auto& [at, own] : caps) radius += own / allowed * distance(at, centre);
  if (caps.size() < 2 || !(radius > 0)) return {.verdict = Standing::fail};
  const double demand = std::hypot(norm(force), (twist - cross(centre, force)) / radius);
  return weighed(demand, allowed, "kN", [=, count = caps.size()](LimitState& state) {
    state.working = {
        say("This cap yields, and its beams pass the rest on. With their twist, {} caps take H = {} kN, against Σ "
            "Hu / γ = {} kN",
            count, figure(demand), figure(allowed))};
  });
}

Finding sliding_on_piles(const Scenario& scenario, const Occasion& occasion) {
  const Support& support = scenario.supports()[occasion.support];
  if (const Swaying* failed = occasion.action.without_friction.failed; failed != nullptr && !failed->gives_way)
    return left_open(say("the piles need to be stronger or more, since {}", failed->failure));
  const double force = force_on_piles(support, occasion.action), allowed = sideways_allowed(scenario, occasion);
  const std::vector<double> each = sideways_resistances(scenario, occasion);
  const double count = number_of(support.piles);
  double sum = 0;
  for (size_t p = 0; p < each.size(); ++p) sum += support.piles[p].count * each[p];
  const bool is_weakened = occasion.in_earthquake() && liquefied_along(scenario, support.piles[0]) > 0;
  const bool is_held = occasion.action.without_friction.governing != nullptr &&
                       std::ranges::any_of(*occasion.action.without_friction.governing,
                                           [](const PileBending& one) { return one.restraint > least_force; });
  Finding finding = weighed(force, allowed, "kN", [=](LimitState& state) {
    state.working = {
        say("Hu is the lesser of the forces that yield a pile {} and that rotate it, with p = 9 cu or 3 Kp σ′{}",
            is_held ? say("whose head is held as in the analysis") : say("with a free head"),
            is_weakened ? say(", times βL where the ground liquefies") : Message()),
        say("H = {} kN, against Σ Hu / γ = {} × {} / {} = {} kN", figure(force), count, figure(sum / count),
            figure(allowed > 0 ? sum / allowed : 1), figure(allowed))};
  });
  const Swaying* failed = occasion.action.without_friction.failed;
  if (failed == nullptr && finding.verdict == Standing::fail && allowed > 0 &&
      scenario.setting.is_tied(occasion.support)) {
    if (Finding together = sliding_of_floor(scenario, occasion); together.demand)
      return better_of(std::move(together), std::move(finding));
  }
  if (failed == nullptr || finding.verdict == Standing::fail) return finding;
  return {.verdict = Standing::fail, .explain = [failed](LimitState& state) {
            state.working = {sentence(say("On the piles' springs, {}", failed->failure))};
          }};
}

Finding sliding_of(const Scenario& scenario, const Occasion& occasion) {
  const Support& support = scenario.supports()[occasion.support];
  const Action& action = occasion.action;
  const bool is_pushed = std::max(sliding_force(support, action),
                                  support.piles.empty() ? 0 : force_on_piles(support, action)) >= least_force;
  if (!is_pushed && action.bending.failed == nullptr) return {};
  Finding finding = guarded([&] { return sliding_on_ground(scenario, occasion); });
  // Piles of unknown strength would promise a reserve that they may not have.
  const auto is_known = [&](const Pile& pile) { return moment_capacity_of(scenario, pile, 0).has_value(); };
  const bool is_enough = std::ranges::all_of(support.piles, is_known) ? finding.holds_with_ease() : finding.holds();
  if (!support.piles.empty() && !is_enough) {
    Finding on_piles = guarded([&] { return sliding_on_piles(scenario, occasion); });
    finding = on_piles.verdict == Standing::fail && finding.resistance == 0.0
                  ? std::move(on_piles)
                  : better_of(std::move(on_piles), std::move(finding));
  }
  if (scenario.setting.is_tied(occasion.support) ||
      finding.demand.value_or(0) <= (1 + 1e-3) * std::hypot(action.horizontal.x, action.horizontal.y) + least_force)
    return finding;
  return finding.and_then([](LimitState& state) {
    state.working.push_back(say("H is √(H² + (T / r)²), with the twist T, and the mean radius r of what resists."));
  });
}

}  // namespace

// √(H² + (T / r)²), where r is the base's mean radius.
double sliding_force(const Support& support, const Action& action) {
  if (action.twist == 0) return std::hypot(action.horizontal.x, action.horizontal.y);
  const Rectangle box = support.raft.plan.bounds();
  return std::hypot(action.horizontal.x, action.horizontal.y,
                    action.twist / (std::hypot(box.width(), box.length()) / 4));
}

// A pile also resists its own twisting, with its radius.
double force_on_piles(const Support& support, const Action& action) {
  const double push = std::hypot(action.horizontal.x, action.horizontal.y);
  if (action.twist_on_piles == 0) return push;
  const Point centre = centre_of(support.piles);
  double radii = 0;
  for (const Pile& pile : support.piles)
    radii += pile.count * std::max({distance(pile.at, centre), group_radius(pile), pile.diameter / 2});
  return std::hypot(push, action.twist_on_piles * number_of(support.piles) / radii);
}

Finding sliding_on_ground(const Scenario& scenario, const Occasion& occasion) {
  const Support& support = scenario.supports()[occasion.support];
  const Action& action = occasion.action;
  const Factors& factors = occasion.factors();
  const double force = sliding_force(support, action);
  const Resultant load = left_to_ground(support, action.vertical, action.pile_forces);
  if (support.raft.contact && scenario.loses_ground(occasion.support, occasion.in_earthquake()))
    return without_resistance(force, [] { return say("The ground under the cap may settle or liquefy."); });
  if (!support.raft.contact || load.force <= least_force)
    return without_resistance(force, [] { return say("Nothing presses it on the ground."); });
  // A cap whose ground gives way under the lean sheds its load on its piles, and loses its friction.
  if (!support.piles.empty() &&
      bearing_of_share(scenario, occasion, load, action.horizontal).verdict == Standing::fail)
    return without_resistance(force,
                              [] { return say("The ground under the cap cannot bear its load at that lean."); });
  const Footing footing = scenario.setting.footing(occasion.support, scenario.doubts);
  const Point at{footing.shape.middle.x + load.moment.x / load.force,
                 footing.shape.middle.y + load.moment.y / load.force};
  const EffectiveFooting effective = effective_footing(footing.shape, {load.force, at});
  if (effective.overturns()) return without_resistance(force, [] { return say("It overturns."); });

  const Requirements& wanted = scenario.setting.wanted;
  const BaseFriction friction =
      base_friction(scenario.strata, scenario.doubts_in(*occasion.load_case.situation), footing.depth, effective,
                    load.force, {factors.strength, scenario.code.rules.slides_at_critical_state, wanted.precast});
  const double most = std::min(friction.resistance, wanted.base_friction.value_or(HUGE_VAL) * load.force);
  Finding finding = weighed(
      force, most / factors.sliding, "kN",
      [=, area = effective.area(), factor = factors.sliding](LimitState& state) {
        const Message formula =
            friction.below > 0 ? say("On a clay {} m below the base, R = A cu + the ground's push = {} × {} + {}",
                                     figure(friction.below), figure(friction.area), figure(friction.strength),
                                     figure(friction.resistance - friction.area * friction.strength))
            : friction.undrained ? say("R = min(A′ cu, 0.4 V′) = min({} × {}, 0.4 × {})", figure(area),
                                       figure(friction.strength), figure(load.force))
                                 : say("R = V′ tan δ = {} × {}", figure(load.force), figure(friction.strength));
        state.working = {formula + say(" = {} kN", figure(friction.resistance))};
        if (most < friction.resistance) state.working.push_back(say("R ≤ μ V′ = {} kN", figure(most)));
        state.working.push_back(say("H = {} kN, against {} / {} = {} kN", figure(force), figure(most),
                                    figure(factor), figure(most / factor)));
        if (const Message estimate = friction.of_ground.estimate(); !estimate.empty()) state.estimates = {estimate};
      });
  finding.layer = friction.layer;
  return finding;
}

std::vector<double> sideways_resistances(const Scenario& scenario, const Occasion& occasion) {
  const Support& support = scenario.supports()[occasion.support];
  const Action& action = occasion.action;
  const double count = number_of(support.piles);
  const double at_head = unbalanced_moment(support, action) / count;
  std::vector<double> each;
  for (size_t p = 0; p < support.piles.size(); ++p) {
    const Pile& pile = support.piles[p];
    const BromsPile& in_ground = scenario.sideways({occasion.support, p}, occasion.in_earthquake());
    const double capacity = moment_capacity_of(scenario, pile, action.pile_forces[p] / pile.count)
                                .value_or(scenario.doubts.has(Doubt::moment_capacity) ? 0 : HUGE_VAL);
    const PileBending* bent =
        action.without_friction.governing != nullptr ? &(*action.without_friction.governing)[p] : nullptr;
    const double restraint = bent != nullptr ? bent->restraint : 0;
    each.push_back(in_ground.ultimate_force(capacity, at_head + std::max(-restraint, 0.0),
                                            restraint > least_force ? restraint / norm(bent->head_force) : 0));
  }
  return each;
}

double sideways_allowed(const Scenario& scenario, const Occasion& occasion) {
  const std::vector<Pile>& piles = scenario.supports()[occasion.support].piles;
  const std::vector<double> each = sideways_resistances(scenario, occasion);
  double allowed = 0;
  for (size_t p = 0; p < piles.size(); ++p)
    allowed += piles[p].count * each[p] / occasion.factors().of(piles[p]).sideways;
  return allowed;
}

Tally check_sliding(const Scenario& scenario) {
  Tally tally(scenario.setting.part.supports, Fact::no_horizontal_force);
  scenario.check_each(tally, [&](const Occasion& occasion) { return sliding_of(scenario, occasion); });
  const auto unknown =
      std::ranges::find_if(scenario.situations(), [](const Situation& one) { return !one.missing_shear.empty(); });
  for (size_t s = 0; s < scenario.supports().size() && unknown != scenario.situations().end(); ++s)
    tally.consider(s, left_open(say("the loads need their {}_shear", unknown->missing_shear)));
  return tally;
}

}  // namespace kiso
