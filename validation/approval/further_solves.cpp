#include "validation/approval/further_solves.hpp"

#include <nlohmann/json.hpp>

#include "kiso/fem.hpp"

namespace kiso {

Results Variant::results() const {
  Results found = whole_results_from_json(parse_json(outcome.text));
  found.glossary = &find_analysis(found.analysis)->glossary;
  return found;
}

Message Variant::failure(const fs::path& model) const {
  return replace_in(replace_in(outcome.failure, model.string() + ": ", ""), (model.parent_path() / "").string(),
                    "");
}

void solve_variants(const fs::path& model, std::vector<Variant>& variants, double seconds,
                    const RunOptions& running, const fs::path& design) {
  const auto write_beside_design = [&](const std::vector<Attachment>& files, const Results& results) {
    for (const Attachment& file : design.empty() ? std::vector<Attachment>() : files) {
      if (file.of_a_design) write_file(design.parent_path() / file.name, file.content(results));
    }
  };
  const auto solve = [&](size_t i) {
    const bool alone = variants.size() == 1 || variants[i].outlasts_the_rest;
    set_threads(alone ? 0 : std::max(1, processors() / running.jobs));
    try {
      const Results results = solve_model(model, variants[i].options).results;
      write_beside_design(results.attachments, results);
      return dump(whole_results_json(results));
    } catch (const NearMiss& miss) {
      write_beside_design(miss.files, {});
      throw;
    }
  };
  size_t done = 0;
  run_jobs({.count = variants.size(),
            .run = solve,
            .seconds = [&](size_t) { return seconds; },
            .finished =
                [&](size_t i, Outcome outcome) {
                  variants[i].outcome = std::move(outcome);
                  if (running.progress) running.progress(++done, variants.size(), variants[i].name);
                }},
           running.jobs);
}

double FurtherSolve::value_of(const JudgedLimit& limit, double otherwise) const {
  const auto found = values.find(limit.id());
  return found == values.end() ? otherwise : found->second;
}

FurtherSolve findings_of(const Variant& variant, const fs::path& model, const std::vector<JudgedLimit>& limits) {
  if (!variant.solved()) return {.failure = variant.failure(model)};
  const Results results = variant.results();
  FurtherSolve found;
  for (const JudgedLimit& limit : limits) {
    if (const auto worst = worst_value(results, limit)) found.values[limit.id()] = worst->numbers[0];
  }
  for (const LimitState& state : all_states(results)) {
    if (state.verdict == Standing::fail) found.failed_states[state.name] = state.figures();
  }
  return found;
}

std::vector<LimitState> all_states(const Results& results) {
  std::vector<LimitState> states = results.limit_states;
  if (results.sand_settlement) states.push_back(*results.sand_settlement);
  return states;
}

}  // namespace kiso
