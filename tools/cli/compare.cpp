#include <fmt/core.h>

#include "commands.hpp"
#include "terminal.hpp"
#include "validation/approval/revision.hpp"

namespace kiso {
namespace {

constexpr size_t most_told_of_a_kind = 40;

Message side_of(const Change& change, const Json& value) {
  if (value.is_null()) return say("absent");
  if (value.is_string())
    return change.kind == "input" ? verbatim(excerpt(value.get<std::string>())) : spoken(value.get<std::string>());
  if (!value.is_number()) return verbatim(dump(value));
  if (change.kind == "utilisation") return verbatim(rounded(100 * value.get<double>(), 4) + " %");
  return verbatim(rounded(value, change.kind == "result" ? 4 : 10) +
                  (change.unit.empty() ? "" : " " + change.unit));
}

Message heading_of(const std::string& kind) {
  return kind == "verdict"       ? say("Verdict")
         : kind == "point"       ? say("Open points")
         : kind == "input"       ? say("Inputs")
         : kind == "size"        ? say("Sizes")
         : kind == "utilisation" ? say("Utilisations")
                                 : say("Results");
}

}  // namespace

Status compare_dossiers(const std::string& old, const std::string& fresh, bool json) {
  const std::vector<Change> changes = changes_between(read_dossier(old), read_dossier(fresh));
  if (json) {
    fmt::print("{}\n", dump({{"format", 1}, {"changes", to_json(changes)}}));
    return fine;
  }
  if (changes.empty()) tell(say("Nothing has changed."));
  for (size_t i = 0, told = 0; i < changes.size(); ++i, ++told) {
    const Change& change = changes[i];
    if (i == 0 || changes[i - 1].kind != change.kind) {
      tell(heading_of(change.kind));
      told = 0;
    }
    const std::string what = change.of.empty() ? change.name : fmt::format("{} ({})", change.name, change.of);
    if (told < most_told_of_a_kind)
      tell(verbatim("  " + what + ": ") + side_of(change, change.was) + verbatim(" → ") +
           side_of(change, change.is));
    if (told == most_told_of_a_kind)
      tell(verbatim("  ") +
           say("and {} more, which --json lists", std::ranges::count(changes, change.kind, &Change::kind) - told));
  }
  return fine;
}

}  // namespace kiso
