#include "validation/run/other_solver.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <set>

#include "io/csv.hpp"
#include "io/encoding.hpp"
#include "io/process.hpp"
#include "kiso/errors.hpp"
#include "model/readers/self_contained.hpp"
#include "validation/cases/judge.hpp"
#include "validation/cases/series.hpp"
#include "validation/run/answer.hpp"
#include "validation/run/workers.hpp"

namespace kiso {
namespace {

/// A finding explains kiso's deviation, so it holds for another result only where that is as far off and agrees
/// with kiso's. The other is solved once, so kiso's envelope, in proportion, stands in for its own.
void replace_result(Check& check, const Answer::Value& value) {
  if (!check.recorded.empty() || is_of_whole_series(check)) return;
  if (check.in_series) check.unsolved_samples = 0;
  check.kiso = std::exchange(check.computed, value.number);
  check.message = value.error;
  check.method = "other solver";
  const std::string finding = std::exchange(check.finding, "");
  const bool both = check.computed && check.kiso;
  const double ratio = both && *check.kiso != 0 ? *check.computed / *check.kiso : 1;
  if (check.envelope) {
    const auto [low, high] = std::minmax({ratio * (*check.envelope)[0], ratio * (*check.envelope)[1]});
    check.envelope = both ? std::optional(Interval{low, high}) : std::nullopt;
  }
  judge(check);
  if (check.verdict != Verdict::fail || finding.empty() || !both ||
      std::abs(*check.computed - *check.kiso) > check.tolerance)
    return;
  check.finding = finding;
  check.message = {};
  judge(check);
}

void name_solver(Run& run, const std::string& solver, bool plots) {
  run.solver = printable(solver);
  for (CaseResult& c : run.cases) {
    judge_series(c.checks, c.test_set, false);
    for (ModelRecord& model : c.models) model.fingerprints.clear();  // they are of kiso's results
    const std::vector<Plot> own_plots = plots ? comparison_plots(c.checks, 1) : std::vector<Plot>();
    std::erase_if(c.figures.plots, [&](const Plot& own) { return own.title.starts_with(comparison_title); });
    for (Plot& own : c.figures.plots) own.title += " (kiso)";
    for (PlanMap& own : c.figures.maps) own.title += " (kiso)";
    c.figures.plots.insert(c.figures.plots.begin(), own_plots.begin(), own_plots.end());
  }
}

/// The path goes to the shell as an argument, never as text of the command.
Results run_command(const std::string& command, const fs::path& model) {
  const std::string script =
      replace_all(replace_all(replace_all(command, "'{}'", "{}"), "\"{}\"", "{}"), "{}", "\"$1\"");
  const Finished finished = run_program({"/bin/sh", "-c", script, "sh", fs::absolute(model).string()});
  if (finished.status != 0)
    throw InputError(say("the solver ended with status {}: {}", finished.status,
                         printable(trim(finished.errors).substr(0, 400))));
  try {
    return results_from_json(parse_json(finished.output));
  } catch (const Json::exception&) {
    throw InputError(
        say("the solver must print one results object and nothing else, but printed {}", excerpt(finished.output)));
  }
}

std::string written_out(const Case& c, const std::string& model) {
  const ModelFile file = read_model(c.file_of(model), c.options_for(model));
  return plain_text(file.document, file.reading);
}

Answer::Value value_in(const Field& row, const Check& check) {
  const std::string typed = row.text_or("value"), plain = narrow(typed);
  const auto number = leading_number(plain);
  if (!number)
    return {.error = typed.empty() ? say("the results table gives no value")
                                   : say("{} is not a finite number", excerpt(typed))};
  const std::string unit = number->rest.empty() ? row.text_or("unit") : std::string(number->rest);
  const auto value = convert(number->value, unit, check.unit);
  if (!value) return {.error = say("the unit {} is not one of {}", excerpt(unit), check.unit)};
  return {value};
}

}  // namespace

void judge_command(Run& run, const Suite& suite, const std::string& command, const RunOptions& options) {
  std::vector<std::pair<size_t, std::string>> models;
  for (size_t c = 0; c < suite.cases.size(); ++c) {
    for (const std::string& name : suite.cases[c].models()) {
      const std::vector<Check>& checks = suite.cases[c].checks;
      if (std::any_of(checks.begin(), checks.end(), [&](const Check& check) { return check.model == name; }))
        models.emplace_back(c, name);
    }
  }
  size_t done = 0;
  run_jobs({.count = models.size(),
            .run =
                [&](size_t i) {
                  const Case& c = suite.cases[models[i].first];
                  const std::string& name = models[i].second;
                  if (!c.tests.contains(name))
                    return pack_answer(c, name, {run_command(command, c.folder / name)}, false);
                  const ScratchFolder scratch;
                  write_file(scratch.path() / "model.toml", written_out(c, name));
                  return pack_answer(c, name, {run_command(command, scratch.path() / "model.toml")}, false);
                },
            .seconds = [&](size_t i) { return options.timeout.value_or(suite.cases[models[i].first].seconds()); },
            .finished =
                [&](size_t i, const Outcome& outcome) {
                  const bool answered = outcome.status == Outcome::Status::done;
                  const Answer answer = answered ? unpack_answer(outcome.text) : Answer{};
                  CaseResult& c = run.cases[models[i].first];
                  size_t next = 0;
                  for (Check& check : c.checks) {
                    if (check.model == models[i].second)
                      replace_result(check,
                                     answered ? answer.values[next++] : Answer::Value{.error = outcome.failure});
                  }
                  if (options.progress) options.progress(++done, models.size(), verbatim(c.id));
                }},
           options.jobs);
  name_solver(run, command, options.plots);
}

void judge_table(Run& run, const fs::path& table, bool plots) {
  Reading reading;
  std::map<std::array<std::string, 3>, Field> rows;
  const Columns columns{
      {"case", {}, false}, {"model", {}, false}, {"quantity", {}, false}, {"value"}, {"unit", {}, false}};
  for (const Field& row : table_rows(table, columns, reading)) {
    const auto [entry, added] =
        rows.emplace(std::array{row["case"].text(), row.text_or("model"), row["quantity"].text()}, row);
    if (!added && (entry->second.text_or("value") != row.text_or("value") ||
                   entry->second.text_or("unit") != row.text_or("unit")))
      row.fail(say("an earlier row gives this quantity another value. Keep one, or name each one's model."));
  }
  for (CaseResult& c : run.cases) {
    for (Check& check : c.checks) {
      auto row = rows.find({c.id, check.model, check.quantity});
      const auto rival = [&](const Check& other) {
        return other.quantity == check.quantity && other.model != check.model;
      };
      if (row == rows.end() && std::none_of(c.checks.begin(), c.checks.end(), rival))
        row = rows.find({c.id, "", check.quantity});
      if (c.problem.empty())
        replace_result(check,
                       row != rows.end()
                           ? value_in(row->second, check)
                           : Answer::Value{.error = say("the results table has no row for it in {}", check.model)});
    }
  }
  name_solver(run, table.filename().string(), plots);
}

size_t export_suite(const Suite& suite, const fs::path& folder) {
  const fs::path blank = folder / "results.csv";
  if (fs::exists(blank))
    throw InputError(say("{}: exists, and may hold your results. Choose another folder.", blank.string()));
  std::map<fs::path, std::string> models;
  std::string table = "case,model,quantity,value,unit\n";
  for (const Case& c : suite.cases) {
    if (!c.problem.empty()) throw InputError(c.problem);
    std::set<std::pair<std::string, std::string>> listed;
    for (const Check& check : c.checks) {
      if (check.model.empty() || !listed.emplace(check.model, check.quantity).second) continue;
      table += fmt::format("{},{},{},,{}\n", csv_cell(c.id), csv_cell(check.model), csv_cell(check.quantity),
                           csv_cell(check.unit));
      const fs::path path = folder / c.id / (replace_all(check.model, "/", "_") + (check.in_series ? ".toml" : ""));
      if (models.contains(path)) continue;
      if (fs::exists(path)) throw InputError(say("{}: exists. Choose another folder.", path.string()));
      models[path] = written_out(c, check.model);
    }
  }
  for (const auto& [path, text] : models) write_file(path, text);
  write_file(blank, csv_file(table));
  return models.size();
}

}  // namespace kiso
