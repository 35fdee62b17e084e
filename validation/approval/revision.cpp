#include "validation/approval/revision.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "io/field.hpp"
#include "validation/approval/manifest.hpp"
#include "validation/approval/verify.hpp"
#include "validation/cases/hash.hpp"
#include "validation/cases/json_fields.hpp"

namespace kiso {
namespace {

/// A result has changed if it has moved by this share of itself, and an input if it has moved at all.
constexpr double telling_change = 1e-3, rounding_change = 1e-9;
/// In the unit that it is shown in, a smaller result is nothing.
constexpr double negligible_result = 1e-7;

/// What one dossier says of each thing, in its order.
class Facts {
 public:
  void add(std::string kind, std::string name, std::string of, Json value, std::string unit = "") {
    if (places_.try_emplace({kind, name, of}, all_.size()).second)
      all_.push_back({std::move(kind),
                      std::move(name),
                      std::move(of),
                      {},
                      std::move(value),
                      unit == "-" ? "" : std::move(unit)});
  }
  const std::vector<Change>& all() const { return all_; }
  Json value_of(const Change& fact) const {
    const auto found = places_.find({fact.kind, fact.name, fact.of});
    return found == places_.end() ? Json() : all_[found->second].is;
  }

 private:
  std::vector<Change> all_;
  std::map<std::array<std::string, 3>, size_t> places_;
};

Json scaled(const Json& value, double factor) {
  return value.is_number() ? Json(value.get<double>() * factor) : value;
}

/// A row goes by its name, or else by its place, so that one more row does not change all that follow it. Layers go
/// by their numbers.
std::map<std::string, std::string> names_of_rows(const Json& inputs) {
  std::map<std::string, std::map<std::string, Json>> rows;
  for (const Json& input : inputs) {
    const std::string key = input.at("key");
    if (const size_t end = key.rfind("]."); end != std::string::npos)
      rows[key.substr(0, end + 1)][key.substr(end + 2)] = input.at("value");
  }
  std::map<std::string, std::string> names;
  std::map<std::pair<std::string, std::string>, int> counts;
  for (auto& [row, cells] : rows) {
    const std::string table = row.substr(0, row.rfind('['));
    if (table.ends_with("layers")) continue;
    const auto place = [&cells = cells](const char* key) {
      return cells[key].is_number() ? rounded(cells[key], 10) : "";
    };
    const std::string name = cells["name"].is_string() ? cells["name"].get<std::string>()
                             : !place("x").empty()     ? fmt::format("({}, {})", place("x"), place("y"))
                             : !place("depth").empty() ? place("depth") + " m"
                                                       : "";
    if (const int count = ++counts[{without_indices(table), name}]; !name.empty())
      names[row] = count == 1 || table.ends_with("tests") ? name : fmt::format("{} #{}", name, count);
  }
  return names;
}

void add_inputs(const Json& dossier, Facts& facts) {
  const Json& inputs = dossier.at("inputs");
  const std::map<std::string, std::string> names = names_of_rows(inputs);
  for (const Json& input : inputs) {
    const std::string key = input.at("key");
    std::vector<std::string> rows;
    for (size_t end = key.find(']'); end != std::string::npos; end = key.find(']', end + 1)) {
      const auto named = names.find(key.substr(0, end + 1));
      const size_t start = key.rfind('[', end) + 1;
      if (named != names.end())
        rows.push_back(named->second);
      else if (key.compare(end, 7, "].table") != 0)
        rows.push_back(std::to_string(std::stoul(key.substr(start, end - start)) + 1));
    }
    facts.add("input", replace_all(without_indices(key), "loads.table.", "loads."),
              fmt::format("{}", fmt::join(rows, ": ")), scaled(input.at("value"), input.value("factor", 1.0)),
              input.value("shown", ""));
  }
  for (const auto& item : dossier.at("project").items())
    facts.add("input", "project." + item.key(), "", item.value());
  for (const Json& limit : dossier.at("limits"))
    facts.add("input", "limits." + limit.at("name").get<std::string>(), limit.value("case", ""),
              scaled(limit.at("limit"),
                     convert(1, limit.at("unit").get<std::string>(), limit.value("shown", "")).value_or(1)),
              limit.value("shown", ""));
  for (const Json& one : dossier.value("accepted", Json::array()))
    facts.add("input", "accepted", one.at("point"),
              fmt::format("{}: {}", one.at("by").get<std::string>(), one.at("why").get<std::string>()));
  for (const Json& one : dossier.at("sweep").at("inputs"))
    facts.add("input", "inputs.range",
              fmt::format("{}", fmt::join(one.at("keys").get<std::vector<std::string>>(), ", ")),
              (one.value("scale", false) ? "× " : "") + one.at("range").dump());
  facts.add("input", "method", "", dossier.at("method"));
  facts.add("input", "kiso", "", dossier.at("build").value("commit", ""));
}

/// An optimiser's choices are among its results, and not its inputs.
void add_sizes(const Json& dossier, Facts& facts) {
  const Json& tables = dossier.at("tables");
  const Json rafts = tables.value("rafts", Json::object()), piles = tables.value("piles", Json::object());
  for (const char* key : {"width", "length", "piles"}) {
    for (size_t s = 0; rafts.contains(key) && s < rafts[key].size(); ++s)
      facts.add("size", key, rafts.at("name").at(s), rafts[key][s], key == std::string_view("piles") ? "" : "m");
  }
  for (const char* key : {"diameter", "length", "count"}) {
    for (size_t p = 0; piles.contains(key) && p < piles[key].size(); ++p)
      facts.add("size", fmt::format("piles.{}", key),
                rafts.value("name", Json::array()).size() > 1
                    ? piles.at("support").at(p).get<std::string>()
                    : fmt::format("({}, {})", rounded(piles.at("x").at(p), 10), rounded(piles.at("y").at(p), 10)),
                piles[key][p], key == std::string_view("count") ? "" : "m");
  }
}

void add_checks(const Json& dossier, Facts& facts) {
  const auto add = [&](const Json& check, const std::string& name, const std::string& of) {
    if (check.at("verdict") == "not_applicable") return;
    facts.add("utilisation", name, of, check.at("utilisation"));
    if (of.empty()) facts.add("verdict", name, "", check["verdict"]);
  };
  for (const Json& limit : dossier.at("limits")) add(limit, limit.value("id", limit.at("name")), "");
  for (const Json& state : dossier.value("limit_states", Json::array())) add(state, state.at("name"), "");
  if (const Json on_sand = dossier.value("sand_settlement", Json()); !on_sand.is_null())
    add(on_sand, on_sand.at("name"), "");
  const Json schedule = dossier.value("schedule", Json::array());
  for (size_t i = 0; schedule.size() > limit_state_names.size() && i < schedule.size(); ++i)
    add(schedule[i], schedule[i].at("name"), schedule[i].at("support"));
}

Facts facts_of(const Json& dossier) {
  Facts facts;
  facts.add("verdict", "approval", "", approval_of(dossier));
  for (const Json& reason : dossier.value("reasons", Json::array())) {
    if (reason.at("effect") != "note")
      facts.add("point", reason.value("id", reason.at("text")), "", reason["effect"]);
  }
  add_inputs(dossier, facts);
  if (dossier.at("analysis") == "optimise") add_sizes(dossier, facts);
  add_checks(dossier, facts);
  for (const auto& value : dossier.at("values").items()) {
    const std::string unit = dossier.at("units").value(value.key(), ""),
                      shown = dossier.value("shown", Json::object()).value(value.key(), unit);
    facts.add("result", value.key(), "", scaled(value.value(), convert(1, unit, shown).value_or(1)), shown);
  }
  return facts;
}

bool differs(const Change& change) {
  if (!change.was.is_number() || !change.is.is_number()) return change.was != change.is;
  const double was = change.was, is = change.is;
  const bool is_result = change.kind == "result" || change.kind == "utilisation";
  return std::abs(is - was) >
         (is_result ? telling_change : rounding_change) * std::max(std::abs(was), std::abs(is)) +
             (is_result ? negligible_result : 0);
}

}  // namespace

Json read_dossier(const fs::path& folder) {
  std::vector<Message> edits;
  const Manifest manifest = check_files(folder, edits);
  if (!edits.empty())
    throw InputError(say("{}: the dossier is not intact, since {}. Restore it, or check the design again.",
                         folder.string(), edits[0]));
  return read_json_file(folder / "results.json", 1024, dossier_format, [&](Json stored) {
    edition_of(stored);
    facts_of(stored);
    stored["sha256"] = manifest.files.at("results.json");
    return stored;
  });
}

std::vector<Change> changes_between(const Json& old, const Json& fresh) {
  const Facts before = facts_of(old), after = facts_of(fresh);
  std::vector<Change> changes;
  for (Change change : after.all()) {
    change.was = before.value_of(change);
    if (differs(change)) changes.push_back(std::move(change));
  }
  for (Change change : before.all()) {
    if (change.is.is_null() || !after.value_of(change).is_null()) continue;
    std::swap(change.was, change.is);
    changes.push_back(std::move(change));
  }
  const Names kinds{"verdict", "point", "input", "size", "utilisation", "result"};
  std::ranges::stable_sort(
      changes, {}, [&](const Change& change) { return std::ranges::find(kinds, change.kind) - kinds.begin(); });
  return changes;
}

Json to_json(const std::vector<Change>& changes) {
  Json list = Json::array();
  for (const auto& [kind, name, of, was, is, unit] : changes)
    list.push_back({{"kind", kind}, {"name", name}, {"of", of}, {"was", was}, {"is", is}, {"unit", unit}});
  return list;
}

Json revisions_since(const Json& old, const Json& fresh) {
  Json records = old.value("revisions", Json::array());
  const Json& project = old.at("project");
  records.push_back({{"revision", project.value("revision", "")},
                     {"date", project.value("date", old.value("date", ""))},
                     {"approval", approval_of(old)},
                     {"sha256", old.at("sha256")},
                     {"changes", to_json(changes_between(old, fresh))}});
  return records;
}

}  // namespace kiso
