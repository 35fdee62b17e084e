#include <fmt/core.h>
#include <malloc.h>

#include <CLI/CLI.hpp>
#include <charconv>
#include <sstream>

#include "commands.hpp"
#include "io/encoding.hpp"
#include "kiso/errors.hpp"
#include "reports/wording.hpp"
#include "terminal.hpp"
#include "validation/run/workers.hpp"

namespace kiso {
namespace {

void add_selection(CLI::App& command, Selection& selection) {
  command.add_option_function<std::vector<std::string>>(
      "PATH", [&](const std::vector<std::string>& paths) { selection.paths.assign(paths.begin(), paths.end()); },
      "Folders of cases (default: those that ship)");
  command.add_option("--filter", selection.filters, "Only the cases whose id matches, as in 'ueda/*'")
      ->type_name("GLOB")
      ->allow_extra_args(false);
  command.add_flag("--quick", selection.quick, "Leave out the heavy cases");
}

Shard read_shard(const std::string& text) {
  Shard shard;
  const char* end = text.data() + text.size();
  const char* slash = std::from_chars(text.data(), end, shard.index).ptr;
  if (slash == text.data() || *slash != '/' || slash + 1 == end ||
      std::from_chars(slash + 1, end, shard.count).ptr != end || shard.index < 1 || shard.index > shard.count ||
      text.size() > 15)
    throw InputError("--shard " + excerpt(text) + " is not I/N with I from 1 to N, as in 2/4.");
  return shard;
}

int run(int argc, char** argv) {
  CLI::App app("kiso: foundation solvers, and the harness that shows how far they can be trusted", "kiso");
  app.set_version_flag("--version", describe(this_build()));
  app.footer("Exit status: 0 fine; 1 a check failed; 2 bad input or usage; 3 the model has no solution.");
  app.require_subcommand(0, 1);
  Status status = fine;

  ValidateArguments validating{.jobs = processors()};
  CLI::App* command = app.add_subcommand("validate", "Run reference cases and write the report");
  add_selection(*command, validating.selection);
  command->add_option("--out", validating.out, "Folder for the report")->type_name("DIR")->capture_default_str();
  command->add_option("--jobs", validating.jobs, "Models solved at once")->check(CLI::Range(1, 1024));
  command->add_option("--timeout", validating.timeout, "Seconds that one solve may take")
      ->check(CLI::PositiveNumber);
  command->add_flag("--no-plots", validating.no_plots, "Write the report without figures");
  command->add_flag("--pdf", validating.pdf, "Also write the report as a PDF");
  command->add_option("--baseline", validating.baseline, "Compare with this baseline")->type_name("FILE");
  command->add_flag("--update-baseline", validating.update_baseline, "Accept the values that moved");
  command->add_flag("--strict", validating.strict, "Fail unless every case is run and pinned by the baseline");
  command
      ->add_option_function<std::string>(
          "--shard", [&](const std::string& text) { validating.selection.shard = read_shard(text); },
          "Run one of N parts, from 1")
      ->type_name("I/N")
      ->excludes("--update-baseline");
  command->add_option("--solver", validating.solver, "Judge this command, which prints the results of the model {}")
      ->type_name("'CMD {}'");
  command->add_option("--results", validating.results, "Judge this table of results")
      ->type_name("FILE")
      ->excludes("--solver");
  command->callback([&] { status = validate(validating); });

  std::vector<std::string> shards;
  command = app.add_subcommand("merge", "Join the reports of shards");
  command->add_option("DIR", shards, "The shards' report folders")->required();
  command->add_option("--out", validating.out, "Folder for the report")->type_name("DIR")->capture_default_str();
  command->add_flag("--no-plots", validating.no_plots, "Write the report without figures");
  command->add_flag("--pdf", validating.pdf, "Also write the report as a PDF");
  command->callback([&] { status = merge(shards, validating); });

  command = app.add_subcommand("export", "Write the cases' models and a blank results table, for another solver");
  add_selection(*command, validating.selection);
  command->add_option("--out", validating.out, "Folder for them")->type_name("DIR")->required();
  command->callback([&] { status = export_cases(validating.selection, validating.out); });

  SolveArguments solving;
  command = app.add_subcommand("solve", "Run one model");
  command->add_option("MODEL", solving.model, "The model file")->required();
  command->add_flag("--json", solving.json, "Print the results as JSON, in m, kN and kPa");
  command->add_option("--method", solving.method,
                      "layered, simplified, as_published or fem, in place of the model's");
  command->add_option("--out", solving.out, "Also write each table as CSV, and files for other programs")
      ->type_name("DIR");
  command->callback([&] { status = solve(solving); });

  command = app.add_subcommand("show", "Print a model as one file, with bare numbers in m, kN and kPa");
  command->add_option("MODEL", solving.model, "The model file")->required();
  command->callback([&] { status = show(solving.model); });

  std::string analysis;
  command =
      app.add_subcommand("describe", "Print the results that an analysis gives, with their units and meanings");
  command->add_option("ANALYSIS", analysis, "The analysis (default: all)");
  command->add_flag("--json", solving.json, "Print them as JSON");
  command->callback([&] { status = describe_results(analysis, solving.json); });

  CheckArguments checking;
  command = app.add_subcommand("check", "Judge a design against its [limits], and write the approval dossier");
  command->add_option("MODEL", checking.model, "The model file")->required();
  command->add_option("--out", checking.out, "Folder for the dossier")->type_name("DIR")->required();
  command->add_option("--lang", checking.language, "Language of the dossier")->check(CLI::IsMember({"en", "ja"}));
  command->add_flag("--strict", checking.strict, "Give status 1 also for a conditional approval");
  command->callback([&] { status = check(checking); });

  std::string dossier;
  command = app.add_subcommand("verify", "Confirm that a dossier is unchanged and that its numbers reproduce");
  command->add_option("DIR", dossier, "The dossier's folder")->required();
  command->callback([&] { status = verify(dossier); });

  ImportArguments importing;
  command = app.add_subcommand("import", "Turn a boring log (Japan's exchange XML, or AGS) into a layers table");
  command->add_option("LOG", importing.log, "The log file")->required();
  command->add_option("--hole", importing.hole, "The hole, if the file has several")->type_name("ID");
  command->add_option("--out", importing.out, "Write the table here, in place of printing it")->type_name("FILE");
  command->add_option("--tests", importing.tests, "Also write the penetration tests here, depth by depth")
      ->type_name("FILE");
  command->add_option("--plot", importing.plot, "Draw the log here (default: beside the table of --out)")
      ->type_name("FILE");
  command->add_flag("--no-plot", importing.no_plot, "Do not draw the log")->excludes("--plot");
  command->add_flag("--json", importing.json, "Print the layers and the penetration tests as JSON");
  command->callback([&] { status = import_log(importing); });

  Selection listing;
  bool coverage = false;
  command = app.add_subcommand("list", "List reference cases");
  add_selection(*command, listing);
  command->add_flag("--coverage", coverage, "List each source's tables and passages, and the cases that hold them");
  command->callback([&] { status = list(listing, coverage); });

  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    std::ostringstream help, errors;
    const int code = app.exit(error, help, errors);
    tell("{}", help.str());
    fmt::print(stderr, "{}", for_terminal(errors.str()));
    return code == 0 ? fine : bad_input;
  }
  if (!app.get_subcommands().empty()) return status;
  fmt::print(stderr, "{}", for_terminal(app.help()));
  return bad_input;
}

int report(const char* message, Status status) {
  try {
    complain(printable(message));
  } catch (const std::exception&) {
    std::fprintf(stderr, "kiso: %s\n", message);
  }
  return status;
}

}  // namespace
}  // namespace kiso

int main(int argc, char** argv) {
  // Solvers free and allocate large arrays in every iteration; handing them back to the kernel each time is slow.
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 64 << 20);
  try {
    const int status = kiso::run(argc, argv);
    return std::fflush(stdout) == 0 ? status : kiso::report("the output could not be written", kiso::bad_input);
  } catch (const kiso::NoSolution& error) {
    return kiso::report(error.what(), kiso::no_solution);
  } catch (const std::bad_alloc&) {
    return kiso::report("out of memory. Use a coarser model.", kiso::bad_input);
  } catch (const std::exception& error) {
    return kiso::report(error.what(), kiso::bad_input);
  }
}
