#include "validation/run/runner.hpp"

#include <algorithm>

#include "io/encoding.hpp"
#include "validation/cases/judge.hpp"
#include "validation/cases/series.hpp"
#include "validation/run/answer.hpp"
#include "validation/run/proofs.hpp"
#include "validation/run/statistics.hpp"
#include "validation/run/workers.hpp"

namespace kiso {
namespace {

/// With more, a series has only its plots of all the tests together.
constexpr int most_tests_drawn = 30;

/// One model of one case.
struct ModelRun {
  const Case* source = nullptr;
  CaseResult* result = nullptr;
  std::string name;
  std::vector<Check*> checks;
  std::optional<Answer> answer;
};

struct Solve {
  ModelRun* model = nullptr;
  std::vector<Override> overrides;
};

/// The report then reads the same wherever the case lies.
Message without_folder(const Message& message, const Case& c) {
  return replace_in(message, (c.folder / "").string(), "");
}

void spoil(Check& check, const Message& message) {
  check.computed.reset();
  // Of several, the first in alphabetical order, which does not depend on the order of finishing.
  if (check.message.empty() || message.text() < check.message.text()) check.message = message;
}

void take_nominal(ModelRun& model, const Outcome& outcome) {
  if (outcome.status != Outcome::Status::done) {
    for (Check* check : model.checks) {
      spoil(*check, without_folder(outcome.failure, *model.source));
      if (!check->in_series || outcome.status != Outcome::Status::no_solution) continue;
      check->unsolved_samples = 1;
      check->finding = "The model has no solution for this test.";
    }
    if (model.checks.empty()) model.result->problem = without_folder(outcome.failure, *model.source);
    return;
  }
  const Answer& answer = model.answer.emplace(unpack_answer(outcome.text));
  for (size_t i = 0; i < model.checks.size(); ++i) {
    Check& check = *model.checks[i];
    check.method = answer.results.method;
    check.computed = answer.values[i].number;
    check.message = answer.values[i].error;
    if (check.side && !check.computed) {
      check.unsolved_samples = 1;
      check.finding = "The model does not give this result for this test.";
    }
    if (check.echo.empty() && !answer.values[i].echo.empty())
      check.echo = fmt::format("It repeats the input {}.", answer.values[i].echo);
  }
}

void take_sample(ModelRun& model, const Outcome& outcome) {
  const auto values =
      outcome.status == Outcome::Status::done ? unpack_answer(outcome.text).values : std::vector<Answer::Value>();
  for (size_t i = 0; i < model.checks.size(); ++i) {
    Check& check = *model.checks[i];
    if (outcome.status == Outcome::Status::bad_input || outcome.status == Outcome::Status::broken) {
      if (check.envelope)
        spoil(check, say("in the sweep of assumed inputs: {}", without_folder(outcome.failure, *model.source)));
    } else if (values.empty() || !values[i].number) {
      ++check.unsolved_samples;
    } else if (check.envelope) {
      check.envelope = {std::min((*check.envelope)[0], *values[i].number),
                        std::max((*check.envelope)[1], *values[i].number)};
    }
  }
}

bool fitted_to(const Assumption& input, const Check& check) {
  const auto names = [&](const std::string& pattern) {
    return glob_match(pattern, check.quantity) || glob_match(pattern, check.where);
  };
  return input.evidence == Evidence::fitted &&
         (input.fitted_to.empty() || std::any_of(input.fitted_to.begin(), input.fitted_to.end(), names));
}

/// Grades the model's checks by its inputs, and adds the solves that sweep the assumed ones.
void plan_sweep(ModelRun& model, const RunOptions& options, std::vector<Solve>& solves) {
  std::vector<const Assumption*> swept;
  for (size_t i = 0; model.answer && i < model.source->inputs.size(); ++i) {
    const Answer::Input& found = model.answer->inputs[i];
    if (!found.present) continue;
    Assumption& input = model.result->inputs[i];
    if (!input.nominal)
      std::tie(input.nominal, input.unit, input.shown) = std::tie(found.nominal, found.unit, found.shown);
    if (input.evidence == Evidence::assumed) swept.push_back(&input);
    for (Check* check : model.checks) {
      check->evidence = std::max(check->evidence, input.evidence);
      check->calibrates = check->calibrates || fitted_to(input, *check);
      if (!swept.empty() && check->computed) check->envelope = {*check->computed, *check->computed};
    }
  }
  const auto is_known = [&](Check* check) {
    return options.recall_sweep && options.recall_sweep(*model.result, *check);
  };
  if (swept.empty() || std::ranges::all_of(model.checks, is_known)) return;
  for (const auto& point : sweep_points(swept.size(), model.source->samples))
    solves.push_back({&model, overrides_at(swept, point)});
}

void solve_all(std::vector<Solve> solves, const RunOptions& options, void (*take)(ModelRun&, const Outcome&)) {
  // Long solves first, so that no process is left with one at the end.
  std::stable_partition(solves.begin(), solves.end(), [](const Solve& s) { return s.model->source->heavy; });
  size_t done = 0;
  run_jobs({.count = solves.size(),
            .run =
                [&](size_t i) {
                  set_threads(std::max(1, processors() / options.jobs));
                  const auto& [model, overrides] = solves[i];
                  SolveOptions how = model->source->options_for(model->name);
                  how.overrides = overrides;
                  const fs::path file = model->source->file_of(model->name);
                  return pack_answer(*model->source, model->name,
                                     overrides.empty() ? solve_model(file, how)
                                                       : solve_for_checks(*model->source, model->name, file, how),
                                     options.plots && overrides.empty());
                },
            .seconds = [&](size_t i) { return options.timeout.value_or(solves[i].model->source->seconds()); },
            .finished =
                [&](size_t i, const Outcome& outcome) {
                  take(*solves[i].model, outcome);
                  for (Check* check : solves[i].model->checks)
                    check->seconds += outcome.seconds / solves[i].model->checks.size();
                  if (options.progress)
                    options.progress(++done, solves.size(), verbatim(solves[i].model->source->id));
                }},
           options.jobs);
}

using Models = std::vector<ModelRun>::iterator;

/// An input that names nothing would leave its checks looking better founded than they are.
void refuse_stray_inputs(CaseResult& result, Models first, Models end) {
  if (first == end || std::any_of(first, end, [](const ModelRun& model) { return !model.answer; })) return;
  for (size_t i = 0; i < result.inputs.size(); ++i) {
    if (std::any_of(first, end, [&](const ModelRun& model) { return model.answer->inputs[i].present; })) continue;
    result.problem = say("case.toml: the input {} names nothing in the case's models. Correct its key.",
                         excerpt(result.inputs[i].keys[0]));
  }
}

void finish(CaseResult& result, Models first, Models end, bool plots) {
  if (first != end && !first->source->partial) refuse_stray_inputs(result, first, end);
  for (Check& check : result.checks) {
    if (!result.problem.empty()) spoil(check, result.problem);
    if (!is_of_whole_series(check)) judge(check);
  }
  judge_series(result.checks, result.test_set, true);
  const bool series = std::ranges::any_of(result.checks, &Check::in_series);
  if (plots && series) result.figures.plots = parity_plots(statistics({.cases = {result}}));
  if (plots && series && result.figures.plots.empty()) result.figures.plots = bound_plots(result.checks);
  size_t marked = 0;
  for (auto model = first; model != end; ++model) {
    if (!model->answer) continue;
    const Results& results = model->answer->results;
    const fs::path path = model->source->file_of(model->name);
    const bool is_test = model->source->tests.contains(model->name);
    result.models.push_back({model->name, results.analysis, results.method,
                             plots && (!is_test || model == first) && fs::file_size(path) < 1 << 14
                                 ? readings(read_file(path, 1), model->name).front()
                                 : "",
                             results.cautions.texts(), results.range_of_application,
                             std::move(model->answer->fingerprints)});
    const std::string label = end - first > 1 ? replace_all(fs::path(model->name).stem().string(), "_", " ") : "";
    for (Chart chart : results.charts) {
      if (is_test && end - first > most_tests_drawn) break;
      if (is_test) chart.title += verbatim(", " + model->name);
      marked +=
          draw(result.figures, chart, results, is_test ? "" : label, {model->checks.begin(), model->checks.end()});
    }
  }
  const auto computed = std::count_if(result.checks.begin(), result.checks.end(),
                                      [](const Check& check) { return check.computed.has_value(); });
  if (plots && !series && 2 * marked < static_cast<size_t>(computed)) {
    for (Plot& plot : comparison_plots(result.checks, std::min<size_t>(computed, 3)))
      result.figures.plots.push_back(std::move(plot));
  }
}

void cite(Run& run, const Suite& suite) {
  run.sources = read_sources(shipped_cases() / "sources.toml");
  if (!suite.shipped_roots.empty()) run.errata = read_errata(shipped_cases() / "errata.toml");
  for (const Erratum& erratum : suite.errata) {
    if (std::none_of(run.errata.begin(), run.errata.end(), [&](const Erratum& e) { return e.id == erratum.id; }))
      run.errata.push_back(erratum);
  }
}

}  // namespace

Run run_suite(const Suite& suite, const RunOptions& options) {
  Run run{.build = this_build(),
          .shard = suite.selection.shard,
          .left_out = suite.left_out,
          .locations = suite.locations,
          .whole = suite.whole};
  cite(run, suite);
  run.cases.reserve(suite.cases.size());
  std::vector<ModelRun> models;
  for (const Case& c : suite.cases) {
    CaseResult& result = run.cases.emplace_back(CaseResult{c.id,
                                                           c.title,
                                                           c.source,
                                                           c.about,
                                                           c.building,
                                                           c.shipped,
                                                           c.problem,
                                                           c.inputs,
                                                           {},
                                                           c.checks,
                                                           {},
                                                           c.test_set});
    for (const std::string& name : c.models()) {
      ModelRun& model = models.emplace_back(ModelRun{&c, &result, name});
      for (Check& check : result.checks) {
        if (check.model == name) model.checks.push_back(&check);
      }
    }
  }
  std::vector<Solve> nominal, samples;
  nominal.reserve(models.size());
  for (ModelRun& model : models) nominal.push_back({&model});
  solve_all(std::move(nominal), options, take_nominal);
  for (ModelRun& model : models) plan_sweep(model, options, samples);
  solve_all(std::move(samples), options, take_sample);

  auto first = models.begin();
  for (CaseResult& result : run.cases) {
    const auto end =
        std::find_if(first, models.end(), [&](const ModelRun& model) { return model.result != &result; });
    finish(result, first, end, options.plots);
    first = end;
  }
  run_proofs(run, suite, options);
  return run;
}

}  // namespace kiso
