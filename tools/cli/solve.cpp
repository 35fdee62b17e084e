#include <fmt/core.h>

#include <csignal>
#include <nlohmann/json.hpp>

#include "commands.hpp"
#include "io/csv.hpp"
#include "model/model.hpp"
#include "model/readers/self_contained.hpp"
#include "progress.hpp"
#include "reading.hpp"
#include "terminal.hpp"

namespace kiso {
namespace {

volatile std::sig_atomic_t interruption = 0;

/// Only an analysis that asks catches the first interrupt. Otherwise, and at a second, the program ends at once.
bool interrupted() {
  static const bool listening = [] {
    struct sigaction action {};
    action.sa_handler = [](int signal) { interruption = signal; };
    action.sa_flags = SA_RESETHAND | SA_RESTART;
    return sigaction(SIGINT, &action, nullptr) == 0 && sigaction(SIGTERM, &action, nullptr) == 0;
  }();
  return listening && interruption != 0;
}

Solved solve_with_progress(const fs::path& model, SolveOptions options) {
  ProgressLine line;
  options.progress = [&](const Message& text) { line.show(text); };
  options.interrupted = interrupted;
  return solve_model(model, options);
}

/// The files that an earlier `solve` wrote into a folder, which its results name.
std::vector<std::string> earlier_results(const fs::path& out) {
  constexpr size_t limit_megabytes = 1024;
  Results earlier;
  try {
    earlier = results_from_json(parse_json(read_file(out / "results.json", limit_megabytes)));
  } catch (const std::exception&) {
    return {};
  }
  std::vector<std::string> names{"results.json"};
  for (const std::string& table : earlier.table_names())
    names.push_back(fs::path(table + ".csv").filename().string());
  if (earlier.find("nodes.spring") != nullptr) names.emplace_back("springs.csv");
  if (earlier.find("unknowns") != nullptr) names.insert(names.end(), {"ground.vtk", "calculix.inp"});
  if (earlier.analysis == "optimise") names.emplace_back("design.toml");
  return names;
}

}  // namespace

Status solve(const SolveArguments& arguments) {
  SolveOptions options;
  if (!arguments.method.empty()) options.method = method_called(arguments.method);
  options.files = !arguments.out.empty();
  std::optional<EarlierOutput> earlier;
  if (options.files)
    read_then(arguments.model, options, [&](const std::vector<fs::path>& inputs) {
      earlier.emplace(arguments.out, earlier_results(arguments.out), inputs);
    });
  const Solved solved = solve_with_progress(arguments.model, options);
  const Results& results = solved.results;
  if (earlier) {
    std::vector<Attachment> files = results.attachments;
    files.push_back({"results.json", [](const Results& r) { return dump(to_json(r)) + "\n"; }});
    for (const std::string& table : results.table_names())
      files.push_back({table + ".csv", [table](const Results& r) { return csv_file(to_csv(r, table)); }});
    // A model's own layers.csv or piles.csv has the name of a result table.
    for (const Attachment& file : files) refuse_to_replace(solved.files, fs::path(arguments.out) / file.name);
    for (const Attachment& file : files) write_file(fs::path(arguments.out) / file.name, file.content(results));
    earlier->replaced();
  }
  fmt::print("{}", arguments.json ? dump(to_json(results)) + "\n" : to_text(results, terminal_language()));
  return interruption != 0 ? stopped : fine;
}

Status show(const std::string& model) {
  const ModelFile file = read_model(model);
  fmt::print("{}", plain_text(file.document, file.reading));
  return fine;
}

}  // namespace kiso
