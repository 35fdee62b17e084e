#include <fmt/core.h>

#include "commands.hpp"
#include "earlier_output.hpp"
#include "kiso/errors.hpp"
#include "progress.hpp"
#include "reports/report.hpp"
#include "reports/wording.hpp"
#include "terminal.hpp"
#include "validation/run/baseline.hpp"
#include "validation/run/other_solver.hpp"
#include "validation/run/runner.hpp"
#include "validation/run/shards.hpp"

namespace kiso {
namespace {

fs::path baseline_path(const ValidateArguments& arguments) {
  return arguments.baseline.empty() ? shipped_baseline() : fs::path(arguments.baseline);
}

std::optional<Baseline> open_baseline(const ValidateArguments& arguments, const Suite& suite) {
  const bool shipped = arguments.baseline.empty();
  if (shipped && (suite.shipped_roots.empty() || !arguments.solver.empty() || !arguments.results.empty())) {
    if (arguments.update_baseline || arguments.strict)
      throw InputError(say("these results have no baseline. Name one with --baseline FILE."));
    return std::nullopt;
  }
  const fs::path path = baseline_path(arguments);
  if (!fs::exists(path) && !arguments.update_baseline) {
    throw InputError(
        say("{}: the baseline does not exist. Check the path, or make it with --update-baseline.", path.string()));
  }
  Baseline baseline = fs::exists(path) ? read_baseline(path) : Baseline{};
  baseline.shipped = shipped;
  return baseline;
}

/// A gate that would pass without having looked.
void question_gaps(const Suite& suite, bool strict) {
  for (const fs::path& stray : suite.strays) {
    const Message message = say("{}: has no case.toml beside it, so it is not run.", stray.string());
    if (strict) throw InputError(message);
    complain(say("warning: {}", message));
  }
  for (const Case& c : suite.cases) {
    if (strict && !suite.selection.data.empty() && c.test_set && !c.test_set->ran)
      throw InputError(say("{}: lacks a file of the case {}.", suite.selection.data.string(), c.id));
  }
  if (strict && suite.selection.shard.count == 1 &&
      std::ranges::all_of(suite.cases, [](const Case& c) { return c.problem.empty() && c.models().empty(); }))
    throw InputError(say("no check was found: every row is only recorded."));
}

void accept_changes(Baseline& baseline, const Run& run, const Suite& suite, const fs::path& path) {
  const std::vector<Message> changes = update(baseline, run, suite);
  if (!changes.empty() || !fs::exists(path)) write_file(path, to_text(baseline));
  for (const Message& change : changes) tell(say("baseline: {}", change));
  tell(verbatim(path.string() + ": ") +
       (changes.size() == 1 ? say("1 change.") : say("{} changes.", changes.size())));
  if (const size_t failed = run.count(&Check::failed); failed > 0)
    tell(say("Not pinned: {}. The baseline cannot accept a failure.",
             failed == 1 ? say("1 failing check") : say("{} failing checks", failed)));
}

Run run_with_progress(const Suite& suite, const ValidateArguments& arguments) {
  ProgressLine line;
  RunOptions options{.jobs = arguments.jobs, .plots = !arguments.no_plots};
  if (arguments.timeout > 0) options.timeout = arguments.timeout;
  options.progress = [&](size_t done, size_t total, const Message& name) {
    line.show(verbatim(fmt::format("[{}/{}] ", done, total)) + name);
  };
  Run run = run_suite(suite, options);
  if (!arguments.solver.empty()) judge_command(run, suite, arguments.solver, options);
  if (!arguments.results.empty()) judge_table(run, arguments.results, options.plots);
  return run;
}

Status publish(const Run& run, const ValidateArguments& arguments, const EarlierOutput& earlier) {
  const fs::path out = arguments.out;
  for (const Message& line : summary_lines(run)) tell(line);
  std::fflush(stdout);
  for (const Message& warning : write_report(run, out, !arguments.no_plots, arguments.pdf))
    complain(say("warning: {}", warning));
  earlier.replaced();
  tell(say("Report: {}", (out / "index.html").string()));
  Status status = run.passed() ? fine : check_failed;
  for (const CaseResult& c : run.cases) {
    if (c.problem.empty()) continue;
    complain(say("case {}: {}", c.id, c.problem));
    status = bad_input;
  }
  return status;
}

}  // namespace

Status validate(const ValidateArguments& arguments) {
  for (const char* name : {"results.csv", "results.json"})
    refuse_to_replace({arguments.results, arguments.baseline}, fs::path(arguments.out) / name);
  const EarlierOutput earlier = withdraw_output(arguments.out, {arguments.results, arguments.baseline});
  if (!arguments.solver.empty() && arguments.solver.find("{}") == std::string::npos)
    throw InputError(say("--solver needs {{}} where the model's path goes, as in --solver 'my-solver {{}}'."));
  const Suite suite = find_cases(arguments.selection);
  std::optional<Baseline> baseline = open_baseline(arguments, suite);
  question_gaps(suite, arguments.strict);
  make_folder(arguments.out);
  Run run = run_with_progress(suite, arguments);
  run.strict = arguments.strict;
  if (arguments.update_baseline) accept_changes(*baseline, run, suite, baseline_path(arguments));
  if (baseline) compare(run, suite, *baseline);
  return publish(run, arguments, earlier);
}

Status merge(const std::vector<std::string>& shards, const ValidateArguments& arguments) {
  std::vector<fs::path> inputs;
  inputs.reserve(shards.size());
  for (const std::string& shard : shards) inputs.push_back(fs::path(shard) / "results.json");
  const EarlierOutput earlier = withdraw_output(arguments.out, inputs);
  return publish(merge_shards({shards.begin(), shards.end()}), arguments, earlier);
}

Status export_cases(const Selection& selection, const std::string& out) {
  const size_t models = export_suite(find_cases(selection), out);
  tell(say("{} in {}. Fill in its results.csv, and give that to validate --results.",
           models == 1 ? say("1 model") : say("{} models", models), out));
  return fine;
}

}  // namespace kiso
