#include "validation/approval/evidence.hpp"

#include <set>

#include "model/model.hpp"
#include "validation/cases/json_fields.hpp"
#include "validation/cases/judge.hpp"
#include "validation/run/baseline.hpp"
#include "validation/run/run_fields.hpp"

namespace kiso {
namespace {

/// The analyses whose mechanics an analysis uses.
Names foundations_of(std::string_view analysis) {
  if (analysis == "raft" || analysis == "optimise") return {"raft", "settlement", "stages", "stiffness"};
  if (analysis == "stages") return {"stages", "raft", "settlement"};
  if (analysis == "settlement") return {"settlement", "stiffness"};
  return {analysis};
}

bool bears_on(const Results& design, const fs::path& model) {
  try {
    const ModelFile file = read_model(model);
    const Names analyses = foundations_of(design.analysis);
    // The papers' tables are reproduced as published, and the simplified method is that with its misprints
    // corrected.
    return std::find(analyses.begin(), analyses.end(), file.analysis) != analyses.end() &&
           (method_names[static_cast<size_t>(file.method)] == design.method ||
            (design.method == "simplified" && file.method == Method::as_published));
  } catch (const InputError&) {
    return true;  // and running it will say what is wrong
  }
}

Suite relevant_cases(const Results& design) {
  Suite suite = find_cases({});
  for (Case& c : suite.cases) {
    c.plots.clear();
    c.partial = true;
    for (const std::string& model : c.models()) {
      if (!bears_on(design, c.folder / model))
        std::erase_if(c.checks, [&](const Check& check) { return check.model == model; });
    }
    std::erase_if(c.checks, [](const Check& check) { return !check.recorded.empty(); });
  }
  std::erase_if(suite.cases, [](const Case& c) { return c.checks.empty() && c.problem.empty(); });
  return suite;
}

/// References made for this project could be made at any size, so only the papers' cases count.
Json covered_range(const Results& design, const Run& run) {
  std::set<std::string> papers;
  for (const Passage& passage : run.passages) papers.insert(passage.source);
  Json range = Json::array();
  for (const auto& [measure, value] : design.scope) {
    double low = HUGE_VAL, high = -HUGE_VAL;
    for (const CaseResult& c : run.cases) {
      if (!papers.contains(c.source)) continue;
      for (const ModelRecord& model : c.models) {
        const auto found = model.scope.find(measure);
        if (found == model.scope.end()) continue;
        low = std::min(low, found->second);
        high = std::max(high, found->second);
      }
    }
    range.push_back({{"measure", measure},
                     {"value", value},
                     {"cases", low <= high ? Json{low, high} : Json()},
                     {"inside", value >= low - 1e-9 * std::abs(low) && value <= high + 1e-9 * std::abs(high)}});
  }
  return range;
}

}  // namespace

Json support_for(const Results& design, const RunOptions& options) {
  const Suite suite = relevant_cases(design);
  Run run = run_suite(suite, options);
  compare(run, suite, read_baseline(shipped_baseline()));
  Json cases = Json::array(), failures = Json::array();
  std::map<std::string, std::map<std::string, int>> deviations;
  std::set<std::string> buildings;
  for (const CaseResult& c : run.cases) {
    std::map<std::string, int> verdicts;
    for (const Check& check : c.checks) {
      ++verdicts[std::string(name_of(check.verdict))];
      if (check.shuts_gate()) failures.push_back(c.id + " " + describe(check));
      if (check.verdict == Verdict::deviation) ++deviations[check.finding][c.id];
      if (check.kind == Kind::measured) buildings.insert(c.building.empty() ? c.id : c.building);
    }
    cases.push_back({{"id", c.id}, {"title", c.title}, {"source", c.source}, {"verdicts", verdicts}});
  }
  if (run.cases.empty()) failures.push_back("it has no reference case of this method");
  return {{"holds", failures.empty()},
          {"failures", failures},
          {"buildings", buildings},
          {"cases", cases},
          {"statistics", write_json(statistics(run))},
          {"deviations", deviations},
          {"range", covered_range(design, run)},
          {"sources", run.sources}};
}

}  // namespace kiso
