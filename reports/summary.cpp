// The short forms of a run: the terminal's and the pull request's.

#include <fmt/format.h>

#include "io/encoding.hpp"
#include "reports/markup.hpp"
#include "reports/report.hpp"
#include "reports/wording.hpp"
#include "validation/cases/judge.hpp"

namespace kiso {
namespace {

/// The lines that say what fails the run, those with a failing verdict first.
std::vector<Message> complaints(const Run& run) {
  std::vector<Message> lines;
  for (const bool failing : {true, false}) {
    for (const CaseResult& c : run.cases) {
      const Check* previous = nullptr;
      for (const Check& check : c.checks) {
        if (!check.fails_the_run() || check.failed() != failing) continue;
        // A model that does not solve spoils all its checks with one message.
        const bool repeated = previous != nullptr && !check.computed && previous->message == check.message;
        if (!repeated)
          lines.push_back(
              say("{} {} {}", failing ? spoken(name_of(check.verdict)) : say("drift"), c.id, describe(check)));
        previous = &check;
      }
    }
  }
  for (const Moved& moved : run.moved)
    lines.push_back(say("{} {} {}", say("drift"), moved.case_id, moved.described()));
  for (const Vanished& gone : run.vanished)
    lines.push_back(say("vanished {} {} ({})", gone.case_id, gone.quantity, gone.where));
  return lines;
}

}  // namespace

std::vector<Message> summary_lines(const Run& run) {
  constexpr size_t most = 200;
  std::vector<Message> lines = complaints(run);
  if (const size_t count = lines.size(); count > most) {
    lines.resize(most);
    lines.push_back(say("... and {} more, in the report", count - most));
  }
  if (!lines.empty()) lines.emplace_back();
  lines.push_back(tally(run));
  for (Message& remark : remarks(run)) lines.push_back(std::move(remark));
  lines.push_back(run.passed() ? say("The run passed.") : say("The run failed."));
  return lines;
}

std::string to_markdown(const Run& run) {
  constexpr size_t most = 30, longest = 400;
  std::string text =
      fmt::format("## kiso validate: the run {}\n\n{}\n\n| reference | {} |\n|---|",
                  run.passed() ? "passed" : "failed", tally(run).text(), fmt::join(verdict_names, " | "));
  for (size_t v = 0; v < verdict_names.size(); ++v) text += "--:|";
  for (size_t k = 0; k < kind_names.size(); ++k) {
    text += fmt::format("\n| {} |", kind_names[k]);
    for (size_t v = 0; v < verdict_names.size(); ++v) {
      text += fmt::format(" {} |", run.count([&](const Check& c) {
        return c.kind == static_cast<Kind>(k) && c.verdict == static_cast<Verdict>(v);
      }));
    }
  }
  text += "\n\n";
  const std::vector<std::string> lines = texts_of(complaints(run));
  for (size_t i = 0; i < std::min(lines.size(), most); ++i)
    text += "- " + escape_markdown(lines[i].substr(0, longest)) + "\n";
  if (lines.size() > most) text += fmt::format("- and {} more, in index.html\n", lines.size() - most);
  if (!lines.empty()) text += "\n";
  for (const std::string& remark : texts_of(remarks(run))) text += escape_markdown(remark) + "\n\n";
  return text + escape_markdown(describe(run.build).text()) + "\n";
}

}  // namespace kiso
