#include "reports/wording.hpp"
#include "validation/cases/series.hpp"
#include "validation/run/statistics.hpp"

#include <fmt/format.h>
#include <algorithm>

namespace kiso {

std::string counted(size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

Message tally(const Run& run) {
  std::vector<Message> parts;
  size_t total = 0;
  for (size_t v = 0; v < verdict_names.size(); ++v) {
    const auto verdict = static_cast<Verdict>(v);
    const size_t count = run.count(verdict);
    total += count;
    if (count == 0) continue;
    parts.push_back(
        verdict == Verdict::deviation ? say("{} deviation ({} unexplained)", count, run.count(&Check::unexplained))
        : verdict == Verdict::inconclusive
            ? say("{} inconclusive ({} missing at the nominal inputs)", count, run.count(&Check::misses))
            : verbatim(fmt::format("{} ", count)) + spoken(verdict_names[v]));
  }
  const size_t cases = run.cases.size();
  return say("{} in {}: {}.", total == 1 ? say("1 check") : say("{} checks", total),
             cases == 1 ? say("1 case") : say("{} cases", cases), listed(parts));
}

std::string tally(const std::vector<Covered>& places) {
  size_t checks = 0, recorded = 0, gaps = 0;
  for (const Covered& place : places) {
    checks += place.checks;
    recorded += place.recorded;
    gaps += place.cases.empty() ? 1 : 0;
  }
  return fmt::format("{}{}, {} computed and {} recorded", counted(places.size(), "place"),
                     gaps > 0 ? fmt::format(" ({} without a case)", gaps) : "", counted(checks, "value"), recorded);
}

Message in_brief(const TestFigures& figures) {
  const Message lacking = figures.unsolved > 0 ? say("{} without a result", figures.unsolved) : Message();
  if (!figures.misses || !figures.false_alarms)
    return listed(
        {say("bias {}, scatter {}", with_limits(figures.bias, {}), with_limits(figures.scatter, {})), lacking});
  return listed({say("misses {} of {}, false alarms {} of {}", figures.misses->count, figures.misses->of,
                     figures.false_alarms->count, figures.false_alarms->of),
                 lacking});
}

Message series_summary(const CaseResult& c) {
  if (!c.test_set) return {};
  const size_t count = c.test_set->figures.count;
  if (!c.test_set->ran)
    return say("Not run, for want of its data. Recorded for {} tests: {}.", count, in_brief(c.test_set->figures));
  const auto bias = std::ranges::find_if(c.checks, is_of_whole_series);
  if (bias == c.checks.end()) return {};
  Message note = verbatim(bias->note.empty() ? "" : " " + bias->note);
  if (c.test_set->left_out > 0)
    note += verbatim(" ") + say("Rows that are left out for an empty cell: {}.", c.test_set->left_out);
  if (c.test_set->has_outside_data() && !c.test_set->same_data)
    note += verbatim(" ") + say("The data differ from those of the recorded figures.");
  if (bias->side) return say("{} tests: {}.{}", count, in_brief(c.test_set->figures), note);
  for (const Statistic& s : statistics({.cases = {c}})) {
    if (s.series.empty()) continue;
    return say("{} of {} tests have a result. Bias {}, scatter {}, with 95 % confidence limits.{}", s.count, count,
               with_limits(s.bias, s.bias_limits), with_limits(s.scatter, s.scatter_limits), note);
  }
  return {};
}

std::vector<Message> remarks(const Run& run) {
  const auto values = [](size_t count) { return count == 1 ? say("1 value") : say("{} values", count); };
  std::vector<Message> lines;
  size_t without_data = 0;
  for (const CaseResult& c : run.cases) {
    if (c.test_set && !c.test_set->ran) {
      ++without_data;
    } else if (const Message summary = series_summary(c); !summary.empty()) {
      lines.push_back(verbatim(c.id + ": ") + summary);
    }
  }
  if (without_data > 0)
    lines.push_back(say("Tables of tests that did not run, since their data do not ship: {}.", without_data));
  if (const size_t questions = run.open_questions(); questions > 0)
    lines.push_back(say("Open questions behind the unexplained deviations: {}.", questions));
  if (!run.solver.empty())
    lines.push_back(say("The verdicts are of another solver's results. kiso's own stand beside them."));
  if (run.shard.count > 1)
    lines.push_back(say("This is shard {} of {}: join them with kiso merge.", run.shard.index, run.shard.count));
  if (const size_t heavy = run.left_out.size(); heavy > 0)
    lines.push_back(heavy == 1 ? say("--quick left out 1 heavy case.")
                               : say("--quick left out {} heavy cases.", heavy));
  const size_t moved = run.moved.size() + run.count([](const Check& check) { return check.pinned.has_value(); });
  if (moved + run.vanished.size() > 0) {
    lines.push_back(
        say("Against the baseline, {} moved and {} vanished. If that is intended, accept it by running the same "
            "command with --update-baseline, and commit the baseline.",
            values(moved), run.vanished.size()));
  }
  if (run.unpinned > 0)
    lines.push_back(say("The baseline lacks {}: add them with --update-baseline.", values(run.unpinned)));
  if (!run.has_baseline) lines.push_back(say("No baseline was compared."));
  return lines;
}

Message with_limits(std::optional<double> value, const std::optional<Interval>& limits) {
  if (!value) return verbatim("–");
  return limits ? say("{:.2f} ({:.2f} to {:.2f})", *value, (*limits)[0], (*limits)[1]) : say("{:.2f}", *value);
}

Message describe(const BuildInfo& build) {
  return say("kiso {}, commit {}, built with {}", build.version, build.commit, build.compiler);
}

}  // namespace kiso
