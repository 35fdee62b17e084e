#include <fmt/core.h>

#include "commands.hpp"
#include "model/logs/layer_table.hpp"
#include "progress.hpp"
#include "reports/dossier.hpp"
#include "reports/wording.hpp"
#include "validation/approval/differences.hpp"
#include "validation/approval/evidence.hpp"
#include "validation/approval/manifest.hpp"
#include "validation/approval/review.hpp"
#include "validation/cases/json_fields.hpp"
#include "validation/run/run_fields.hpp"
#include "validation/run/workers.hpp"

namespace kiso {
namespace {

constexpr int dossier_format = 1;
constexpr size_t differences_shown = 20;

RunOptions showing(ProgressLine& line) {
  return {.jobs = processors(), .progress = [&](size_t done, size_t total, const std::string& id) {
            line.show(fmt::format("[{}/{}] {}", done, total, id));
          }};
}

const char* verdict_of(const Json& limits, const Json& evidence) {
  const bool met =
      std::all_of(limits.begin(), limits.end(), [](const Json& limit) { return limit.at("verdict") == "pass"; });
  return met && evidence.value("holds", false) ? "pass" : "fail";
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

std::vector<std::string> recompute(const Manifest& manifest, const fs::path& folder, const Json& stored) {
  const ScratchFolder scratch;
  ProgressLine line;
  try {
    const Json fresh =
        review(folder / manifest.model, manifest.options(folder), scratch.path() / "design.toml", showing(line));
    std::vector<std::string> lines = differences(stored, fresh);
    if (stored.at("verdict") != verdict_of(fresh["limits"], stored.at("evidence")))
      lines.emplace_back("the verdict does not follow from the limits and the evidence");
    return lines;
  } catch (const InputError& error) {
    return {std::string("the model no longer runs: ") + error.what()};
  } catch (const NoSolution& error) {
    return {std::string("the model no longer runs: ") + error.what()};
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
    dossier["evidence"] = support_for(results_from_json(dossier), showing(line));
    dossier["verdict"] = verdict_of(dossier["limits"], dossier["evidence"]);
    dossier["build"] = write_json(this_build());
    line.show("drawing the dossier");
    write_dossier(dossier, scratch.path(), arguments.language);
  }
  publish_dossier(manifest, scratch.path(), arguments.out, model.reading.files);
  fmt::print("{}Dossier: {}\n", dossier_summary(dossier), (fs::path(arguments.out) / "report.pdf").string());
  return dossier["verdict"] == "pass" ? fine : check_failed;
}

Status verify(const std::string& folder) {
  std::vector<std::string> faults;
  const Manifest manifest = check_files(folder, faults);
  if (faults.empty()) {
    const Json stored = read_json_file(fs::path(folder) / "results.json", 1024, dossier_format,
                                       [](const Json& json) { return json; });
    faults = recompute(manifest, folder, stored);
    BuildInfo made;
    read_json(stored.at("build"), made);
    if (made != this_build())
      fmt::print("Made by {}; recomputed by {}.\n", printable(describe(made)), describe(this_build()));
    if (faults.empty()) {
      fmt::print("The {} are unchanged, and the numbers reproduce. The dossier's verdict is: {}.\n",
                 counted(manifest.files.size(), "file"), stored["verdict"].get<std::string>());
      return fine;
    }
  }
  for (size_t i = 0; i < std::min(faults.size(), differences_shown); ++i) fmt::print("{}\n", printable(faults[i]));
  fmt::print("The dossier does not verify: {}.\n", counted(faults.size(), "difference"));
  return check_failed;
}

Status import_log(const ImportArguments& arguments) {
  const Results results = interpret(read_log(arguments.log, arguments.hole));
  refuse_to_replace({arguments.log}, arguments.out);
  if (!arguments.out.empty()) write_file(arguments.out, layers_file(results));
  if (arguments.json) {
    fmt::print("{}\n", dump(to_json(results)));
    return fine;
  }
  if (arguments.out.empty()) fmt::print("{}", layers_file(results));
  for (const std::string& warning : results.warnings) fmt::print(stderr, "kiso: warning: {}\n", printable(warning));
  return fine;
}

}  // namespace kiso
