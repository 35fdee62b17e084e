// Burland and Burbidge, Settlement of foundations on sand and gravel (1985), as a cross-check on a stiffness that
// is only estimated. docs/methods/sand-settlement.md has the rule.

#include <algorithm>
#include <cmath>

#include "ground/profile.hpp"
#include "limit_states/checks.hpp"

namespace kiso {
namespace {

/// The regression is in mm, kPa and m.
constexpr double compressibility = 1.71e-3, blows_exponent = 1.4, breadth_exponent = 0.7;
constexpr double influence_exponent = 0.76;
/// Where N falls with depth, the influence reaches so many breadths.
constexpr double deepest_influence = 2;
/// Up to the stress that it has carried, sand has this share of its compressibility.
constexpr double reloading_share = 1.0 / 3;
/// The data end at these.
constexpr double fewest_blows = 1, densest_blows_counted = 60;

/// A hammer is taken at its word only if its energy is stated.
double n60_of(const TestedStratum& stratum) {
  return stratum.n_value.value_or(0) * stratum.energy_ratio.value_or(standard_energy) / standard_energy;
}

/// One layer's sand of estimated stiffness, or that of several together.
struct Sand {
  double thickness = 0;
  double blows = 0;  ///< N times the thickness.
  double share = 0;  ///< Of the settlement that would arise if all the ground were such sand.

  double n_value() const { return std::max(blows / thickness, fewest_blows); }
  Sand operator+(const Sand& other) const {
    return {thickness + other.thickness, blows + other.blows, share + other.share};
  }
};

/// The share of the settlement that arises above this part of the depth of influence.
double share_above(double part) { return part * (2 - part); }

/// Layer by layer, within a depth of influence below `base`.
std::vector<Sand> sands_below(const Strata& strata, double base, double influence) {
  const Ground& ground = strata.ground();
  const double level = ground.foundation_depth;
  std::map<size_t, Sand> sands;
  // Layers that differ only in their stiffness share a stratum, so both are walked.
  for (const LayerPart& part : layers_between(ground, base - level, base + influence - level)) {
    const Layer& layer = ground.layers[part.layer];
    if (!layer.modulus_estimated || layer.rock || is_clay(layer)) continue;
    for (double from = level + part.top; from < level + part.bottom - depth_tolerance;) {
      const TestedStratum& stratum = strata.all()[strata.index_at(from)];
      const double to = std::min(stratum.bottom, level + part.bottom);
      if (stratum.n_value)
        sands[stratum.layer] = sands[stratum.layer] +
                               Sand{to - from, std::min(n60_of(stratum), densest_blows_counted) * (to - from),
                                    share_above((to - base) / influence) - share_above((from - base) / influence)};
      from = to;
    }
  }
  std::vector<Sand> in_order;
  in_order.reserve(sands.size());
  for (const auto& [layer, sand] : sands) in_order.push_back(sand);
  return in_order;
}

/// All that does not depend on the load.
struct Bed {
  double breadth = 0, shape_factor = 1, carried = 0, depth_of_influence = 0;
  Sand sand;
  double others = 0;  ///< The share of the other layers. A rigid base has none.

  double per_pressure() const {
    return shape_factor * sand.share * std::pow(breadth, breadth_exponent) * compressibility /
           std::pow(sand.n_value(), blows_exponent);
  }
  double counted(double pressure) const { return pressure - (1 - reloading_share) * std::min(pressure, carried); }
};

/// Dense ground must not average loose ground away, so the run of layers that settles most by itself counts.
std::optional<Bed> bed_under(const Strata& strata, const Footing& footing) {
  const double breadth = footing.shape.area / footing.shape.length, aspect = footing.shape.length / breadth;
  const double carried =
      strata.effective_stress_in(strata.all()[strata.index_at(footing.depth)], footing.depth).value_or(0);
  const double to_base = strata.ground().base == Base::rigid ? strata.log_end() - footing.depth : HUGE_VAL;
  Bed bed{breadth, std::pow(1.25 * aspect / (aspect + 0.25), 2), std::max(carried, 0.0)};
  std::optional<Bed> softest;
  const double usual = std::pow(breadth, influence_exponent);
  for (const double influence : {usual, std::max(deepest_influence * breadth, usual)}) {
    bed.depth_of_influence = influence;
    const std::vector<Sand> sands = sands_below(strata, footing.depth, influence);
    for (size_t first = 0; first < sands.size(); ++first) {
      bed.sand = {};
      for (size_t last = first; last < sands.size(); ++last) {
        bed.sand = bed.sand + sands[last];
        bed.others = std::max(share_above(std::min(to_base / influence, 1.0)) - bed.sand.share, 0.0);
        if (!softest || bed.per_pressure() > (1 + 1e-9) * softest->per_pressure()) softest = bed;
      }
    }
  }
  return softest;
}

/// What the piles cannot carry even at their limit. Where that is not known, their own limit states are open.
double left_by_piles(const Scenario& scenario, size_t s, const Action& action) {
  const std::vector<Pile>& piles = scenario.supports()[s].piles;
  double left = action.vertical.force;
  try {
    for (size_t p = 0; p < piles.size(); ++p) {
      const std::optional<double> solved =
          action.solved != nullptr ? action.solved->piles[p].capacity : std::nullopt;
      left -= solved ? *solved : piles[p].count * scenario.capacity({s, p}).pushed({});
    }
  } catch (const InputError&) {
    return 0;
  }
  return left;
}

/// What the solved building adds to the sand's own settlement.
struct Besides {
  double elastic = 0;
  double clay = 0, soft_clay = 0;  ///< As it is tested, and with the soft guess for the rest.
};

Besides besides_in(const Setting& setting, size_t situation, size_t support) {
  const double water = setting.water_on(support);
  const auto clay_by = [&](ClayGuess guess) {
    const RaftResult* solved = setting.result(guess, water, situation, support);
    const RaftResult* lasting =
        setting.result(guess, water, setting.building.situations[situation].follows, support);
    return solved != nullptr ? solved->consolidation : lasting != nullptr ? lasting->consolidation : 0;
  };
  const RaftResult* solved = setting.result(ClayGuess::none, water, situation, support);
  const double clay = std::max(clay_by(ClayGuess::none), clay_by(ClayGuess::firm));
  return {solved != nullptr ? std::max(solved->max_settlement - solved->consolidation, 0.0) : 0, clay,
          std::max(clay, clay_by(ClayGuess::soft))};
}

Finding settle(const Bed& bed, double pressure, const Besides& besides, std::optional<double> limit,
               const Message& where) {
  const double of_sand = bed.counted(pressure) * bed.per_pressure(), allowed = limit.value_or(HUGE_VAL);
  const double without_clay = of_sand + bed.others * besides.elastic;
  const bool fails = without_clay + besides.clay > allowed;
  const double all = without_clay + (fails ? besides.clay : besides.soft_clay);
  Finding finding = weighed(all, allowed, "m", [=](LimitState& state) {
    state.where = where;
    state.working = {
        say("N60 = {} is the mean of the {} m of sand that settles most, within {} m below the base.",
            figure(bed.sand.n_value()), figure(bed.sand.thickness), figure(bed.depth_of_influence)),
        say("s = fs fl (q′ − ⅔ σ′) B^0.7 × 1.71 / N^1.4 = {} × {} × {} × {}^0.7 × 1.71 / {}^1.4 = {} mm",
            figure(bed.shape_factor), figure(bed.sand.share), figure(bed.counted(pressure)), figure(bed.breadth),
            figure(bed.sand.n_value()), figure(1000 * of_sand))};
    if (all > 1.001 * of_sand)
      state.working.push_back(say("The other layers add {} mm.", figure(1000 * (all - of_sand))));
  });
  if (!fails && !finding.holds()) {
    finding.verdict = Standing::not_checked;
    finding.needs = what_settles(Doubt::untested_clay, {});
  }
  if (!limit) finding.resistance.reset();
  return finding;
}

/// Without a limit, the larger settlement is the graver.
bool is_graver(const Finding& finding, const Finding& other) {
  if (finding.resistance.has_value() != other.resistance.has_value()) return finding.resistance.has_value();
  return finding.resistance ? finding.is_graver_than(other)
                            : finding.demand > (1 + 1e-6) * other.demand.value_or(0);
}

/// Supports that stand on one footing, in the situation that is the worst for them.
Finding on_footing(const Scenario& scenario, const Footing& footing, const std::vector<size_t>& members,
                   const Message& where) {
  const Setting& setting = scenario.setting;
  const std::optional<Bed> bed = bed_under(scenario.strata, footing);
  Finding gravest;
  for (size_t c = 0; bed && c < scenario.situations().size(); ++c) {
    if (!scenario.situations()[c].in_service) continue;
    double force = 0;
    Besides besides;
    for (const size_t s : members) {
      force +=
          std::max(left_by_piles(scenario, s, setting.action_on(c, s, setting.water_on(s), ClayGuess::none)), 0.0);
      const Besides own = besides_in(setting, c, s);
      besides = {std::max(besides.elastic, own.elastic), std::max(besides.clay, own.clay),
                 std::max(besides.soft_clay, own.soft_clay)};
    }
    if (force < least_force) continue;
    Finding finding = settle(*bed, force / footing.shape.area, besides, setting.limits_in(c).settlement, where);
    finding.load_case = {&scenario.situations()[c]};
    if (is_graver(finding, gravest)) gravest = std::move(finding);
  }
  return gravest;
}

LimitState state_on_sand(const Finding& finding) {
  LimitState state{.name = "sand_settlement",
                   .verdict = finding.resistance ? finding.verdict : Standing::not_checked,
                   .load_case = finding.load_case.name(),
                   .demand = finding.demand,
                   .resistance = finding.resistance,
                   .unit = "m",
                   .needs = finding.resistance ? finding.needs : say("the model needs a limit on settlement"),
                   .basis = sentence(say("Burland and Burbidge's regression on measured foundations"))};
  finding.explain(state);
  if (finding.verdict == Standing::not_checked) state.wants = {{id_of(Doubt::untested_clay), state.needs}};
  return state;
}

}  // namespace

void check_sand_settlement(const Scenario& scenario, Assessment& found) {
  const Setting& setting = scenario.setting;
  if (std::ranges::none_of(setting.site.ground.layers, &Layer::modulus_estimated)) return;
  const Foundation& foundation = setting.building.foundation;
  Finding gravest;
  std::vector<Finding> each(foundation.supports.size());
  std::vector<Message> exceeding;
  for (const size_t s : setting.checked()) {
    if (!scenario.supports()[s].raft.contact) continue;
    each[s] = on_footing(scenario, setting.footing(s, {}), {s}, setting.at_support(s));
    if (each[s].verdict == Standing::fail)
      exceeding.push_back(foundation.name_of(s) +
                          verbatim(" (" + figure(1000 * each[s].demand.value_or(0)) + " mm)"));
    if (is_graver(each[s], gravest)) gravest = each[s];
  }
  for (const auto& [box, members] : setting.pad_groups()) {
    const Finding own =
        on_footing(scenario, setting.footing(box, {}), members, say("under {} footings together", members.size()));
    for (const size_t s : members) {
      if (is_graver(own, each[s])) each[s] = own;
    }
    if (is_graver(own, gravest)) gravest = own;
  }
  if (!gravest.demand) return;
  LimitState& state = found.sand_settlement.emplace(state_on_sand(gravest));
  if (exceeding.size() > 1) state.working.push_back(say("The limit is exceeded at {}.", listed(exceeding)));
  for (size_t s = 0; s < each.size(); ++s)
    found.on_sand.push_back(
        row_of(foundation.name_of(s), each[s].demand ? state_on_sand(each[s]) : LimitState{state.name}));
}

}  // namespace kiso
