#include "reports/wording.hpp"

#include <fmt/format.h>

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

std::vector<std::string> remarks(const Run& run) {
  std::vector<std::string> lines;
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

std::string describe(const BuildInfo& build) {
  return fmt::format("kiso {}, commit {}, built with {}", build.version, build.commit, build.compiler);
}

}  // namespace kiso
