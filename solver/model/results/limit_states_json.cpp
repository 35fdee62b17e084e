#include "model/results/limit_states_json.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

namespace kiso {
namespace {

Json or_null(std::optional<double> value) { return value ? Json(*value) : Json(); }

std::optional<double> number_or_none(const Json& json, const char* key) {
  return json.at(key).is_null() ? std::nullopt : std::optional<double>(json[key]);
}

Standing verdict_in(const Json& json) {
  const auto verdict = std::ranges::find(standing_names, json.at("verdict").get<std::string>());
  if (verdict == standing_names.end()) throw InputError(say("a limit state has a verdict that is not known"));
  return static_cast<Standing>(verdict - standing_names.begin());
}

Json limit_state_json(const LimitState& state, const Voice& voice) {
  Json cases = Json::array();
  for (const auto& [name, used] : state.cases) cases.push_back(Json::array({voice(name), used}));
  Json wants = Json::array();
  for (const auto& [id, words, borehole] : wants_of(state))
    wants.push_back({{"id", id}, {"text", voice(words)}, {"borehole", borehole}});
  return {{"name", state.name},
          {"case", voice(state.load_case)},
          {"demand", or_null(state.demand)},
          {"resistance", or_null(state.resistance)},
          {"unit", state.unit},
          {"utilisation", or_null(state.utilisation())},
          {"needs", voice(state.needs)},
          {"verdict", standing_names[static_cast<size_t>(state.verdict)]},
          {"where", voice(state.where)},
          {"usual_utilisation", or_null(state.usual_utilisation)},
          {"figures", voice(state.figures())},
          {"working", voiced(state.working, voice)},
          {"estimates", voiced(state.estimates, voice)},
          {"basis", voice(state.basis)},
          {"cases", cases},
          {"wants", wants}};
}

LimitState read_limit_state(const Json& json) {
  LimitState state{.name = json.at("name"),
                   .verdict = verdict_in(json),
                   .load_case = message_from(json.at("case")),
                   .where = message_from(json.at("where")),
                   .demand = number_or_none(json, "demand"),
                   .resistance = number_or_none(json, "resistance"),
                   .unit = json.at("unit"),
                   .needs = message_from(json.at("needs")),
                   .working = messages_from(json.at("working")),
                   .estimates = messages_from(json.at("estimates")),
                   .basis = message_from(json.at("basis")),
                   .usual_utilisation = number_or_none(json, "usual_utilisation")};
  for (const Json& one : json.at("cases")) state.cases.emplace_back(message_from(one.at(0)), one.at(1));
  for (const Json& one : json.at("wants"))
    state.wants.push_back({one.at("id"), message_from(one.at("text")), one.at("borehole")});
  return state;
}

Json row_json(const ScheduleRow& row, const Voice& voice) {
  return {{"support", voice(row.support)},
          {"name", row.name},
          {"case", voice(row.load_case)},
          {"demand", or_null(row.demand)},
          {"resistance", or_null(row.resistance)},
          {"unit", row.unit},
          {"utilisation", or_null(row.utilisation())},
          {"verdict", standing_names[static_cast<size_t>(row.verdict)]},
          {"borehole", row.borehole},
          {"where", voice(row.where)},
          {"needs", voice(row.needs)},
          {"working", voiced(row.working, voice)},
          {"estimates", voiced(row.estimates, voice)},
          {"at_worst", row.at_worst}};
}

ScheduleRow read_schedule_row(const Json& json) {
  return {.support = message_from(json.at("support")),
          .name = json.at("name"),
          .verdict = verdict_in(json),
          .load_case = message_from(json.at("case")),
          .demand = number_or_none(json, "demand"),
          .resistance = number_or_none(json, "resistance"),
          .unit = json.at("unit"),
          .borehole = json.at("borehole"),
          .where = message_from(json.at("where")),
          .needs = message_from(json.at("needs")),
          .working = messages_from(json.at("working")),
          .estimates = messages_from(json.at("estimates")),
          .at_worst = json.at("at_worst")};
}

const std::vector<std::pair<const char*, double LiquefactionLevel::*>> level_numbers{
    {"depth", &LiquefactionLevel::depth},   {"top", &LiquefactionLevel::top},
    {"bottom", &LiquefactionLevel::bottom}, {"n_value", &LiquefactionLevel::n_value},
    {"strain", &LiquefactionLevel::strain}, {"effective_stress", &LiquefactionLevel::effective_stress},
    {"fines", &LiquefactionLevel::fines},   {"corrected_n", &LiquefactionLevel::corrected_n},
    {"load", &LiquefactionLevel::load},     {"resistance", &LiquefactionLevel::resistance}};

Json shaking_json(const Shaking& shaking) {
  Json levels = Json::array();
  for (const LiquefactionLevel& level : shaking.liquefaction.levels) {
    levels.push_back({{"safety_factor", level.safety_factor()}, {"fines_known", level.fines_known}});
    for (const auto& [key, member] : level_numbers) levels.back()[key] = level.*member;
  }
  return {{"magnitude", shaking.earthquake.magnitude},
          {"acceleration", shaking.earthquake.acceleration},
          {"method", liquefaction_method_names[static_cast<size_t>(shaking.liquefaction.levels.at(0).method)]},
          {"decides", shaking.decides},
          {"borehole", shaking.borehole},
          {"index", shaking.liquefaction.index},
          {"settlement", shaking.liquefaction.settlement},
          {"levels", std::move(levels)}};
}

Shaking read_shaking(const Json& json) {
  Shaking shaking{{json.at("magnitude"), json.at("acceleration")},
                  json.at("decides"),
                  {.index = json.at("index"), .settlement = json.at("settlement")},
                  json.value("borehole", "")};
  for (const Json& level : json.at("levels")) {
    LiquefactionLevel& own = shaking.liquefaction.levels.emplace_back();
    for (const auto& [key, member] : level_numbers) own.*member = level.at(key);
    own.fines_known = level.at("fines_known");
    if (json.at("method") == liquefaction_method_names[1]) own.method = LiquefactionMethod::boulanger_idriss;
  }
  return shaking;
}

}  // namespace

void add_limit_states_json(const Results& results, const Voice& voice, Json& json) {
  Json states = Json::array(), schedule = Json::array(), shakings = Json::array();
  for (const LimitState& state : results.limit_states) states.push_back(limit_state_json(state, voice));
  for (const ScheduleRow& row : results.schedule) schedule.push_back(row_json(row, voice));
  for (const Shaking& shaking : results.shakings) shakings.push_back(shaking_json(shaking));
  json["limit_states"] = std::move(states);
  json["schedule"] = std::move(schedule);
  json["schedule_on_sand"] = Json::array();
  for (const ScheduleRow& row : results.on_sand) json["schedule_on_sand"].push_back(row_json(row, voice));
  json["liquefaction"] = std::move(shakings);
  json["ground_liquefies"] = voice(results.ground_liquefies);
  json["sand_settlement"] = results.sand_settlement ? limit_state_json(*results.sand_settlement, voice) : Json();
}

void read_limit_states_json(const Json& json, Results& results) {
  for (const Json& state : json.at("limit_states")) results.limit_states.push_back(read_limit_state(state));
  for (const Json& row : json.at("schedule")) results.schedule.push_back(read_schedule_row(row));
  for (const Json& row : json.at("schedule_on_sand")) results.on_sand.push_back(read_schedule_row(row));
  for (const Json& shaking : json.at("liquefaction")) results.shakings.push_back(read_shaking(shaking));
  results.ground_liquefies = message_from(json.at("ground_liquefies"));
  if (!json.value("sand_settlement", Json()).is_null())
    results.sand_settlement = read_limit_state(json["sand_settlement"]);
}

}  // namespace kiso
