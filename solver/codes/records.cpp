// Every code that kiso knows. docs/codes.md says where the sources were read.

#include <algorithm>

#include "kiso/code.hpp"
#include "messages/say.hpp"

namespace kiso {
namespace {

using enum Provenance;

struct Entry {
  const char* key;
  double value;
  const char* set_by = "";
};

/// Adds values to a table of a record, or replaces those that it has.
void put(CodeRecord& record, const char* table, const RuleSource& source, const std::vector<Entry>& entries) {
  for (const auto& [key, value, set_by] : entries) {
    const CodeValue own{table, key, value, source, set_by};
    const auto known = std::ranges::find_if(
        record.values, [&](const CodeValue& other) { return other.table == own.table && other.key == own.key; });
    if (known == record.values.end())
      record.values.push_back(own);
    else
      *known = own;
  }
}

struct TipAndShaft {
  double tip, shaft;
};

/// Eurocode 7's factors on one set of piles. `total` is a bored pile's, and serves for horizontal force.
struct PileSet {
  double total;
  TipAndShaft bored, driven, flight_auger;
  double pull_out;
};

void put_piles(CodeRecord& record, const char* table, const RuleSource& source, const PileSet& set) {
  put(record, table, source,
      {{"pile", set.total},
       {"tip", set.bored.tip, "pile"},
       {"shaft", set.bored.shaft, "pile"},
       {"driven_tip", set.driven.tip, "pile"},
       {"driven_shaft", set.driven.shaft, "pile"},
       {"cfa_tip", set.flight_auger.tip, "pile"},
       {"cfa_shaft", set.flight_auger.shaft, "pile"},
       {"pull_out", set.pull_out}});
}

/// The rules that no code gives, or that all share.
CodeRecord without_factors() {
  const RuleSource thesis{seen, say("the resistance of Nakanishi's thesis, Tables 2.2.1-1 and -2")};
  return {
      .name = "none",
      .checks = {{.term = Term::long_term}, {.term = Term::short_term}, {.term = Term::seismic}},
      .rules = {.squeezing = true, .sections_at_failure = true},
      .bases = {{"bearing",
                 {{confirmed, say("Eurocode 7, Annex D")}, {recalled, say("the rules for layers and for rock")}}},
                {"sliding",
                 {{confirmed, say("friction or adhesion under the base")},
                  {confirmed, say("Broms's pressures on any piles")}}},
                {"uplift", {{confirmed, say("statics")}}},
                {"pile_compression", {thesis}},
                {"pile_tension", {thesis}},
                {"consolidation", {{confirmed, say("one-dimensional compression under elastic stresses")}}},
                {"liquefaction",
                 {{confirmed, say("the Architectural Institute of Japan's method of 2019")},
                  {seen, say("Boulanger and Idriss's method of 2014")},
                  {seen, say("Idriss and Boulanger's residual strength")}}},
                {"downdrag", {{confirmed, say("the drag of Inoue's paper on negative friction")}}},
                {"pile_section", {{recalled, say("the allowable stresses of Notification 1113, article 8")}}}}};
}

CodeRecord usual_margins() {
  CodeRecord record = without_factors();
  record.name = "usual";
  record.checks = {
      {.term = Term::long_term, .footings = "long_term", .piles = "long_term"},
      {.name = "short term", .term = Term::short_term, .footings = "short_term", .piles = "short_term"},
      {.name = "short term", .term = Term::seismic, .footings = "short_term", .piles = "short_term"}};
  record.in_earthquake = "short term";
  record.rules = {.squeezing = true, .piles_may_reduce_settlement = true};
  const RuleSource usual{chosen, say("usual practice")};
  put(record, "long_term", usual, {{"bearing", 2.5}, {"sliding", 1.5}, {"pile", 2}, {"pull_out", 2.5}});
  put(record, "short_term", usual, {{"bearing", 1.5}, {"sliding", 1.2}, {"pile", 1.5}, {"pull_out", 1.5}});
  put(record, "others", usual, {{"weight", 0.9}, {"downdrag", 1.2}});
  return record;
}

CodeRecord japan() {
  CodeRecord record = without_factors();
  record.name = "japan";
  record.checks = {
      {.name = "long term", .term = Term::long_term, .footings = "long_term", .piles = "long_term"},
      {.name = "short term", .term = Term::short_term, .footings = "short_term", .piles = "short_term"},
      {.name = "short term", .term = Term::seismic, .footings = "short_term", .piles = "short_term"}};
  record.holding_down = "long term";
  record.in_earthquake = "short term";
  record.rules = {.formula = BearingFormula::japan,
                  .drops_unreliable_friction = true,
                  .counts_pile_weight = true,
                  .seismic = true,
                  .liquefaction_method = LiquefactionMethod::aij};
  const Message footings = say("Notification 1113, article 2"), piles = say("Notification 1113, article 5");
  const RuleSource usual{chosen, say("usual practice")};
  put(record, "long_term", {seen, footings}, {{"bearing", 3}});
  put(record, "long_term", {confirmed, piles}, {{"pile", 3}});
  put(record, "long_term", {recalled, piles}, {{"pull_out", 15.0 / 4}});
  put(record, "long_term", usual, {{"sliding", 1.5}});
  put(record, "short_term", {seen, footings}, {{"bearing", 1.5}});
  put(record, "short_term", {seen, piles}, {{"pile", 1.5}});
  put(record, "short_term", {recalled, piles}, {{"pull_out", 15.0 / 8}});
  put(record, "short_term", usual, {{"sliding", 1.2}});
  put(record, "piles", {confirmed, piles},
      {{"friction_per_blow", 10.0 / 3}, {"adhesion", 1}, {"cast_in_place_tip", 150}});
  put(record, "piles", {seen, piles}, {{"max_tip_blows", 60}, {"driven_tip", 300}, {"bored_tip", 200}});
  put(record, "piles", {recalled, piles}, {{"max_shaft_blows", 30}, {"max_qu", 200}});
  put(record, "loads", {seen, say("the Enforcement Order, article 82")},
      {{"lasting_snow", 0}, {"seismic_snow", 0}});
  put(record, "others", {seen, footings}, {{"size_exponent", 0}});
  put(record, "others", usual, {{"weight", 0.9}, {"downdrag", 1.2}, {"liquefaction", 1}});
  record.bases["bearing"][0] = {confirmed, footings};
  record.bases["sliding"].push_back({chosen, say("the factors")});
  record.bases["uplift"].push_back({chosen, say("the factors")});
  record.bases["downdrag"].push_back({chosen, say("the factors")});
  record.bases["pile_compression"] = {
      {confirmed, say("Notification 1113, for a pile cast in place in the long term")},
      {seen, say("its other piles and its short term")},
      {recalled, say("its caps on N and qu, and the friction that it leaves out")}};
  record.bases["pile_tension"] = {{recalled, piles}};
  return record;
}

CodeRecord eurocode() {
  CodeRecord record = without_factors();
  record.name = "ec7";
  record.checks = {{.name = "DA1-1",
                    .term = Term::a1,
                    .approach = 1,
                    .loads = "A1",
                    .material = "M1",
                    .footings = "R1",
                    .piles = "R1"},
                   {.name = "DA1-2",
                    .term = Term::a2,
                    .approach = 1,
                    .loads = "A2",
                    .material = "M2",
                    .footings = "R1",
                    .piles = "R4"},
                   {.name = "DA2",
                    .term = Term::a1,
                    .approach = 2,
                    .loads = "A1",
                    .material = "M1",
                    .footings = "R2",
                    .piles = "R2"},
                   {.name = "DA3",
                    .term = Term::a1,
                    .approach = 3,
                    .loads = "A1",
                    .material = "M2",
                    .footings = "R3",
                    .piles = "R3",
                    .material_on_piles = true},
                   {.name = "seismic", .term = Term::seismic, .material = "M2", .footings = "R1", .piles = "R1"}};
  record.holding_down = "DA1-2";
  record.in_earthquake = "seismic";
  record.rules = {.checks_clay_drained = true,
                  .slides_at_critical_state = true,
                  .limits_eccentricity = true,
                  .drag_is_action = true,
                  .bored_means_cast = true,
                  .liquefaction_method = LiquefactionMethod::boulanger_idriss,
                  .energy_ratio = standard_energy,
                  // EN 1997-1, Table A.10.
                  .correlations = {{.profiles = 1, .on_mean = 1.4, .on_least = 1.4},
                                   {.profiles = 2, .on_mean = 1.35, .on_least = 1.27},
                                   {.profiles = 3, .on_mean = 1.33, .on_least = 1.23},
                                   {.profiles = 4, .on_mean = 1.31, .on_least = 1.20},
                                   {.profiles = 5, .on_mean = 1.29, .on_least = 1.15},
                                   {.profiles = 7, .on_mean = 1.27, .on_least = 1.12},
                                   {.profiles = 10, .on_mean = 1.25, .on_least = 1.08}}};
  const RuleSource annex_a{seen, say("EN 1997-1, Annex A")}, worked{confirmed, annex_a.where},
      practice{confirmed, say("British practice for piles in clay")}, usual{chosen, say("usual practice")};
  put(record, "A1", worked, {{"permanent", 1.35}, {"favourable", 1}, {"variable", 1.5}});
  put(record, "A2", worked, {{"permanent", 1}, {"favourable", 1}, {"variable", 1.3}});
  put(record, "M1", annex_a, {{"friction", 1}, {"cohesion", 1}, {"undrained", 1}});
  put(record, "M2", annex_a, {{"friction", 1.25}, {"cohesion", 1.25}, {"undrained", 1.4}});
  put(record, "R1", annex_a, {{"bearing", 1}, {"sliding", 1}});
  put(record, "R2", annex_a, {{"bearing", 1.4}, {"sliding", 1.1}});
  put(record, "R3", annex_a, {{"bearing", 1}, {"sliding", 1}});
  // Only the total of a continuous flight auger pile was seen, so that holds for its tip and its shaft alike.
  put_piles(record, "R1", annex_a,
            {.total = 1.15, .bored = {1.25, 1}, .driven = {1, 1}, .flight_auger = {1.1, 1.1}, .pull_out = 1.25});
  put_piles(
      record, "R2", annex_a,
      {.total = 1.1, .bored = {1.1, 1.1}, .driven = {1.1, 1.1}, .flight_auger = {1.1, 1.1}, .pull_out = 1.15});
  put_piles(record, "R3", annex_a,
            {.total = 1, .bored = {1, 1}, .driven = {1, 1}, .flight_auger = {1, 1}, .pull_out = 1.1});
  put_piles(record, "R4", annex_a,
            {.total = 1.5, .bored = {1.6, 1.3}, .driven = {1.3, 1.3}, .flight_auger = {1.4, 1.4}, .pull_out = 1.6});

  put(record, "piles", usual, {{"model_factor", 1.4}, {"max_qu", 440}});
  put(record, "piles", practice, {{"adhesion", 0.5}, {"clay_tip", 9}});
  put(record, "loads", {seen, say("EN 1990, Table A1.1")},
      {{"psi_live", 0.7}, {"psi_snow", 0.5}, {"psi_wind", 0.6}, {"seismic_live", 0.3}, {"seismic_snow", 0}});
  put(record, "loads", {recalled, say("EN 1998-1, 4.3.3.5.1")}, {{"seismic_across", 0.3}});
  put(record, "others", annex_a, {{"weight", 0.9}, {"water", 1}});
  put(record, "others", {recalled, say("EN 1998-5")}, {{"liquefaction", 1.25}});
  put(record, "others", usual, {{"downdrag", 1.4}});
  const RuleSource factors{seen, say("the partial factors of EN 1997-1, Annex A")};
  const RuleSource in_sand{seen, say("in sand, the resistance of Nakanishi's thesis")};
  for (const char* state : {"bearing", "sliding", "uplift", "downdrag"}) record.bases[state].push_back(factors);
  record.bases["pile_compression"] = record.bases["pile_tension"] = {practice, in_sand, factors};
  return record;
}

CodeRecord united_kingdom() {
  CodeRecord record = eurocode();
  record.annex = "uk";
  std::erase_if(record.checks, [](const CodeCheck& check) { return check.approach > 1; });
  record.rules.seismic = false;
  record.rules.correlations.clear();
  const RuleSource annex{seen, say("the UK annex to EN 1997-1")};
  put_piles(record, "R1", annex,
            {.total = 1, .bored = {1, 1}, .driven = {1, 1}, .flight_auger = {1, 1}, .pull_out = 1});
  put_piles(record, "R4", annex,
            {.total = 2, .bored = {2, 1.6}, .driven = {1.7, 1.5}, .flight_auger = {2, 1.6}, .pull_out = 2});
  put(record, "piles", annex, {{"model_factor", 1.4}});
  put(record, "others", {recalled, annex.where}, {{"water", 1.1}});
  for (const char* state : {"pile_compression", "pile_tension", "downdrag"}) record.bases[state].back() = annex;
  return record;
}

}  // namespace

const std::vector<CodeRecord>& code_records() {
  static const std::vector<CodeRecord> records{japan(), eurocode(), united_kingdom(), without_factors(),
                                               usual_margins()};
  return records;
}

const CodeRecord& code_record(std::string_view name, std::string_view annex) {
  for (const CodeRecord& record : code_records()) {
    if (record.name == name && record.annex == annex) return record;
  }
  throw InputError(say("there is no code \"{}\" with the annex \"{}\"", name, annex));
}

/// EN 1990, Table A1.1.
const std::vector<CategoryOfUse>& categories_of_use() {
  static const std::vector<CategoryOfUse> categories{{"residential", 0.7, 0.3}, {"office", 0.7, 0.3},
                                                     {"assembly", 0.7, 0.6},    {"shopping", 0.7, 0.6},
                                                     {"storage", 1, 0.8},       {"parking", 0.7, 0.6}};
  return categories;
}

}  // namespace kiso
