#include <fmt/core.h>

#include "commands.hpp"
#include "progress.hpp"
#include "reports/dossier.hpp"
#include "reports/wording.hpp"
#include "terminal.hpp"
#include "validation/approval/evidence.hpp"
#include "validation/approval/manifest.hpp"
#include "validation/approval/review.hpp"
#include "validation/approval/verdict.hpp"
#include "validation/approval/verify.hpp"
#include "validation/cases/json_fields.hpp"
#include "validation/run/run_fields.hpp"
#include "validation/run/workers.hpp"

namespace kiso {
namespace {

constexpr size_t differences_shown = 20;

RunOptions showing(ProgressLine& line) {
  return {.jobs = processors(), .progress = [&](size_t done, size_t total, const std::string& id) {
            line.show(fmt::format("[{}/{}] {}", done, total, id));
          }};
}

/// The numbers come from the dossier's own copies, but a message must name the file that the user can correct.
Json review_copy(const Manifest& manifest, const fs::path& folder, const fs::path& original) {
  const auto renamed = [&](const char* message) {
    const std::string beside = replace_all(message, ((folder / manifest.model).parent_path() / "").string(),
                                           (original.parent_path() / "").string());
    return replace_all(beside, (folder / "inputs/").string(), (manifest.origin / "").string());
  };
  ProgressLine line;
  try {
    return review(folder / manifest.model, manifest.options(folder), folder / "design.toml", showing(line));
  } catch (const InputError& error) {
    throw InputError(renamed(error.what()));
  } catch (const NoSolution& error) {
    throw NoSolution(renamed(error.what()));
  }
}

}  // namespace

Status check(const CheckArguments& arguments) {
  const ModelFile model = read_model(arguments.model);
  const ScratchFolder scratch;
  const Manifest manifest = copy_inputs(model, scratch.path());
  Json dossier = review_copy(manifest, scratch.path(), arguments.model);
  make_folder(arguments.out);
  {
    ProgressLine line;
    dossier["evidence"] = evidence_for(results_from_json(dossier), showing(line));
    add_verdict(dossier);
    dossier["build"] = write_json(this_build());
    line.show("drawing the dossier");
    write_dossier(dossier, scratch.path(), arguments.language);
  }
  publish_dossier(manifest, scratch.path(), arguments.out, model.reading.files);
  tell("{}Dossier: {}\n", dossier_summary(dossier), (fs::path(arguments.out) / "report.pdf").string());
  return dossier["approval"] == "approved" || (dossier["approval"] == "conditional" && !arguments.strict)
             ? fine
             : check_failed;
}

Status verify(const std::string& folder) {
  const Verification found = [&] {
    ProgressLine line;
    return verify_dossier(folder, showing(line));
  }();
  if (found.made_by && found.made_by != this_build())
    tell("Made by {}; recomputed by {}.\n", printable(describe(*found.made_by)), describe(this_build()));
  if (!found.faults.empty()) {
    for (size_t i = 0; i < std::min(found.faults.size(), differences_shown); ++i)
      tell("{}\n", printable(found.faults[i]));
    tell("The dossier does not verify: {}.\n", counted(found.faults.size(), "difference"));
    return check_failed;
  }
  if (found.edition != current_edition)
    tell("It is of edition {}, and is recomputed by that edition's defaults and rules.\n", found.edition);
  for (const std::string& change : found.changes) tell("{}\n", printable(change));
  tell("The {} are unchanged, and the {}numbers reproduce. The dossier's verdict is: {}.\n",
       counted(found.files, "file"), found.corrected ? "other " : "", printable(found.verdict));
  if (!found.changes.empty()) tell("Run kiso check again before you rely on it.\n");
  return fine;
}

}  // namespace kiso
