#include "validation/approval/verify.hpp"

#include <fmt/core.h>

#include "kiso/errors.hpp"
#include "validation/approval/differences.hpp"
#include "validation/approval/manifest.hpp"
#include "validation/approval/review.hpp"
#include "validation/approval/verdict.hpp"
#include "validation/run/run_fields.hpp"

namespace kiso {
namespace {

constexpr int dossier_format = 1;

/// The review of the dossier's inputs by an edition's defaults and rules; or, as text, why there is none.
Json review_again(const fs::path& folder, const Manifest& manifest, int edition, const RunOptions& running) {
  const ScratchFolder scratch;
  SolveOptions options = manifest.options(folder);
  options.edition = edition;
  try {
    return review(folder / manifest.model, options, scratch.path() / "design.toml", running);
  } catch (const InputError& error) {
    return error.what();
  } catch (const NoSolution& error) {
    return error.what();
  }
}

/// The review with the verdict that today's rules give it on the dossier's own evidence.
Json with_verdict(Json review, const Json& stored) {
  review["evidence"] = stored.at("evidence");
  add_verdict(review);
  return review;
}

int edition_of(const Json& stored) {
  const Json edition = stored.value("edition", Json(first_edition));
  if (!edition.is_number_integer() || edition < first_edition)
    throw InputError("its edition is not a whole number from 1");
  if (edition > current_edition)
    throw InputError(fmt::format("it is of edition {}, from a newer kiso. Upgrade kiso", dump(edition)));
  return edition;
}

/// The first edition had two verdicts, which followed from the design's own method and the evidence.
bool verdict_follows(const Json& stored, const Json& fresh, int edition) {
  const Json &evidence = stored.at("evidence"), &limits = stored.at("limits");
  if (evidence.at("holds") != evidence.at("failures").empty()) return false;
  if (edition > first_edition) {
    const Json again = with_verdict(fresh, stored);
    return stored.at("verdict") == again["verdict"] && stored.at("approval") == again["approval"] &&
           stored.at("reasons").size() == again["reasons"].size();
  }
  const bool met =
      std::all_of(limits.begin(), limits.end(), [](const Json& limit) { return limit.at("verdict") == "pass"; });
  return (stored.at("verdict") == "pass") == (met && evidence["holds"] == true);
}

void add_todays_verdict(const Json& stored, const Json& review, std::vector<std::string>& changes) {
  if (review.is_string())
    return changes.push_back("Today's kiso gives the design no verdict: " + review.get<std::string>());
  const Json today = with_verdict(review, stored);
  const std::string approval = today["approval"];
  if (approval == stored.value("approval", stored["verdict"] == "pass" ? "approved" : "rejected")) return;
  changes.push_back("By today's defaults and rules the design would be " + approval + ":");
  for (const Json& reason : today["reasons"]) {
    if (reason["effect"] != "note") changes.push_back("  " + reason["text"].get<std::string>());
  }
}

void recompute(const fs::path& folder, const Manifest& manifest, const Json& stored, const RunOptions& running,
               Verification& found) {
  found.edition = edition_of(stored);
  read_json(stored.at("build"), found.made_by.emplace());
  found.verdict = stored.value("approval", stored.at("verdict"));
  // An older edition is judged more leniently, so a newer dossier must not pose as one.
  if (found.edition == first_edition &&
      (stored.contains("edition") || stored.contains("approval") || found.made_by == this_build()))
    return found.faults.push_back("it claims the first edition, but a later kiso made it");

  const Json fresh = review_again(folder, manifest, found.edition, running);
  if (fresh.is_string()) {
    // A correction can take a model's solution away, as when the water that was ignored lifts the raft.
    const std::string line = "the model no longer runs: " + fresh.get<std::string>();
    const Analysis* analysis = find_analysis(stored.at("analysis").get<std::string>());
    found.corrected = analysis != nullptr && is_wholly_corrected(stored, analysis->corrections);
    return (found.corrected ? found.changes : found.faults).push_back(line);
  }
  const Differences differing =
      differences(stored, fresh, find_analysis(fresh["analysis"].get<std::string>())->corrections);
  found.faults = differing.faults;
  if (!verdict_follows(stored, fresh, found.edition))
    found.faults.emplace_back("the verdict does not follow from the limits and the evidence");
  if (!found.faults.empty() || found.edition == current_edition) return;

  found.corrected = !differing.corrected.empty();
  for (const std::string& line : differing.corrected) found.changes.push_back("Corrected since: " + line);
  add_todays_verdict(stored, review_again(folder, manifest, current_edition, running), found.changes);
}

}  // namespace

Verification verify_dossier(const fs::path& folder, const RunOptions& running) {
  Verification found;
  const Manifest manifest = check_files(folder, found.faults);
  found.files = manifest.files.size();
  if (!found.faults.empty()) return found;
  return read_json_file(folder / "results.json", 1024, dossier_format, [&](const Json& stored) {
    recompute(folder, manifest, stored, running, found);
    return found;
  });
}

}  // namespace kiso
