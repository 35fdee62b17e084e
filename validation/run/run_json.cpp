#include "validation/run/run_fields.hpp"

namespace kiso {

namespace {
constexpr int run_format = 1;
}

Json to_json(const Run& run) {
  Json json{{"format", run_format}, {"gate", run.passed() ? "open" : "shut"}, {"checks", Json::array()}};
  for (const CaseResult& c : run.cases) {
    for (const Check& check : c.checks) {
      Json row{{"case", c.id}, {"source", c.source}};
      row.update(write_json(check));
      row["cause"] = check.shown() ? Json("shown") : check.unexplained() ? Json("unexplained") : Json();
      row["misses"] = check.misses();
      // Times would make two equal runs differ, so only a shard has them, for the merged junit.xml.
      if (run.shard.count > 1) row["seconds"] = check.seconds;
      json["checks"].push_back(std::move(row));
    }
  }
  // An ordered object copies its members as it grows, so the large ones go in last.
  Json checks = std::move(json["checks"]);
  json["open_questions"] = run.open_questions();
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
      if (owner == cases.end()) throw InputError(say("a check belongs to no case"));
      Check& check = owner->second->checks.emplace_back();
      read_json(row, check);
      check.seconds = row.value("seconds", 0.0);
    }
    // An earlier release kept the figures of a table of tests only in its checks.
    for (CaseResult& c : run.cases) {
      const size_t count = std::ranges::count_if(c.checks, &Check::in_series);
      if (count > 0 && !c.test_set) c.test_set = TestSet{.figures = {.count = count}};
    }
    return run;
  });
}

}  // namespace kiso
