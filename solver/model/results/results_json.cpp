#include <cmath>
#include <nlohmann/json.hpp>

#include "kiso/errors.hpp"
#include "model/results/limit_states_json.hpp"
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

void read_cautions(const Json& json, Cautions& cautions) {
  const auto lists = [&](const char* key, const Json& warning) {
    const Json& list = member(json, key);
    return std::find(list.begin(), list.end(), warning) != list.end();
  };
  const Json& ids = member(json, "warning_ids");
  size_t place = 0;
  for (const Json& warning : member(json, "warnings")) {
    cautions.add({message_from(warning),
                  lists("on_limit_states", warning) ? Caution::Kind::limit_state
                  : lists("remarks", warning)       ? Caution::Kind::remark
                                                    : Caution::Kind::warning,
                  ids.is_array() ? ids.at(place++).get<std::string>() : ""});
  }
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
  for (const Caution& caution : results.cautions) {
    warnings.push_back(voice(caution.message));
    if (caution.kind != Caution::Kind::warning) remarks.push_back(warnings.back());
  }
  for (const auto& [key, value] : results.defaults) defaults[key] = voice(value);
  Json json{
      {"format", results_format},    {"analysis", results.analysis}, {"method", results.method},
      {"values", std::move(values)}, {"tables", std::move(tables)},  {"units", std::move(units)},
      {"warnings", warnings},        {"remarks", remarks},           {"where", places_of(results.values, voice)},
      {"defaults", defaults},        {"unused", results.unused}};
  add_limit_states_json(results, voice, json);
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
    json["warning_ids"].push_back(caution.id);
    if (caution.kind == Caution::Kind::limit_state) json["on_limit_states"].push_back(with_parts(caution.message));
  }
  return json;
}

Results whole_results_from_json(const Json& json) {
  Results results = results_from_json(json);
  read_limit_states_json(json, results);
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
