#include "validation/run/run_fields.hpp"

namespace kiso {

namespace {
constexpr int run_format = 1;
}

Json to_json(const Run& run) {
  Json json{{"format", run_format}, {"gate", run.gate_open() ? "open" : "shut"}, {"checks", Json::array()}};
  for (const CaseResult& c : run.cases) {
    for (const Check& check : c.checks) {
      Json row{{"case", c.id}, {"source", c.source}};
      row.update(write_json(check));
      json["checks"].push_back(std::move(row));
    }
  }
  // An ordered object copies its members as it grows, so the large ones go in last.
  Json checks = std::move(json["checks"]);
  json["statistics"] = write_json(statistics(run));
  fields(const_cast<Run&>(run), [&](const char* key, const auto& member) { json[key] = write_json(member); });
  json["checks"] = std::move(checks);
  return json;
}

Run read_run(const fs::path& path) {
  return read_json_file(path, 1024, run_format, [](const Json& json) {
    Run run;
    read_json(json, run);
    std::map<std::string, CaseResult*> cases;
    for (CaseResult& c : run.cases) cases[c.id] = &c;
    for (const Json& row : json.at("checks")) {
      const auto owner = cases.find(row.at("case"));
      if (owner == cases.end()) throw InputError("a check belongs to no case");
      read_json(row, owner->second->checks.emplace_back());
    }
    return run;
  });
}

}  // namespace kiso
