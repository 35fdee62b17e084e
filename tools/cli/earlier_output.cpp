#include "earlier_output.hpp"

#include <fstream>
#include <nlohmann/json.hpp>

#include "model/results/design_files.hpp"
#include "reports/report.hpp"
#include "validation/approval/manifest.hpp"

namespace kiso {
namespace {

/// The files that an earlier `solve` wrote into a folder, which its results name.
std::vector<std::string> files_of_solve(const fs::path& out) {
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
  if (earlier.analysis == "optimise") names.insert(names.end(), {design_file, schedule_file, plan_file});
  return names;
}

bool holds_nearest(const fs::path& out) {
  std::string line;
  return std::getline(std::ifstream(out / nearest_file), line) && line == nearest_heading;
}

std::vector<std::string> files_of_any_command(const fs::path& out) {
  std::vector<std::string> names = files_of_dossier(out);
  if (names.empty()) names = files_of_report(out);
  if (names.empty()) names = files_of_solve(out);
  if (holds_nearest(out)) names.emplace_back(nearest_file);
  return names;
}

}  // namespace

EarlierOutput withdraw_output(const fs::path& out, const std::vector<fs::path>& spared) {
  return {out, files_of_any_command(out), spared};
}

EarlierOutput withdraw_output_for(const fs::path& out, const fs::path& model, const SolveOptions& options) {
  const std::vector<std::string> names = files_of_any_command(out);
  return {out, names, names.empty() ? std::vector<fs::path>() : files_of_model(model, options)};
}

void throw_with_nearest(const NoSolution& miss, const std::string& nearest, const fs::path& out,
                        const std::vector<fs::path>& inputs) {
  if (out.empty())
    throw NoSolution(miss.message + verbatim("\n") + say("--out DIR would save the nearest design."));
  refuse_to_replace(inputs, out / nearest_file);
  write_file(out / nearest_file, nearest);
  throw NoSolution(miss.message + verbatim("\n") + say("The nearest design is {}.", (out / nearest_file).string()));
}

}  // namespace kiso
