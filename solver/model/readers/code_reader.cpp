#include "model/readers/code_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "model/readers/plan_reader.hpp"

namespace kiso {
namespace {

/// A table within [code], with the default of each of its keys.
struct FactorSet {
  std::string_view name;
  std::vector<std::pair<std::string_view, double>> defaults;
};

// docs/limit-states.md gives the source of each.
// clang-format off
const std::vector<FactorSet> japanese_sets{
    {"long_term",  {{"bearing", 3},   {"sliding", 1.5}, {"pile", 3},   {"pull_out", 15.0 / 4}}},
    {"short_term", {{"bearing", 1.5}, {"sliding", 1.2}, {"pile", 1.5}, {"pull_out", 15.0 / 8}}},
    {"piles", {{"friction_per_blow", 10.0 / 3}, {"max_shaft_blows", 30}, {"adhesion", 1}, {"max_qu", 200},
               {"driven_tip", 300}, {"cast_in_place_tip", 150}, {"bored_tip", 200}, {"max_tip_blows", 60}}},
    {"loads", {{"lasting_snow", 0}, {"seismic_snow", 0}}},
    {"others", {{"weight", 0.9}, {"downdrag", 1.2}, {"liquefaction", 1}}}};

const std::vector<FactorSet> european_sets{
    {"A1", {{"permanent", 1.35}, {"favourable", 1}, {"variable", 1.5}}},
    {"A2", {{"permanent", 1},    {"favourable", 1}, {"variable", 1.3}}},
    {"M1", {{"friction", 1},    {"cohesion", 1},    {"undrained", 1}}},
    {"M2", {{"friction", 1.25}, {"cohesion", 1.25}, {"undrained", 1.4}}},
    {"R1", {{"bearing", 1},   {"sliding", 1},   {"pile", 1.15}, {"pull_out", 1.25}}},
    {"R2", {{"bearing", 1.4}, {"sliding", 1.1}, {"pile", 1.1},  {"pull_out", 1.15}}},
    {"R3", {{"bearing", 1},   {"sliding", 1},   {"pile", 1},    {"pull_out", 1.1}}},
    {"R4", {                                    {"pile", 1.5},  {"pull_out", 1.6}}},
    {"piles", {{"model_factor", 1.4}}},
    {"loads", {{"psi_live", 0.7}, {"psi_snow", 0.5}, {"psi_wind", 0.6}, {"seismic_live", 0.3}, {"seismic_snow", 0}}},
    {"others", {{"weight", 0.9}, {"downdrag", 1.4}, {"liquefaction", 1.25}}}};
// clang-format on

/// The factors of a code, as the model sets them or by default. A factor on the unsafe side of its default is
/// noted.
class FactorReader {
 public:
  FactorReader(const Field& table, const std::vector<FactorSet>& sets, Names keys) : table_(table), sets_(sets) {
    for (const FactorSet& set : sets) keys.push_back(set.name);
    table.allow(keys);
    for (const FactorSet& set : sets) {
      Names known;
      for (const auto& [key, value] : set.defaults) known.push_back(key);
      if (table.has(set.name)) table[set.name].allow(known);
    }
  }

  double operator()(std::string_view set, std::string_view key) const {
    const auto& defaults = std::ranges::find(sets_, set, &FactorSet::name)->defaults;
    const double usual = std::ranges::find(defaults, key, &std::pair<std::string_view, double>::first)->second;
    const std::string name = fmt::format("{}.{}", set, key);
    if (!table_.has(set) || !table_[set].has(key)) {
      table_.defaults(name, verbatim(rounded(usual)));
      return usual;
    }
    const Field field = table_[set][key];
    const double value =
        field.number(units::none, set == "loads" || set == "piles" ? Range::non_negative : Range::positive);
    const bool divides = usual >= 1 && key != "favourable" && (set != "piles" || key == "model_factor");
    if ((divides && value < 1) || (key == "weight" && value > 1) || value > 3 * std::max(usual, 1.0) ||
        (key == "model_factor" && value == 0)) {
      if (value == 0) field.fail(say("must be above zero."));
      field.warn(
          say("{:g} is outside the plausible range, since the code's own value is {}.", value, rounded(usual)));
    } else {
      field.remark(say("is set to {:g}, where the code's own value is {}.", value, rounded(usual)));
    }
    return value;
  }

 private:
  const Field& table_;
  const std::vector<FactorSet>& sets_;
};

void read_others(const FactorReader& factor, Code& code) {
  code.weight = factor("others", "weight");
  code.downdrag = factor("others", "downdrag");
  code.liquefaction = factor("others", "liquefaction");
  code.seismic_snow = factor("loads", "seismic_snow");
}

Code read_japan(const Field& table) {
  const FactorReader factor(table, japanese_sets, {"name"});
  const auto set = [&](std::string_view name) {
    return Factors{.name = spoken(name),
                   .strength = {BearingFormula::japan},
                   .bearing = factor(name, "bearing"),
                   .sliding = factor(name, "sliding"),
                   .pile = factor(name, "pile"),
                   .pull_out = factor(name, "pull_out")};
  };
  Code code{.name = CodeName::japan,
            .long_term = set("long_term"),
            .in_earthquake = set("short_term"),
            .counts_pile_weight = true};
  code.factors = {{Term::long_term, {code.long_term}},
                  {Term::short_term, {code.in_earthquake}},
                  {Term::seismic, {code.in_earthquake}}};
  const Names tips{"driven_tip", "cast_in_place_tip", "bored_tip"};
  for (size_t i = 0; i < tips.size(); ++i) {
    code.piles[i] = {.friction_per_blow = factor("piles", "friction_per_blow"),
                     .max_blows = factor("piles", "max_shaft_blows"),
                     .adhesion = factor("piles", "adhesion"),
                     .max_cohesion = factor("piles", "max_qu") / 2,
                     .tip_per_blow = factor("piles", tips[i]),
                     .max_tip = factor("piles", tips[i]) * factor("piles", "max_tip_blows"),
                     .diameters_above = static_cast<Installation>(i) == Installation::cast_in_place ? 1.0 : 4.0};
  }
  code.long_term_snow = factor("loads", "lasting_snow");
  read_others(factor, code);
  return code;
}

Code read_ec7(const Field& table) {
  const FactorReader factor(table, european_sets, {"name", "approach"});
  const auto set = [&](const char* name, const char* material, const char* footings, const char* piles) {
    const double model = factor("piles", "model_factor");
    return Factors{.name = spoken(name),
                   .strength = {.formula = BearingFormula::ec7,
                                .on_friction = factor(material, "friction"),
                                .on_cohesion = factor(material, "cohesion"),
                                .on_undrained = factor(material, "undrained")},
                   .bearing = factor(footings, "bearing"),
                   .sliding = factor(footings, "sliding"),
                   .pile = model * factor(piles, "pile"),
                   .pull_out = model * factor(piles, "pull_out")};
  };
  Code code = unfactored_code();
  code.name = CodeName::ec7;
  code.factors.clear();
  const auto approach = table.maybe("approach", units::none, Range::count);
  if (approach == 0.0 || approach > 3.0) table["approach"].fail(say("must be 1, 2 or 3."));
  table.defaults("approach", say("all three"));
  if (approach.value_or(1) == 1) {
    code.factors[Term::a1].push_back(set("DA1-1", "M1", "R1", "R1"));
    code.factors[Term::a2].push_back(set("DA1-2", "M2", "R1", "R4"));
  }
  if (approach.value_or(2) == 2) code.factors[Term::a1].push_back(set("DA2", "M1", "R2", "R2"));
  if (approach.value_or(3) == 3) {
    // The piles' rules are in N and qu, so the largest factor on strength goes on their whole resistance.
    Factors& third = code.factors[Term::a1].emplace_back(set("DA3", "M2", "R3", "R3"));
    third.pile *= third.strength.on_undrained;
    third.pull_out *= third.strength.on_undrained;
  }
  for (const auto& [term, sets] : code.factors) {
    const char* name = term == Term::a1 ? "A1" : "A2";
    code.loads[term] = {factor(name, "permanent"), factor(name, "favourable"), factor(name, "variable")};
  }
  code.long_term = set("DA1-2", "M2", "R1", "R4");
  code.in_earthquake = set("seismic", "M2", "R1", "R1");
  code.factors[Term::seismic] = {code.in_earthquake};
  code.psi_live = factor("loads", "psi_live");
  code.psi_snow = factor("loads", "psi_snow");
  code.psi_wind = factor("loads", "psi_wind");
  code.seismic_live = factor("loads", "seismic_live");
  read_others(factor, code);
  return code;
}

Code with_factors(const Factors& long_term, const Factors& short_term) {
  Code code{
      .factors = {{Term::long_term, {long_term}}, {Term::short_term, {short_term}}, {Term::seismic, {short_term}}},
      .long_term = long_term,
      .in_earthquake = short_term};
  for (size_t i = 0; i < code.piles.size(); ++i) code.piles[i] = thesis_pile_rules(static_cast<Installation>(i));
  return code;
}

/// The tightest of a usual limit and a limit on the result itself. `kiso check` reads them again, and refuses bad
/// ones.
std::optional<double> limit_of(const Field& model, const Names& names, Unit unit) {
  Reading unrecorded;
  const auto limits = Field(model.node(), unrecorded).find("limits");
  std::optional<double> least;
  for (const std::string_view name : names) {
    try {
      const auto limit = limits ? limits->find(name) : std::nullopt;
      if (limit)
        least = std::min(least.value_or(HUGE_VAL),
                         (limit->is(Node::Kind::table) ? (*limit)["at_most"] : *limit).number(unit));
    } catch (const InputError&) {
      continue;
    }
  }
  return least;
}

void read_site_change(const Field& table, bool in_time, Requirements& wanted) {
  table.allow({"fill", "water_depth", "pore_pressure", "ground_settles", "times", "drained_base"});
  wanted.change.fill = table.maybe("fill", units::pressure, Range::non_negative).value_or(0);
  wanted.change.water_depth = table.maybe("water_depth", units::length, Range::non_negative);
  if (table.has("pore_pressure"))
    wanted.change.pore_pressures = read_curve(table["pore_pressure"], units::length, units::pressure);
  if (table.has("ground_settles")) wanted.ground_settles = table["ground_settles"].flag();
  table.passes_over({"ground_settles"});
  if (in_time) return;
  for (const char* key : {"times", "drained_base"})
    table.ignores(key, say("here, where the final settlement counts"));
}

}  // namespace

Code unfactored_code() {
  const Factors none{.strength = {.squeezing = true}};
  return with_factors(none, none);
}

Code usual_code() {
  Code code =
      with_factors({.strength = {.squeezing = true}, .bearing = 2.5, .sliding = 1.5, .pile = 2, .pull_out = 2.5},
                   {.strength = {.squeezing = true}, .bearing = 1.5, .sliding = 1.2, .pile = 1.5, .pull_out = 1.5});
  code.weight = 0.9;
  code.downdrag = 1.2;
  return code;
}

Names with_requirements(Names keys) {
  keys.insert(keys.end(), {"code", "earthquake", "consolidation"});
  return keys;
}

Requirements read_requirements(const Field& model, const ReadGround& ground, bool in_time) {
  Requirements wanted{.code = unfactored_code()};
  if (const auto code = model.find("code")) {
    if (!code->has("name")) code->allow({"name"});
    wanted.code = (*code)["name"].choice({"japan", "ec7"}) == 0 ? read_japan(*code) : read_ec7(*code);
  }
  model.defaults("code", say("none, so only real failure rejects"));
  if (const auto table = model.find("earthquake")) {
    table->allow({"magnitude", "acceleration"});
    wanted.earthquake = {table->number_or("magnitude", units::none, Range::positive, Earthquake{}.magnitude),
                         table->number_or("acceleration", {"m/s2"}, Range::positive, Earthquake{}.acceleration)};
    if (wanted.earthquake.magnitude < 4 || wanted.earthquake.magnitude > 10)
      (*table)["magnitude"].fail(say("must be from 4 to 10."));
    if (wanted.earthquake.acceleration > 30)
      (*table)["acceleration"].fail(
          say("is beyond any earthquake. A bare number is in m/s²: write \"200 gal\", say."));
    wanted.earthquake_given = true;
  }
  model.defaults("earthquake", say("magnitude 7.5, and 2 m/s2"));
  if (model.has("consolidation")) read_site_change(model["consolidation"], in_time, wanted);
  if ((wanted.change.water_depth || !wanted.change.pore_pressures.empty()) && !ground.water_depth &&
      ground.pore_pressures.empty())
    model["consolidation"].fail(say("a change of the water needs the ground's own water_depth."));
  wanted.change.loads_are_net = ground.buoyancy != Buoyancy::unstated;
  wanted.settlement =
      limit_of(model, {"settlement", "max_settlement", "peak_settlement", "final_settlement"}, units::displacement);
  wanted.distortion = limit_of(model, {"distortion", "max_distortion"}, units::none);
  return wanted;
}

}  // namespace kiso
