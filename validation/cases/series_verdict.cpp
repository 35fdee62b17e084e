// A table of tests is judged as a whole: by its bias, or by how often it gives the wrong answer.

#include <algorithm>
#include <set>

#include "validation/cases/judge.hpp"
#include "validation/cases/series.hpp"

namespace kiso {
namespace {

/// A recorded bias and scatter have two decimals.
constexpr double recorded_rounding = 0.005;

/// A test without a result is left out of the bias, and counts as a wrong answer.
TestFigures figures_of(const std::vector<Check>& checks) {
  std::set<std::string_view> all, unsolved;
  std::vector<double> errors;
  std::array<Share, 2> wrong;
  for (const Check& check : checks) {
    if (!check.in_series) continue;
    all.insert(check.model);
    if (check.side ? !check.computed : !(check.computed > 0.0)) unsolved.insert(check.model);
    if (check.side) {
      Share& own = wrong[check.raises_alarm ? 1 : 0];
      own = {own.count + (check.agrees() ? 0 : 1), own.of + 1};
    } else if (check.computed > 0.0) {
      errors.push_back(std::log(check.computed.value_or(0) / check.expected.value_or(0)));
    }
  }
  TestFigures figures{all.size(), unsolved.size()};
  if (wrong[0].of + wrong[1].of > 0) std::tie(figures.misses, figures.false_alarms) = std::pair{wrong[0], wrong[1]};
  if (errors.empty()) return figures;
  double mean = 0, squares = 0;
  for (const double error : errors) mean += error / errors.size();
  for (const double error : errors) squares += (error - mean) * (error - mean);
  figures.bias = std::exp(mean);
  if (errors.size() > 1) figures.scatter = std::sqrt(squares / (errors.size() - 1));
  return figures;
}

/// Absent if no test could be wrong in that way.
std::optional<double> figure_for(const Check& check, const TestFigures& figures) {
  if (check.quantity == "bias") return figures.bias;
  const Share misses = figures.misses.value_or(Share{}), alarms = figures.false_alarms.value_or(Share{});
  const Share wrong = check.quantity == "misses"    ? misses
                      : check.quantity == "outside" ? Share{misses.count + alarms.count, figures.count}
                                                    : alarms;
  return wrong.of > 0 ? std::optional(wrong.percent()) : std::nullopt;
}

bool are_alike(const TestFigures& found, const TestFigures& recorded) {
  const auto near = [](std::optional<double> a, std::optional<double> b) {
    return Check::within(a.value_or(0), b.value_or(0), recorded_rounding);
  };
  return found.count == recorded.count && found.unsolved == recorded.unsolved && found.misses == recorded.misses &&
         found.false_alarms == recorded.false_alarms && near(found.bias, recorded.bias) &&
         near(found.scatter, recorded.scatter);
}

void judge_whole(Check& whole, const std::vector<Check>& checks, const TestFigures& figures) {
  for (const Check& check : checks) {
    if (!check.in_series || !check.computed) continue;
    whole.method = check.method;
    whole.evidence = std::max(whole.evidence, check.evidence);
    whole.calibrates = whole.calibrates || check.calibrates;
  }
  const bool enough = 2 * figures.unsolved < figures.count;
  whole.computed = enough ? figure_for(whole, figures) : std::nullopt;
  whole.message = whole.computed ? Message()
                  : enough       ? say("the tests need both answers, yes and no")
                                 : say("half of the tests or more have no result");
  judge(whole);
  if (whole.side || whole.failed() || whole.verdict == Verdict::deviation ||
      !(figures.scatter > whole.most_scatter))
    return;
  whole.verdict = Verdict::fail;
  whole.message =
      say("the scatter is {:.2f}, and may be at most {:g}", figures.scatter.value_or(0), whole.most_scatter);
}

}  // namespace

void judge_series(std::vector<Check>& checks, std::optional<TestSet>& set, bool holds_to_record) {
  if (!set || !set->ran) return;
  const TestFigures figures = figures_of(checks);
  const bool is_stale = holds_to_record && set->same_data && !are_alike(figures, set->figures);
  set->figures = figures;
  for (Check& whole : checks) {
    if (!is_of_whole_series(whole)) continue;
    judge_whole(whole, checks, figures);
    if (!is_stale || whole.failed()) continue;
    whole.verdict = Verdict::fail;
    whole.message =
        say("these data no longer give the recorded figures. If that is intended, correct data.recorded");
  }
}

}  // namespace kiso
