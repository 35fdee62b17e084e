// Liquefaction, judged by what it does to the foundation.

#include <algorithm>

#include "ground/profile.hpp"
#include "ground/susceptibility.hpp"
#include "limit_states/checks.hpp"

namespace kiso {
namespace {

std::vector<Message> institutes_working(const LiquefactionLevel& l, const Earthquake& shaking) {
  const double blows = l.n_value * (l.energy_ratio / japanese_energy);
  std::vector<Message> working{
      say("L = 0.1 (M − 1) (a / g) (σ / σ′) (1 − 0.015 z) = 0.1 × ({} − 1) × ({} / 9.807) × ({} / {}) × "
          "(1 − 0.015 × {}) = {}",
          figure(shaking.magnitude), figure(shaking.acceleration), figure(l.total_stress),
          figure(l.effective_stress), figure(l.depth), figure(l.load)),
      say("Na = N √(100 / σ′) + ΔN = {} × √(100 / {}) + {} = {}", figure(blows), figure(l.effective_stress),
          figure(std::max(l.corrected_n - blows * std::sqrt(100 / l.effective_stress), 0.0)),
          figure(l.corrected_n)),
      say("R = 0.45 × 0.57 × (0.16 √Na + (0.2 √Na)^14) = {}", figure(l.resistance))};
  if (l.energy_ratio != japanese_energy)
    working.insert(working.begin() + 1, say("For the hammer's energy, N = {} × {} / 72 = {}", figure(l.n_value),
                                            figure(l.energy_ratio), figure(blows)));
  return working;
}

std::vector<Message> boulanger_idriss_working(const LiquefactionLevel& l, const Earthquake& shaking) {
  return {say("By Boulanger and Idriss, L = 0.65 (a / g) (σ / σ′) rd = 0.65 × ({} / 9.807) × ({} / {}) × {} = {}",
              figure(shaking.acceleration), figure(l.total_stress), figure(l.effective_stress),
              figure(l.depth_factor), figure(l.load)),
          l.corrected_cone
              ? say("qc1Ncs = {}, from the cone with {} % of fines", figure(*l.corrected_cone), rounded(l.fines, 2))
              : say("(N1)60cs = {}, from N = {} at {} % of the hammer's energy, with {} % of fines",
                    figure(l.corrected_n), figure(l.n_value), figure(l.energy_ratio), rounded(l.fines, 2)),
          say("R = CRR × MSF × Kσ = {} × {} × {} = {}", figure(l.resistance / l.magnitude_factor / l.stress_factor),
              figure(l.magnitude_factor), figure(l.stress_factor), figure(l.resistance))};
}

/// The cyclic stress against the sand's resistance, at the level where that is the least.
Finding ground_by_itself(const Scenario& scenario) {
  const std::optional<Earthquake> earthquake = scenario.setting.earthquake(scenario.doubts);
  if (!earthquake) return does_not_apply(Fact::no_earthquake);
  const LiquefactionLevel* worst = nullptr;
  for (const LiquefactionLevel& level : scenario.setting.liquefaction(scenario.doubts).levels) {
    const bool bears = level.bottom > scenario.strata.ground().foundation_depth + depth_tolerance;
    if (bears && (worst == nullptr || level.safety_factor() < worst->safety_factor())) worst = &level;
  }
  if (worst == nullptr) return {};
  const double factor = scenario.code.liquefaction;
  return weighed(
      worst->load, worst->resistance / factor, "-",
      [&scenario, l = *worst, shaking = *earthquake, factor](LimitState& state) {
        state.where = say("at a depth of {} m, where FL is {}", rounded(l.depth, 3), rounded(l.safety_factor(), 3));
        if (l.method != LiquefactionMethod::aij) state.where = say("{} by Boulanger and Idriss", state.where);
        if (factor != 1) state.where = say("{}, and must be {}", state.where, figure(factor));
        state.working = l.method == LiquefactionMethod::aij ? institutes_working(l, shaking)
                                                            : boulanger_idriss_working(l, shaking);
        state.working.push_back(say("FL = R / L = {}, against {}", figure(l.safety_factor()), figure(factor)));
        if (!l.fines_known)
          state.estimates.push_back(l.fines == 0 ? say("no fines") : say("{} % of fines", rounded(l.fines, 2)));
        if (scenario.doubts.has(Doubt::water)) state.estimates.push_back(say("water up to the surface"));
      });
}

/// Puts the ground's own working before a finding's.
Finding& after(const Finding& ground, Finding& finding, const Message& then) {
  return finding.and_then([explain = ground.explain, then](LimitState& state) {
    LimitState first;
    explain(first);
    first.working.push_back(then);
    state.working.insert(state.working.begin(), first.working.begin(), first.working.end());
    state.estimates.insert(state.estimates.begin(), first.estimates.begin(), first.estimates.end());
  });
}

class Liquefied {
 public:
  Liquefied(const Scenario& scenario, Finding ground)
      : scenario_(scenario),
        ground_(std::move(ground)),
        strata_(scenario.strata.liquefied(scenario.liquefied())),
        level_(strata_.ground().foundation_depth) {}

  Finding under(size_t s) const {
    const Support& support = scenario_.supports()[s];
    if (support.piles.empty()) return under_footing(s);
    Finding on_piles = guarded([&] { return under_piles(s); });
    return support.raft.contact && !on_piles.holds()
               ? better_of(std::move(on_piles), guarded([&] { return under_footing(s); }))
               : on_piles;
  }

 private:
  /// What the liquefied ground below a depth compresses by.
  double settlement_below(double depth) const {
    double settlement = 0;
    for (const LiquefactionLevel& level : scenario_.liquefied())
      settlement += level.strain * std::max(level.bottom - std::max(level.top, depth), 0.0);
    return settlement;
  }

  /// What liquefied ground at a support's base lifts it with, besides the water: it is a fluid of its own weight.
  double excess_pressure(size_t s) const {
    const Footing footing = scenario_.setting.footing(s, {});
    const bool stands_in_it = std::ranges::any_of(scenario_.liquefied(), [&](const LiquefactionLevel& level) {
      return level.top < footing.depth + depth_tolerance && level.bottom > footing.depth + depth_tolerance;
    });
    return stands_in_it ? std::max(strata_.effective_stress_at(footing.depth) - footing.dug, 0.0) : 0;
  }

  /// The liquefied ground is a weak layer below a base, and its settlement counts against the limit. If both hold,
  /// the point is open. `relief` is what the ground above the base carries.
  Finding under_base(size_t s, const Footing& base, double relief) const {
    const Setting& setting = scenario_.setting;
    const double settlement = settlement_below(base.depth);
    const Factors residual{.strength = {.formula = scenario_.code.rules.formula, .squeezing = true}};
    const Message liquefies =
        say("The ground liquefies between depths of {} and {} m.", figure(scenario_.liquefied().front().top),
            figure(scenario_.liquefied().back().bottom));
    Finding gravest;
    const auto consider = [&](Finding finding, size_t c) {
      finding.load_case = {&scenario_.situations()[c]};
      if (finding.verdict == Standing::fail && finding.is_graver_than(gravest)) gravest = std::move(finding);
    };
    double bearing_used = 0;
    for (size_t c = 0; c < scenario_.situations().size(); ++c) {
      if (!setting.building.consolidates_in(c)) continue;
      Resultant load = scenario_.actions(0)[c][s].vertical;
      if (relief > 0) load = {load.force - relief};
      Finding bearing = load.force > least_force
                            ? guarded([&] { return bearing_on(strata_, {}, residual, base, {load}); })
                            : Finding();
      bearing.and_then([](LimitState& state) {
        state.where = listed({state.where, say("after the ground has liquefied")});
      });
      bearing_used = std::max(bearing_used, bearing.used());
      consider(std::move(bearing), c);
      const std::optional<double> limit = setting.limits_in(c).settlement;
      const RaftResult* solved = setting.result(ClayGuess::none, setting.water_on(s), c, s);
      const double before = solved != nullptr ? std::max(solved->max_settlement, 0.0) : 0;
      if (!limit || settlement == 0) continue;
      consider(weighed(before + settlement, *limit, "m",
                       [=](LimitState& state) {
                         state.where = say("after the ground has liquefied");
                         state.working.push_back(say("s = the foundation's own + Σ γcy H = {} + {} mm",
                                                     figure(1000 * before), figure(1000 * settlement)));
                       }),
               c);
    }
    if (gravest.verdict == Standing::fail) return std::move(after(ground_, gravest, liquefies));
    Finding open = ground_;
    open.verdict = Standing::not_checked;
    open.needs =
        say("the liquefied ground needs improving, or an engineer's judgement: it settles by {} mm, and the "
            "foundation uses {} % of its residual strength",
            rounded(1000 * settlement, 3), rounded(100 * bearing_used, 3));
    return open.and_then([liquefies](LimitState& state) { state.working.push_back(liquefies); });
  }

  Finding under_footing(size_t s) const {
    const Footing footing = scenario_.setting.footing(s, {});
    if (footing.depth >= scenario_.liquefied().back().bottom - depth_tolerance)
      return left_open(say(
          "the ground that would liquefy lies above the foundation's base, and needs an assessment of its own"));
    const double excess = excess_pressure(s), weight = scenario_.setting.weight(s).force / footing.shape.area;
    if (excess > 0 && scenario_.water + excess > weight && scenario_.supports()[s].piles.empty()) {
      Finding floats = weighed(scenario_.water + excess, weight, "kPa", [](LimitState& state) {
        state.where = say("as it floats in the liquefied ground");
      });
      return std::move(
          after(ground_, floats, say("Its pore pressure then reaches the total stress, against the dead load.")));
    }
    return under_base(s, footing, 0);
  }

  /// Whether an earthquake pushes this support sideways, so that its piles' bending is known.
  bool is_shaken(size_t s) const {
    for (size_t c = 0; c < scenario_.situations().size(); ++c) {
      const Point& force = scenario_.actions(0)[c][s].horizontal;
      if (scenario_.situations()[c].term == Term::seismic && std::hypot(force.x, force.y) >= least_force)
        return true;
    }
    return false;
  }

  /// The piles must carry everything below the deepest ground along them that liquefies.
  Finding through_piles(size_t s) const {
    const Support& support = scenario_.supports()[s];
    const std::vector<double> lifts =
        on_piles_alone(support, excess_pressure(s) * scenario_.setting.under_unit_pressure(s)).forces;
    Finding gravest;
    for (size_t c = 0; c < scenario_.situations().size(); ++c) {
      if (scenario_.situations()[c].term != Term::seismic && !scenario_.setting.building.consolidates_in(c))
        continue;
      for (const double water : scenario_.waters()) {
        const Action& action = scenario_.actions(water)[c][s];
        const std::vector<double> forces =
            support.raft.contact ? on_piles_alone(support, action.vertical).forces : action.pile_forces;
        std::vector<double> lifted = forces;
        for (size_t p = 0; p < lifted.size(); ++p) lifted[p] -= lifts[p];
        for (const bool pulled : {false, true}) {
          Finding finding = most_loaded_pile(scenario_, s, pulled ? lifted : forces, scenario_.code.in_earthquake,
                                             pulled, &PileCapacity::liquefied_to);
          finding.load_case = {&scenario_.situations()[c]};
          if (finding.is_graver_than(gravest)) gravest = std::move(finding);
        }
      }
    }
    return gravest;
  }

  Finding under_piles(size_t s) const {
    const std::vector<Pile>& piles = scenario_.supports()[s].piles;
    double deepest = 0, shortest = HUGE_VAL, friction = 0;
    for (size_t p = 0; p < piles.size(); ++p) {
      if (!scenario_.setting.checks({s, p})) continue;
      const PileCapacity& capacity = scenario_.capacity({s, p});
      if (capacity.liquefied_to > piles[p].length) {
        Finding in_it = ground_;
        return in_it.and_then([place = PileIndex{s, p}, &scenario = scenario_](LimitState& state) {
          state.where = scenario.setting.in_pile(place);
          state.working.push_back(
              say("The pile's tip stands in ground that liquefies, or within a diameter above it."));
        });
      }
      deepest = std::max(deepest, capacity.liquefied_to);
      if (piles[p].length < shortest) friction = capacity.shaft(capacity.liquefied_to) / capacity.whole.perimeter;
      shortest = std::min(shortest, piles[p].length);
    }
    Finding gravest = deepest > 0 ? through_piles(s) : Finding();
    if (deepest > 0) {
      if (gravest.verdict == Standing::not_applicable) gravest.verdict = Standing::pass;
      after(ground_, gravest,
            say("The ground liquefies down to {} m below the foundation, so the piles carry alone, below that.",
                figure(deepest)));
      if (!is_shaken(s))
        gravest.unless_it_fails(
            say("the piles' bending in the liquefied ground needs a raft model with the loads' earthquake_shear "
                "and the piles' moment_capacity"));
    }
    if (scenario_.liquefied().back().bottom <= level_ + shortest) return gravest;
    const Rectangle box = block_of(piles);
    Finding below = under_base(s, {shape_of(box), level_ + shortest},
                               std::max(friction * 2 * (box.width() + box.length()), least_force));
    return below.is_graver_than(gravest) ? below : gravest;
  }

  const Scenario& scenario_;
  Finding ground_;
  Strata strata_;
  double level_;
};

/// Sand may lie under water below a log that ends in alluvium, short of the depth that is judged.
Message unlogged_alluvium(const Scenario& scenario) {
  const Strata& strata = scenario.strata;
  const bool is_open = strata.log_end() < deepest_liquefaction - depth_tolerance && !strata.ends_firm() &&
                       strata.ground().layers.back().alluvial &&
                       water_table(strata.ground()) < deepest_liquefaction &&
                       scenario.setting.earthquake(scenario.doubts);
  return is_open ? say("the log needs to reach 20 m, or alluvial = false where it ends in older ground")
                 : Message();
}

}  // namespace

Liquefaction solve_liquefaction(const Site& site, const CodeRules& rules, Earthquake earthquake) {
  Ground ground = site.ground;
  for (Layer& layer : ground.layers) {
    if (!layer.energy_ratio && !ground.energy_ratio) layer.energy_ratio = rules.energy_ratio;
  }
  if (!earthquake.method) earthquake.method = rules.liquefaction_method;
  return solve_liquefaction(ground, site.tests, earthquake);
}

double allowed_through_liquefaction(const Scenario& scenario, const Pile& pile, const PileCapacity& capacity,
                                    bool pulled) {
  if (capacity.liquefied_to == 0) return HUGE_VAL;
  if (capacity.liquefied_to > pile.length) return 0;
  const PileFactors& factors = scenario.code.in_earthquake.of(pile);
  return pulled ? capacity.pulled(factors, capacity.liquefied_to) : capacity.pushed(factors, capacity.liquefied_to);
}

Tally check_liquefaction(const Scenario& scenario) {
  const size_t count = scenario.supports().size();
  Finding ground = guarded([&] { return ground_by_itself(scenario); });
  ground.of_the_ground = true;
  Tally tally(count > 0 ? scenario.setting.part.supports : std::vector{true},
              scenario.setting.earthquake(scenario.doubts) ? Fact::no_wet_sand : Fact::no_earthquake);
  if (count == 0) tally.consider(0, ground);
  const std::optional<Liquefied> liquefied =
      ground.verdict == Standing::fail && count > 0 && !scenario.liquefied().empty()
          ? std::optional<Liquefied>(std::in_place, scenario, ground)
          : std::nullopt;
  const Message unlogged = unlogged_alluvium(scenario);
  for (const size_t s : scenario.setting.checked()) {
    Finding finding = liquefied ? guarded([&] { return liquefied->under(s); }) : ground;
    const LoadCaseRef load_case = finding.load_case;
    tally.consider(s, std::move(finding.unless_it_fails(unlogged)), load_case);
  }
  return tally;
}

}  // namespace kiso
