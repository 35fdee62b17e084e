#include "kiso/code.hpp"

#include <algorithm>

#include "numerics/require.hpp"

namespace kiso {
namespace {

/// A record's values, as the choices leave them.
class ChosenValues {
 public:
  ChosenValues(const CodeRecord& record, const CodeChoices& choices) : record_(record), choices_(choices) {
    if (choices.use.empty()) return;
    const auto use = std::ranges::find(categories_of_use(), choices.use, &CategoryOfUse::name);
    require(use != categories_of_use().end() && find("loads", "psi_live") != nullptr,
            "this code has no category of use \"{}\"", choices.use);
    use_ = &*use;
  }

  /// `otherwise` holds where the record has no such value.
  double operator()(std::string_view table, std::string_view key, double otherwise = 1) const {
    const CodeValue* found = find(table, key);
    if (found == nullptr) return otherwise;
    CodeValue own = *found;
    if (use_ != nullptr && key == "psi_live") own.value = use_->psi_live;
    if (use_ != nullptr && key == "seismic_live") own.value = use_->seismic_live;
    const double value = choices_.value_of ? choices_.value_of(own) : own.value;
    require(non_negative(value), "a code's values must be zero or more");
    return value;
  }

  bool has(std::string_view table, std::string_view key) const { return find(table, key) != nullptr; }

 private:
  const CodeValue* find(std::string_view table, std::string_view key) const {
    const auto found = std::ranges::find_if(
        record_.values, [&](const CodeValue& one) { return one.table == table && one.key == key; });
    return found == record_.values.end() ? nullptr : &*found;
  }

  const CodeRecord& record_;
  const CodeChoices& choices_;
  const CategoryOfUse* use_ = nullptr;
};

Factors factors_in(const CodeCheck& check, const CodeRules& rules, const ChosenValues& value) {
  Factors factors{.name = check.name.empty() ? Message() : catalogued(check.name),
                  .strength = {.formula = rules.formula,
                               .on_friction = value(check.material, "friction"),
                               .on_cohesion = value(check.material, "cohesion"),
                               .on_undrained = value(check.material, "undrained"),
                               .squeezing = rules.squeezing,
                               .size_exponent = value("others", "size_exponent", 0)},
                  .bearing = value(check.footings, "bearing"),
                  .sliding = value(check.footings, "sliding"),
                  .on_weight = check.term == Term::seismic ? 1 : value("others", "weight")};
  const double common =
      value("piles", "model_factor") * (check.material_on_piles ? factors.strength.on_undrained : 1);
  const double total = value(check.piles, "pile");
  const auto piles = [&](const std::string& kind) {
    return PileFactors{.tip = common * value(check.piles, kind + "tip", total),
                       .shaft = common * value(check.piles, kind + "shaft", total),
                       .pull_out = common * value(check.piles, "pull_out"),
                       .sideways = common * total};
  };
  factors.bored = piles("");
  factors.driven = piles("driven_");
  factors.flight_auger = piles("cfa_");
  return factors;
}

/// Those of Nakanishi's thesis, as far as the code has none of its own.
PileRules pile_rules_of(Installation installation, const ChosenValues& value) {
  constexpr std::array tips{"driven_tip", "cast_in_place_tip", "bored_tip"};
  const char* tip = tips.at(static_cast<size_t>(installation));
  PileRules rules = thesis_pile_rules(installation);
  rules.friction_per_blow = value("piles", "friction_per_blow", rules.friction_per_blow);
  rules.max_blows = value("piles", "max_shaft_blows", rules.max_blows);
  rules.adhesion = value("piles", "adhesion", rules.adhesion);
  rules.max_cohesion = value("piles", "max_qu", 2 * rules.max_cohesion) / 2;
  rules.clay_tip = value("piles", "clay_tip", rules.clay_tip);
  if (!value.has("piles", tip)) return rules;
  // A code that has its own rules in N allows no others.
  rules.tip_per_blow = value("piles", tip);
  rules.max_tip = rules.tip_per_blow * value("piles", "max_tip_blows");
  rules.diameters_above = installation == Installation::cast_in_place ? 1 : 4;
  rules.caps_rock = rules.needs_blows = true;
  return rules;
}

}  // namespace

const std::vector<Factors>& Code::factors_of(Term term) const {
  static const std::vector<Factors> none;
  const auto found = factors.find(term);
  return found == factors.end() ? none : found->second;
}

Code make_code(const CodeRecord& record, const CodeChoices& choices) {
  require(choices.approach == 0 || std::ranges::count(record.checks, choices.approach, &CodeCheck::approach) > 0,
          "this code has no design approach {}", choices.approach);
  const ChosenValues value(record, choices);
  Code code{.record = &record, .rules = record.rules};
  for (const CodeCheck& check : record.checks) {
    if (choices.approach != 0 && check.approach != 0 && check.approach != choices.approach) continue;
    code.factors[check.term].push_back(factors_in(check, record.rules, value));
    if (!check.loads.empty())
      code.loads[check.term] = {.permanent = value(check.loads, "permanent"),
                                .favourable = value(check.loads, "favourable"),
                                .variable = value(check.loads, "variable")};
  }
  const auto named = [&](const std::string& name) {
    const auto check = std::ranges::find(record.checks, name, &CodeCheck::name);
    require(check != record.checks.end(), "this code has no check \"{}\"", name);
    return factors_in(*check, record.rules, value);
  };
  code.holding_down = named(record.holding_down);
  code.in_earthquake = named(record.in_earthquake);
  code.in_earthquake.on_weight = 1;
  code.on_water = value("others", "water");
  code.downdrag = value("others", "downdrag");
  code.liquefaction = value("others", "liquefaction");
  for (size_t i = 0; i < code.piles.size(); ++i) code.piles[i] = pile_rules_of(static_cast<Installation>(i), value);
  code.psi_live = value("loads", "psi_live", code.psi_live);
  code.psi_snow = value("loads", "psi_snow", code.psi_snow);
  code.psi_wind = value("loads", "psi_wind", code.psi_wind);
  code.seismic_live = value("loads", "seismic_live", code.seismic_live);
  code.seismic_across = value("loads", "seismic_across", code.seismic_across);
  code.seismic_snow = value("loads", "seismic_snow", code.seismic_snow);
  code.long_term_snow = value("loads", "lasting_snow", code.long_term_snow);
  return code;
}

}  // namespace kiso
