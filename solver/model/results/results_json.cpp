#include <cmath>
#include <nlohmann/json.hpp>

#include "kiso/errors.hpp"
#include "model/results/results.hpp"

namespace kiso {

NLOHMANN_JSON_SERIALIZE_ENUM(Chart::Kind, {{Chart::Kind::along, "along"},
                                           {Chart::Kind::down, "down"},
                                           {Chart::Kind::map, "map"}})

namespace {

constexpr int results_format = 1;

double number_of(const Json& json) { return json.is_number() ? json.get<double>() : NAN; }

const Json& member(const Json& json, const char* key) {
  static const Json nothing = Json::object();
  const auto found = json.find(key);
  return found == json.end() ? nothing : *found;
}

Series named(const Json& json, const std::string& name) {
  Series series{.name = name, .unit = member(json, "units").value(name, "?")};
  series.shown = member(json, "shown").value(name, series.unit);
  series.where = message_from(member(json, "where").value(name, Json("")));
  return series;
}

Json places_of(const std::vector<Series>& values, const Voice& voice) {
  Json where = Json::object();
  for (const Series& value : values) {
    if (const Message place = value.where_and_when(); !place.empty()) where[value.name] = voice(place);
  }
  return where;
}

Json state_json(const State& state, const Voice& voice) {
  Json json{{"values", Json::object()}, {"where", places_of(state.values, voice)}};
  for (const Series& value : state.values) json["values"][value.name] = value.numbers[0];
  if (state.own_limits) json["own_limits"] = *state.own_limits;
  return json;
}

Json limit_state_json(const LimitState& state, const Voice& voice) {
  Json cases = Json::array();
  for (const auto& [name, used] : state.cases) cases.push_back(Json::array({voice(name), used}));
  const auto or_null = [](std::optional<double> value) { return value ? Json(*value) : Json(); };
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
          {"cases", cases}};
}

LimitState read_limit_state(const Json& json) {
  const auto maybe = [&](const char* key) {
    return json.at(key).is_null() ? std::nullopt : std::optional<double>(json[key]);
  };
  const auto verdict = std::ranges::find(standing_names, json.at("verdict").get<std::string>());
  if (verdict == standing_names.end()) throw InputError(say("a limit state has a verdict that is not known"));
  LimitState state{.name = json.at("name"),
                   .verdict = static_cast<Standing>(verdict - standing_names.begin()),
                   .load_case = message_from(json.at("case")),
                   .where = message_from(json.at("where")),
                   .demand = maybe("demand"),
                   .resistance = maybe("resistance"),
                   .unit = json.at("unit"),
                   .needs = message_from(json.at("needs")),
                   .working = messages_from(json.at("working")),
                   .estimates = messages_from(json.at("estimates")),
                   .basis = message_from(json.at("basis")),
                   .usual_utilisation = maybe("usual_utilisation")};
  for (const Json& one : json.at("cases")) state.cases.emplace_back(message_from(one.at(0)), one.at(1));
  return state;
}

void read_cautions(const Json& json, Cautions& cautions) {
  const auto lists = [&](const char* key, const Json& warning) {
    const Json& list = member(json, key);
    return std::find(list.begin(), list.end(), warning) != list.end();
  };
  for (const Json& warning : member(json, "warnings"))
    cautions.add({message_from(warning), lists("on_limit_states", warning) ? Caution::Kind::limit_state
                                         : lists("remarks", warning)       ? Caution::Kind::remark
                                                                           : Caution::Kind::warning});
}

Results read(const Json& json) {
  Results results{.analysis = json.value("analysis", ""), .method = json.value("method", "")};
  for (const auto& value : member(json, "values").items()) {
    results.values.push_back(named(json, value.key()));
    results.values.back().numbers = {number_of(value.value())};
  }
  for (const auto& table : member(json, "tables").items()) {
    for (const auto& column : table.value().items()) {
      Series& series = results.columns.emplace_back(named(json, table.key() + "." + column.key()));
      const Json& cells = column.value();
      if (std::all_of(cells.begin(), cells.end(),
                      [](const Json& cell) { return cell.is_string() || cell.contains("pattern"); })) {
        series.words = messages_from(cells);
      } else {
        for (const Json& cell : cells) series.numbers.push_back(number_of(cell));
      }
    }
  }
  member(json, "scope").get_to(results.range_of_application);
  read_cautions(json, results.cautions);
  for (const Json& item : member(json, "states")) {
    State& state = results.states.emplace_back();
    if (item.contains("own_limits")) state.own_limits = item["own_limits"];
    for (const auto& value : item.at("values").items()) {
      Series& series = state.values.emplace_back(named(json, value.key()));
      series.numbers = {number_of(value.value())};
      series.where = message_from(item.at("where").value(value.key(), Json("")));
    }
  }
  for (const Json& item : member(json, "charts")) {
    Chart& chart = results.charts.emplace_back(Chart{item.at("kind"), message_from(item.at("title"))});
    for (const Json& trace : item.at("traces"))
      chart.traces.push_back({trace.at(0), trace.at(1), message_from(trace.at(2)), trace.at(3)});
  }
  return results;
}

}  // namespace

Json to_json(const Results& results, bool for_reports) { return to_json(results, for_reports, in_english); }

Json to_json(const Results& results, bool for_reports, const Voice& voice) {
  Json values = Json::object(), tables = Json::object(), units = Json::object(), shown = Json::object();
  for (const Series& value : results.values) values[value.name] = value.numbers[0];
  for (const Series& series : results.columns) {
    tables[series.table()][series.column()] =
        series.words.empty() ? Json(series.numbers) : voiced(series.words, voice);
  }
  for (const auto* list : {&results.values, &results.columns}) {
    for (const Series& series : *list) {
      if (!series.unit.empty()) units[series.name] = series.unit;
      if (series.shown != series.unit) shown[series.name] = series.shown;
    }
  }
  Json warnings = Json::array(), remarks = Json::array(), defaults = Json::object();
  for (const auto& [message, kind] : results.cautions) {
    warnings.push_back(voice(message));
    if (kind != Caution::Kind::warning) remarks.push_back(warnings.back());
  }
  for (const auto& [key, value] : results.defaults) defaults[key] = voice(value);
  Json json{
      {"format", results_format},    {"analysis", results.analysis}, {"method", results.method},
      {"values", std::move(values)}, {"tables", std::move(tables)},  {"units", std::move(units)},
      {"warnings", warnings},        {"remarks", remarks},           {"where", places_of(results.values, voice)},
      {"defaults", defaults},        {"unused", results.unused}};
  json["limit_states"] = Json::array();
  for (const LimitState& state : results.limit_states)
    json["limit_states"].push_back(limit_state_json(state, voice));
  if (!for_reports) return json;
  json["shown"] = std::move(shown);

  json["states"] = Json::array();
  for (const State& state : results.states) json["states"].push_back(state_json(state, voice));
  json["scope"] = results.range_of_application;
  Json& charts = json["charts"] = Json::array();
  for (const Chart& chart : results.charts) {
    Json traces = Json::array();
    for (const Trace& t : chart.traces)
      traces.push_back(Json::array({t.position, t.value, voice(t.label), t.joined}));
    charts.push_back({{"kind", chart.kind}, {"title", voice(chart.title)}, {"traces", std::move(traces)}});
  }
  return json;
}

Json whole_results_json(const Results& results) {
  Json json = to_json(results, true, with_parts);
  for (const Caution& caution : results.cautions) {
    if (caution.kind == Caution::Kind::limit_state) json["on_limit_states"].push_back(with_parts(caution.message));
  }
  return json;
}

Results whole_results_from_json(const Json& json) {
  Results results = results_from_json(json);
  for (const Json& state : json.at("limit_states")) results.limit_states.push_back(read_limit_state(state));
  for (const auto& entry : json.at("defaults").items()) results.defaults[entry.key()] = message_from(entry.value());
  json.at("unused").get_to(results.unused);
  return results;
}

Results results_from_json(const Json& json) {
  if (!json.is_object() || (!json.contains("values") && !json.contains("tables"))) {
    throw InputError(say("it is not a results object: it has neither \"values\" nor \"tables\""));
  }
  try {
    if (json.value("format", 1) > results_format) {
      throw InputError(say("the results are in format {}, from a newer kiso. Upgrade kiso", json["format"].dump()));
    }
    return read(json);
  } catch (const Json::exception& error) {
    throw InputError(say("it is not a results object: {}", verbatim(error.what())));
  }
}

}  // namespace kiso
