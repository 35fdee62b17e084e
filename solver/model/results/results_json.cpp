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
  series.where = member(json, "where").value(name, "");
  return series;
}

Json places_of(const std::vector<Series>& values) {
  Json where = Json::object();
  for (const Series& value : values) {
    if (!value.where.empty()) where[value.name] = value.where;
  }
  return where;
}

Json state_json(const State& state) {
  Json json{{"values", Json::object()}, {"where", places_of(state.values)}};
  for (const Series& value : state.values) json["values"][value.name] = value.numbers[0];
  if (state.own_limits) json["own_limits"] = *state.own_limits;
  return json;
}

Json limit_state_json(const LimitState& state) {
  const auto or_null = [](std::optional<double> value) { return value ? Json(*value) : Json(); };
  return {{"name", state.name},
          {"case", state.load_case},
          {"demand", or_null(state.demand)},
          {"resistance", or_null(state.resistance)},
          {"unit", state.unit},
          {"utilisation", or_null(state.utilisation())},
          {"needs", state.needs},
          {"verdict", standing_names[static_cast<size_t>(state.verdict)]},
          {"where", state.where},
          {"usual_utilisation", or_null(state.usual_utilisation)},
          {"figures", state.figures()},
          {"working", state.working},
          {"estimates", state.estimates},
          {"basis", state.basis},
          {"cases", state.cases}};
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
      if (std::all_of(cells.begin(), cells.end(), [](const Json& cell) { return cell.is_string(); })) {
        for (const Json& cell : cells) series.words.push_back(cell);
      } else {
        for (const Json& cell : cells) series.numbers.push_back(number_of(cell));
      }
    }
  }
  member(json, "scope").get_to(results.range_of_application);
  for (const Json& warning : member(json, "warnings")) results.warnings.push_back(warning);
  for (const Json& remark : member(json, "remarks")) results.remarks.insert(remark);
  for (const Json& item : member(json, "states")) {
    State& state = results.states.emplace_back();
    if (item.contains("own_limits")) state.own_limits = item["own_limits"];
    for (const auto& value : item.at("values").items()) {
      Series& series = state.values.emplace_back(named(json, value.key()));
      series.numbers = {number_of(value.value())};
      series.where = item.at("where").value(value.key(), "");
    }
  }
  for (const Json& item : member(json, "charts")) {
    Chart& chart = results.charts.emplace_back(Chart{item.at("kind"), item.at("title")});
    for (const Json& trace : item.at("traces"))
      chart.traces.push_back({trace.at(0), trace.at(1), trace.at(2), trace.at(3)});
  }
  return results;
}

}  // namespace

Json to_json(const Results& results, bool for_reports) {
  Json values = Json::object(), tables = Json::object(), units = Json::object(), shown = Json::object();
  for (const Series& value : results.values) values[value.name] = value.numbers[0];
  for (const Series& series : results.columns) {
    tables[series.table()][series.column()] = series.words.empty() ? Json(series.numbers) : Json(series.words);
  }
  for (const auto* list : {&results.values, &results.columns}) {
    for (const Series& series : *list) {
      if (!series.unit.empty()) units[series.name] = series.unit;
      if (series.shown != series.unit) shown[series.name] = series.shown;
    }
  }
  Json json{{"format", results_format},     {"analysis", results.analysis},       {"method", results.method},
            {"values", std::move(values)},  {"tables", std::move(tables)},        {"units", std::move(units)},
            {"warnings", results.warnings}, {"where", places_of(results.values)}, {"defaults", results.defaults},
            {"unused", results.unused}};
  json["limit_states"] = Json::array();
  for (const LimitState& state : results.limit_states) json["limit_states"].push_back(limit_state_json(state));
  if (!for_reports) return json;
  json["shown"] = std::move(shown);
  json["remarks"] = results.remarks;
  json["states"] = Json::array();
  for (const State& state : results.states) json["states"].push_back(state_json(state));
  json["scope"] = results.range_of_application;
  Json& charts = json["charts"] = Json::array();
  for (const Chart& chart : results.charts) {
    Json traces = Json::array();
    for (const Trace& t : chart.traces) traces.push_back(Json::array({t.position, t.value, t.label, t.joined}));
    charts.push_back({{"kind", chart.kind}, {"title", chart.title}, {"traces", std::move(traces)}});
  }
  return json;
}

Results results_from_json(const Json& json) {
  if (!json.is_object() || (!json.contains("values") && !json.contains("tables"))) {
    throw InputError("it is not a results object: it has neither \"values\" nor \"tables\"");
  }
  try {
    if (json.value("format", 1) > results_format) {
      throw InputError("the results are in format " + json["format"].dump() + ", from a newer kiso. Upgrade kiso");
    }
    return read(json);
  } catch (const Json::exception& error) {
    throw InputError(std::string("it is not a results object: ") + error.what());
  }
}

Json parse_json(std::string_view text) {
  int depth = 0;
  bool quoted = false;
  for (size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '\\') {
      ++i;
    } else if (text[i] == '"') {
      quoted = !quoted;
    } else if (!quoted) {
      depth += (text[i] == '[' || text[i] == '{' ? 1 : 0) - (text[i] == ']' || text[i] == '}' ? 1 : 0);
      if (depth > 64) throw InputError("the JSON is nested too deeply");
    }
  }
  return Json::parse(text);
}

std::string dump(const Json& json, int indent) {
  return json.dump(indent, ' ', false, Json::error_handler_t::replace);
}

}  // namespace kiso
