#include "reports/wording.hpp"
#include "validation/cases/series.hpp"
#include "validation/run/statistics.hpp"

#include <fmt/format.h>
#include <algorithm>

namespace kiso {

std::string counted(size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string tally(const Run& run) {
  std::vector<std::string> parts;
  size_t total = 0;
  for (size_t v = 0; v < verdict_names.size(); ++v) {
    const size_t count = run.count(static_cast<Verdict>(v));
    total += count;
    if (count == 0) continue;
    parts.push_back(fmt::format("{} {}", count, verdict_names[v]));
    if (static_cast<Verdict>(v) == Verdict::deviation)
      parts.back() += fmt::format(" ({} unexplained)", run.count(&Check::unexplained));
    if (static_cast<Verdict>(v) == Verdict::inconclusive)
      parts.back() += fmt::format(" ({} missing at the nominal inputs)", run.count(&Check::misses));
  }
  return fmt::format("{} in {}: {}.", counted(total, "check"), counted(run.cases.size(), "case"),
                     fmt::join(parts, ", "));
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

std::string series_summary(const CaseResult& c) {
  const auto bias = std::ranges::find_if(c.checks, is_bias);
  if (bias == c.checks.end()) return "";
  const size_t count = std::ranges::count_if(c.checks, &Check::in_series);
  for (const Statistic& s : statistics({.cases = {c}})) {
    if (s.series.empty()) continue;
    return fmt::format("{} of {} tests have a result. Bias {}, scatter {}, with 95 % confidence limits.{}", s.count,
                       count, with_limits(s.bias, s.bias_limits), with_limits(s.scatter, s.scatter_limits),
                       bias->note.empty() ? "" : " " + bias->note);
  }
  return "";
}

std::vector<std::string> remarks(const Run& run) {
  std::vector<std::string> lines;
  for (const CaseResult& c : run.cases) {
    if (const std::string summary = series_summary(c); !summary.empty()) lines.push_back(c.id + ": " + summary);
  }
  if (!run.solver.empty())
    lines.emplace_back("The verdicts are of another solver's results. kiso's own stand beside them.");
  if (run.shard.count > 1)
    lines.push_back(
        fmt::format("This is shard {} of {}: join them with kiso merge.", run.shard.index, run.shard.count));
  if (!run.left_out.empty())
    lines.push_back(fmt::format("--quick left out {}.", counted(run.left_out.size(), "heavy case")));
  const size_t moved = run.moved.size() + run.count([](const Check& check) { return check.pinned.has_value(); });
  if (moved + run.vanished.size() > 0) {
    lines.push_back(fmt::format(
        "Against the baseline, {} moved and {} vanished. If that is intended, accept it by running the same "
        "command with --update-baseline, and commit the baseline.",
        counted(moved, "value"), run.vanished.size()));
  }
  if (run.unpinned > 0)
    lines.push_back(
        fmt::format("The baseline lacks {}: add them with --update-baseline.", counted(run.unpinned, "value")));
  if (!run.has_baseline) lines.emplace_back("No baseline was compared.");
  return lines;
}

std::string with_limits(std::optional<double> value, const std::optional<Interval>& limits) {
  if (!value) return "–";
  return fmt::format("{:.2f}", *value) +
         (limits ? fmt::format(" ({:.2f} to {:.2f})", (*limits)[0], (*limits)[1]) : "");
}

std::string describe(const BuildInfo& build) {
  return fmt::format("kiso {}, commit {}, built with {}", build.version, build.commit, build.compiler);
}

}  // namespace kiso
