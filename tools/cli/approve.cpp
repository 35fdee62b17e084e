#include <fmt/chrono.h>

#include "commands.hpp"
#include "earlier_output.hpp"
#include "model/results/design_files.hpp"
#include "progress.hpp"
#include "reports/dossier.hpp"
#include "reports/wording.hpp"
#include "terminal.hpp"
#include "validation/approval/evidence.hpp"
#include "validation/approval/manifest.hpp"
#include "validation/approval/review.hpp"
#include "validation/approval/revision.hpp"
#include "validation/approval/verdict.hpp"
#include "validation/approval/verify.hpp"
#include "validation/cases/json_fields.hpp"
#include "validation/run/run_fields.hpp"
#include "validation/run/workers.hpp"

namespace kiso {
namespace {

constexpr size_t differences_shown = 20;

RunOptions showing(ProgressLine& line) {
  return {.jobs = processors(), .progress = [&](size_t done, size_t total, const Message& name) {
            line.show(verbatim(fmt::format("[{}/{}] ", done, total)) + name);
          }};
}

/// The numbers come from the dossier's own copies, but a message must name the file that the user can correct.
Review review_copy(const Manifest& manifest, const fs::path& folder, const fs::path& original) {
  const auto renamed = [&](const Message& message) {
    const Message beside = replace_in(message, ((folder / manifest.model).parent_path() / "").string(),
                                      (original.parent_path() / "").string());
    return replace_in(beside, (folder / "inputs/").string(), (manifest.origin / "").string());
  };
  ProgressLine line;
  Review found;
  with_context(
      [&] {
        SolveOptions options = manifest.options(folder);
        options.progress = [&](const Message& text) { line.show_slow(text); };
        found = review(folder / manifest.model, options, folder / design_file, showing(line));
      },
      renamed);
  return found;
}

Dossier judge_copy(const Manifest& manifest, const fs::path& folder, const fs::path& original) {
  Dossier dossier{review_copy(manifest, folder, original)};
  ProgressLine line;
  dossier.evidence = evidence_for(dossier.review.results, showing(line));
  dossier.judgement = judge_design(dossier.review, dossier.evidence);
  return dossier;
}

/// SOURCE_DATE_EPOCH sets it, for a build that must be repeatable.
std::string today() {
  const char* set = std::getenv("SOURCE_DATE_EPOCH");
  return fmt::format("{:%Y-%m-%d}", set != nullptr
                                        ? fmt::gmtime(static_cast<std::time_t>(std::strtoll(set, nullptr, 10)))
                                        : fmt::localtime(std::time(nullptr)));
}

Status status_of(Approval approval, bool strict) {
  return approval == Approval::approved || (approval == Approval::conditional && !strict) ? fine : check_failed;
}

void tell_some(const std::vector<Message>& lines) {
  for (size_t i = 0; i < std::min(lines.size(), differences_shown); ++i) tell(lines[i]);
}

void tell_verdicts(const Verification& found) {
  if (!found.today)
    return tell(say("The dossier's verdict is: {}. Today's kiso gives the design no verdict: {}",
                    spoken(found.verdict), found.no_verdict_today));
  tell(say("The dossier's verdict is: {}. By today's defaults and rules it is: {}.", spoken(found.verdict),
           spoken(found.today->word())));
  for (const Reason& reason : found.today->reasons) {
    if (found.verdict_changes && reason.effect != Effect::note) tell(verbatim("  ") + reason.message);
  }
}

}  // namespace

Status check(const CheckArguments& arguments) {
  if (!arguments.json && arguments.out.empty())
    throw InputError(say("check needs --out DIR for the dossier, or --json for the verdict alone."));
  // It may be the dossier that this one replaces.
  const Json previous = arguments.previous.empty() ? Json() : read_dossier(arguments.previous);
  std::optional<EarlierOutput> earlier;
  if (!arguments.json) earlier = withdraw_output_for(arguments.out, arguments.model, {});
  const ModelFile model = read_model(arguments.model);
  const ScratchFolder scratch;
  const Manifest manifest = copy_inputs(model, scratch.path());
  Dossier dossier;
  try {
    dossier = judge_copy(manifest, scratch.path(), arguments.model);
  } catch (const NoSolution& miss) {
    constexpr size_t limit_megabytes = 256;
    if (!fs::exists(scratch.path() / nearest_file)) throw;
    throw_with_nearest(miss, read_file(scratch.path() / nearest_file, limit_megabytes), arguments.out,
                       model.reading.files);
  }
  dossier.date = today();
  if (!previous.is_null()) dossier.revisions = revisions_since(previous, dossier_results(dossier));
  if (!earlier) {
    fmt::print("{}\n", dump(dossier_results(dossier)));
    return status_of(dossier.judgement.approval, arguments.strict);
  }
  make_folder(arguments.out);
  {
    ProgressLine line;
    line.show(say("drawing the dossier"));
    write_dossier(dossier, scratch.path(), arguments.language);
  }
  publish_dossier(manifest, scratch.path(), arguments.out, model.reading.files);
  earlier->replaced();
  for (const Message& line : dossier_summary(dossier)) tell(line);
  tell(say("Dossier: {}", (fs::path(arguments.out) / "report.pdf").string()));
  return status_of(dossier.judgement.approval, arguments.strict);
}

Status verify(const std::string& folder, bool strict) {
  const Verification found = [&] {
    ProgressLine line;
    return verify_dossier(folder, showing(line));
  }();
  const bool is_older = found.edition != current_edition;
  if (found.made_by && found.made_by != this_build())
    tell(say("Made by {}; recomputed by {}.", describe(*found.made_by), describe(this_build())));
  if (is_older)
    tell(say("It is of edition {}, and is recomputed by today's rules from that edition's defaults.",
             found.edition));
  for (const Message& line : found.corrected) tell(say("Corrected since: {}", line));
  tell_some(found.faults);
  if (found.today || !found.no_verdict_today.empty()) tell_verdicts(found);
  const bool changes = !found.corrected.empty() || found.verdict_changes;
  if (!found.faults.empty() || (strict && changes)) {
    const size_t count =
        found.faults.size() + (strict ? found.corrected.size() + (found.verdict_changes ? 1 : 0) : 0);
    tell(count == 1 ? say("The dossier does not verify: 1 difference.")
                    : say("The dossier does not verify: {} differences.", count));
    return check_failed;
  }
  tell(!found.recomputed
           ? say("The {} files are unchanged, but none of the numbers could be recomputed.", found.files)
       : found.corrected.empty()
           ? say("The {} files are unchanged, and the numbers reproduce.", found.files)
           : say("The {} files are unchanged, and the other numbers reproduce.", found.files));
  if (!is_older) tell(say("The dossier's verdict is: {}.", spoken(found.verdict)));
  if (changes) tell(say("Run kiso check again before you rely on it."));
  return fine;
}

}  // namespace kiso
