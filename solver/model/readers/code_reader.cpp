#include "model/readers/code_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "model/readers/plan_reader.hpp"
#include "model/results/results.hpp"

namespace kiso {
namespace {

/// A code's value, as the model sets it or by default. One that the model sets is noted.
double read_code_value(const Field& code, const CodeValue& own) {
  const auto table = code.find(own.table);
  const std::string& key =
      table && !table->has(own.key) && !own.set_by.empty() && table->has(own.set_by) ? own.set_by : own.key;
  if (!table || !table->has(key)) {
    code.defaults(own.table + "." + own.key, verbatim(rounded(own.value)));
    return own.value;
  }
  const Field field = (*table)[key];
  const bool is_factor = own.table != "loads" && (own.table != "piles" || key == "model_factor") && own.value > 0;
  const double value = field.number(units::none, is_factor ? Range::positive : Range::non_negative);
  if (key != own.key) return value;
  const bool divides = is_factor && own.value >= 1 && key != "favourable";
  if ((divides && value < 1) || (key == "weight" && value > 1) || value > 3 * std::max(own.value, 1.0))
    field.warn(
        fmt::format("implausible={:g}", value),
        say("{:g} is outside the plausible range, since the code's own value is {}.", value, rounded(own.value)));
  else
    field.remark(say("is set to {:g}, where the code's own value is {}.", value, rounded(own.value)));
  return value;
}

const CodeRecord& read_record(const Field& table) {
  if (!table.has("name")) table.allow({"name"});
  Names names, annexes;
  for (const CodeRecord& record : code_records()) {
    if (record.is_named() && record.annex.empty()) names.emplace_back(record.name);
  }
  const std::string_view name = names[table["name"].choice(names)];
  for (const CodeRecord& record : code_records()) {
    if (record.name == name && !record.annex.empty()) annexes.emplace_back(record.annex);
  }
  return code_record(name, table.has("annex") && !annexes.empty() ? annexes[table["annex"].choice(annexes)] : "");
}

/// The keys that this code has, and those of each of its tables.
void allow_keys(const Field& table, const CodeRecord& record, bool has_approaches, bool has_uses) {
  std::map<std::string_view, Names> tables;
  for (const CodeValue& value : record.values) tables[value.table].emplace_back(value.key);
  Names keys{"name", "precast"};
  if (std::ranges::count(code_records(), record.name, &CodeRecord::name) > 1) keys.emplace_back("annex");
  if (has_approaches) keys.emplace_back("approach");
  if (has_uses) keys.emplace_back("use");
  for (const auto& [name, own] : tables) keys.push_back(name);
  table.allow(keys);
  for (const auto& [name, own] : tables) {
    if (table.has(name)) table[name].allow(own);
  }
}

Code read_code(const Field& table) {
  const CodeRecord& record = read_record(table);
  const int last_approach = std::ranges::max_element(record.checks, {}, &CodeCheck::approach)->approach;
  const bool has_uses = std::ranges::count(record.values, "psi_live", &CodeValue::key) > 0;
  allow_keys(table, record, last_approach > 0, has_uses);
  CodeChoices choices{.value_of = [&](const CodeValue& own) { return read_code_value(table, own); }};
  if (const auto approach = table.maybe("approach", units::none, Range::count)) {
    if (*approach < 1 || *approach > last_approach)
      table["approach"].fail(last_approach == 1 ? say("must be 1 under this annex.") : say("must be 1, 2 or 3."));
    choices.approach = static_cast<int>(*approach);
  }
  if (last_approach > 0) table.defaults("approach", last_approach > 1 ? say("all three") : verbatim("1"));
  Names uses;
  for (const CategoryOfUse& use : categories_of_use()) uses.emplace_back(use.name);
  if (table.has("use")) choices.use = uses[table["use"].choice(uses)];
  if (has_uses) table.defaults("use", verbatim("office"));
  return make_code(record, choices);
}

Earthquake read_earthquake(const Field& table) {
  table.allow({"magnitude", "acceleration", "method"});
  const Earthquake earthquake{
      table.number_or("magnitude", units::none, Range::positive, Earthquake{}.magnitude),
      table.number_or("acceleration", {"m/s2"}, Range::non_negative, Earthquake{}.acceleration),
      table.has("method")
          ? std::optional(static_cast<LiquefactionMethod>(table["method"].choice(liquefaction_method_names)))
          : std::nullopt};
  if (earthquake.magnitude < 4 || earthquake.magnitude > 10) table["magnitude"].fail(say("must be from 4 to 10."));
  if (earthquake.acceleration > 30)
    table["acceleration"].fail(say("is beyond any earthquake. A bare number is in m/s²: write \"200 gal\", say."));
  return earthquake;
}

/// The tightest of a usual limit and a limit on the result itself.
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

void read_site_change(const Field& table, bool in_time, ReadRequirements& wanted) {
  table.allow({"fill", "water_depth", "pore_pressure", "ground_settles", "times", "drained_base", "design_life"});
  wanted.change.design_life =
      table.maybe("design_life", units::days, Range::positive).value_or(wanted.change.design_life);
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

Names with_requirements(Names keys) {
  keys.insert(keys.end(), {"code", "earthquake", "consolidation"});
  return keys;
}

Code code_of(const Field& model) { return model.has("code") ? read_code(model["code"]) : Requirements{}.code; }

ReadRequirements read_requirements(const Field& model, const ReadGround& ground, bool in_time) {
  ReadRequirements wanted;
  wanted.code = code_of(model);
  wanted.precast = model.has("code") && model["code"].has("precast") && model["code"]["precast"].flag();
  model.defaults("code", say("none, so only real failure rejects"));
  if (model.has("earthquake")) wanted.earthquake = read_earthquake(model["earthquake"]);
  model.defaults("earthquake", wanted.code.rules.seismic == false ? say("none") : say("magnitude 7.5, and 2 m/s2"));
  if (model.has("consolidation")) read_site_change(model["consolidation"], in_time, wanted);
  if (std::ranges::any_of(ground.layers, [](const Layer& layer) { return layer.organic || layer.secondary_index; }))
    model.defaults("consolidation.design_life", say("50 years"));
  else if (model.has("consolidation"))
    model["consolidation"].ignores("design_life", say("where no layer creeps"));
  if ((wanted.change.water_depth || !wanted.change.pore_pressures.empty()) && !ground.water_depth &&
      ground.pore_pressures.empty())
    model["consolidation"].fail(say("a change of the water needs the ground's own water_depth."));
  wanted.change.loads_are_net = ground.buoyancy != Buoyancy::unstated;
  wanted.limits = read_service_limits(model);
  return wanted;
}

ServiceLimits read_service_limits(const Field& table) {
  return {.settlement = limit_of(table, {"settlement", "max_settlement", "peak_settlement", "final_settlement"},
                                 units::displacement),
          .distortion = limit_of(table, {"distortion", "max_distortion"}, units::none),
          .pressure = limit_of(table, {"pressure", "max_pressure"}, units::pressure),
          .pile_force = limit_of(table, {"pile_force", "max_pile_force"}, units::force)};
}

}  // namespace kiso
