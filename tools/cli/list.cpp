#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "commands.hpp"
#include "io/encoding.hpp"
#include "kiso/errors.hpp"
#include "reports/glossary.hpp"
#include "reports/wording.hpp"
#include "terminal.hpp"

namespace kiso {
namespace {

std::string one_line(const std::string& text) { return replace_all(printable(text), "\n", " "); }

Status list_cases(const std::vector<Case>& cases) {
  size_t width = 0;
  for (const Case& c : cases) width = std::max(width, c.id.size());
  for (const Case& c : cases) {
    fmt::print("{:<{}}  {:>4} {}  {}{}\n", printable(c.id), width, c.checks.size(),
               c.checks.size() == 1 ? "check " : "checks", one_line(c.title), c.heavy ? " (heavy)" : "");
  }
  return fine;
}

Status list_coverage(const Suite& suite) {
  Coverage coverage(suite.locations);
  for (const Case& c : suite.cases) coverage.add(c.id, c.source, c.checks);
  size_t gaps = 0;
  for (const auto& [source, places] : coverage.sources(suite.whole)) {
    fmt::print("{}: {}\n", one_line(source.empty() ? "no source" : source), tally(places));
    for (const Covered& place : places) {
      gaps += place.cases.empty() ? 1 : 0;
      fmt::print("  {:<28} {:>4} computed {:>3} recorded  {}{}{}\n", one_line(place.where), place.checks,
                 place.recorded, one_line(place.what), place.what.empty() ? "" : ": ",
                 place.cases.empty() ? "NO CASE" : one_line(fmt::to_string(fmt::join(place.cases, ", "))));
    }
  }
  if (gaps == 0) return fine;
  fmt::print("No case holds {} of coverage.csv. Add a check, or a recorded row with its reason.\n",
             counted(gaps, "place"));
  return check_failed;
}

}  // namespace

Status list(const Selection& selection, bool coverage) {
  Suite suite = find_cases(selection);
  const size_t unreadable = std::erase_if(suite.cases, [](const Case& c) {
    if (!c.problem.empty()) complain(c.problem);
    return !c.problem.empty();
  });
  const Status status = coverage ? list_coverage(suite) : list_cases(suite.cases);
  return unreadable > 0 ? bad_input : status;
}

Status describe_results(const std::string& name, bool json) {
  Json described = Json::object();
  Names names;
  for (const Analysis& analysis : analyses()) {
    names.push_back(analysis.name);
    if (!name.empty() && name != analysis.name) continue;
    described[std::string(analysis.name)] = glossary_json(analysis);
    if (json) continue;
    fmt::print("{}{}", name.empty() ? fmt::format("\n## {}\n\n", analysis.name) : "", glossary_markdown(analysis));
  }
  if (described.empty())
    throw InputError(say("the analysis {} is not known. {}", excerpt(name), suggest(name, names)));
  if (json) fmt::print("{}\n", dump({{"format", 1}, {"analyses", described}}));
  return fine;
}

}  // namespace kiso
