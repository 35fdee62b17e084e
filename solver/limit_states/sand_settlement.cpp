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
constexpr double fewest_blows = 1, most_blows = 60;

/// The sand of estimated stiffness between two depths.
struct Sand {
  double n_value = 0;
  double share = 0;   ///< Of the settlement that would arise if all were such sand.
  double others = 0;  ///< The same of the other layers. A rigid base has none.
};

/// A hammer is taken at its word only if its energy is stated.
double n60_of(const TestedStratum& stratum) {
  return stratum.n_value.value_or(0) * stratum.energy_ratio.value_or(standard_energy) / standard_energy;
}

Sand sand_between(const Strata& strata, double top, double bottom) {
  const auto share_above = [&](double depth) {
    const double part = (depth - top) / (bottom - top);
    return part * (2 - part);
  };
  const Ground& ground = strata.ground();
  const double end = ground.base == Base::rigid ? std::min(bottom, strata.log_end()) : bottom;
  Sand sand;
  double thickness = 0;
  const auto add = [&](const TestedStratum& stratum, double from, double to) {
    sand.n_value += std::min(n60_of(stratum), most_blows) * (to - from);
    sand.share += share_above(to) - share_above(from);
    thickness += to - from;
  };
  // Layers that differ only in their stiffness share a stratum, so both are walked.
  for (const LayerPart& part :
       layers_between(ground, top - ground.foundation_depth, std::max(end, top) - ground.foundation_depth)) {
    const Layer& layer = ground.layers[part.layer];
    if (!layer.modulus_estimated || layer.rock || is_clay(layer)) continue;
    const double last = ground.foundation_depth + part.bottom;
    for (double from = ground.foundation_depth + part.top; from < last - depth_tolerance;) {
      const TestedStratum& stratum = strata.all()[strata.index_at(from)];
      const double to = std::min(stratum.bottom, last);
      if (stratum.n_value) add(stratum, from, to);
      from = to;
    }
  }
  if (thickness > 0) sand.n_value = std::max(sand.n_value / thickness, fewest_blows);
  sand.others = std::max(share_above(std::max(end, top)) - sand.share, 0.0);
  return sand;
}

/// All that does not depend on the load.
struct Bed {
  double breadth = 0, shape_factor = 1, depth_of_influence = 0, carried = 0;
  Sand sand;

  double per_pressure() const {
    return shape_factor * sand.share * std::pow(breadth, breadth_exponent) * compressibility /
           std::pow(sand.n_value, blows_exponent);
  }
  double counted(double pressure) const { return pressure - (1 - reloading_share) * std::min(pressure, carried); }
};

std::optional<Bed> bed_under(const Scenario& scenario, size_t support) {
  const Strata& strata = scenario.strata;
  const Footing footing = scenario.setting.footing(support, {});
  const double breadth = footing.shape.area / footing.shape.length, aspect = footing.shape.length / breadth;
  const auto down_to = [&](double depth_of_influence) {
    return Bed{
        .breadth = breadth,
        .shape_factor = std::pow(1.25 * aspect / (aspect + 0.25), 2),
        .depth_of_influence = depth_of_influence,
        .carried = std::max(
            strata.effective_stress_in(strata.all()[strata.index_at(footing.depth)], footing.depth).value_or(0),
            0.0),
        .sand = sand_between(strata, footing.depth, footing.depth + depth_of_influence)};
  };
  const Bed usual = down_to(std::pow(breadth, influence_exponent));
  const Bed deep = down_to(std::max(deepest_influence * breadth, usual.depth_of_influence));
  if (deep.sand.share == 0) return std::nullopt;
  if (usual.sand.share == 0) return deep;
  const bool falls = deep.sand.n_value < (1 - 1e-9) * usual.sand.n_value;
  return falls && deep.per_pressure() > usual.per_pressure() ? deep : usual;
}

/// What the piles cannot carry even at their limit. Piles that are bonded, or whose limit is not known, carry all.
double left_by_piles(const Support& support, const Action& action) {
  if (support.piles.empty()) return action.vertical.force;
  if (action.solved == nullptr) return 0;
  double left = action.vertical.force;
  for (const PileResult& pile : action.solved->piles) left -= pile.capacity.value_or(HUGE_VAL);
  return left;
}

Finding settle(const Bed& bed, double pressure, const RaftResult* solved, std::optional<double> limit) {
  const double of_sand = bed.counted(pressure) * bed.per_pressure();
  const double clay = solved != nullptr ? solved->consolidation : 0;
  const double elastic = solved != nullptr ? std::max(solved->max_settlement - clay, 0.0) : 0;
  const double of_the_rest = clay + bed.sand.others * elastic;
  Finding finding = weighed(of_sand + of_the_rest, limit.value_or(HUGE_VAL), "m", [=](LimitState& state) {
    state.working = {
        say("N60 = {} is the mean of the sand within {} m below the base.", figure(bed.sand.n_value),
            figure(bed.depth_of_influence)),
        say("s = fs fl (q′ − ⅔ σ′) B^0.7 × 1.71 / N^1.4 = {} × {} × {} × {}^0.7 × 1.71 / {}^1.4 = {} mm",
            figure(bed.shape_factor), figure(bed.sand.share), figure(bed.counted(pressure)), figure(bed.breadth),
            figure(bed.sand.n_value), figure(1000 * of_sand))};
    if (of_the_rest > 1e-3 * of_sand)
      state.working.push_back(say("The other layers add {} mm.", figure(1000 * of_the_rest)));
  });
  if (!limit) finding.resistance.reset();
  return finding;
}

/// Without a limit, the larger settlement is the graver.
bool is_graver(const Finding& finding, const Finding& other) {
  if (finding.resistance.has_value() != other.resistance.has_value()) return finding.resistance.has_value();
  return finding.resistance ? finding.is_graver_than(other)
                            : finding.demand > (1 + 1e-6) * other.demand.value_or(0);
}

}  // namespace

std::optional<LimitState> check_sand_settlement(const Scenario& scenario) {
  const Setting& setting = scenario.setting;
  if (std::ranges::none_of(setting.building.site.ground.layers, &Layer::modulus_estimated)) return std::nullopt;
  const double water = water_taken_off(setting.building.site);
  Finding gravest;
  size_t governing = 0;
  for (size_t s = 0; s < scenario.supports().size(); ++s) {
    const Support& support = scenario.supports()[s];
    const std::optional<Bed> bed = support.raft.contact ? bed_under(scenario, s) : std::nullopt;
    for (size_t c = 0; bed && c < scenario.situations().size(); ++c) {
      const double force = left_by_piles(support, setting.actions(water)[c][s]);
      if (!scenario.situations()[c].in_service || force < least_force) continue;
      Finding finding = settle(*bed, force / support.raft.plan.area(), setting.result(ClayGuess::none, water, c, s),
                               setting.limits_in(c).settlement);
      finding.load_case = {&scenario.situations()[c]};
      if (!is_graver(finding, gravest)) continue;
      gravest = std::move(finding);
      governing = s;
    }
  }
  if (!gravest.demand) return std::nullopt;
  LimitState state{.name = "sand_settlement",
                   .verdict = gravest.resistance ? gravest.verdict : Standing::not_checked,
                   .load_case = gravest.load_case.name(),
                   .where = setting.at_support(governing),
                   .demand = gravest.demand,
                   .resistance = gravest.resistance,
                   .unit = "m",
                   .needs = gravest.resistance ? Message() : say("the model needs a limit on settlement"),
                   .basis = sentence(say("Burland and Burbidge's regression on measured foundations"))};
  gravest.explain(state);
  return state;
}

}  // namespace kiso
