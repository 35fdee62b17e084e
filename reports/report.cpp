#include "reports/report.hpp"

#include <nlohmann/json.hpp>

#include "kiso/errors.hpp"
#include "reports/gnuplot.hpp"
#include "reports/markup.hpp"
#include "reports/python.hpp"
#include "validation/run/statistics.hpp"

namespace kiso {
namespace {

void add_plots(const Run& run, const std::vector<Plot>& parity, Images& images,
               std::vector<std::string>& warnings) {
  std::vector<const Plot*> plots;
  plots.reserve(parity.size());
  for (const Plot& plot : parity) plots.push_back(&plot);
  for (const CaseResult& c : run.cases) {
    for (const Plot& plot : c.figures.plots) plots.push_back(&plot);
  }
  const std::vector<std::string> drawn = draw_plots(plots);
  for (size_t i = 0; i < plots.size(); ++i) {
    if (!drawn[i].empty()) images[plots[i]] = data_address("image/svg+xml", drawn[i]);
  }
  if (images.size() < plots.size())
    warnings.emplace_back("some plots could not be drawn. Install gnuplot, or pass --no-plots.");
}

/// matplotlib draws them from results.json, as N.png in the order of the cases' maps.
void add_maps(const Run& run, const fs::path& results, Images& images, std::vector<std::string>& warnings) {
  std::vector<const PlanMap*> maps;
  for (const CaseResult& c : run.cases) {
    for (const PlanMap& map : c.figures.maps) maps.push_back(&map);
  }
  if (maps.empty()) return;
  const ScratchFolder scratch;
  try {
    run_report_module("maps", {results.string(), scratch.path().string()});
    for (size_t i = 0; i < maps.size(); ++i)
      images[maps[i]] = data_address("image/png", read_file(scratch.path() / (std::to_string(i) + ".png"), 64));
  } catch (const InputError& error) {
    warnings.push_back(std::string("the plan maps could not be drawn: ") + error.what());
  }
}

}  // namespace

std::vector<std::string> write_report(const Run& run, const fs::path& folder, bool plots) {
  write_file(folder / "results.json", dump(to_json(run), 1) + "\n");
  write_file(folder / "results.csv", to_csv(run));
  write_file(folder / "junit.xml", to_junit(run));
  write_file(folder / "summary.md", to_markdown(run));
  std::vector<std::string> warnings;
  const std::vector<Plot> parity = plots ? parity_plots(statistics(run)) : std::vector<Plot>();
  Images images;
  if (plots) add_plots(run, parity, images, warnings);
  if (plots) add_maps(run, fs::absolute(folder / "results.json"), images, warnings);
  write_file(folder / "index.html", to_html(run, parity, images));
  return warnings;
}

}  // namespace kiso
