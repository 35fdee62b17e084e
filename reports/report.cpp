#include "reports/report.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "io/csv.hpp"
#include "kiso/errors.hpp"
#include "reports/gnuplot.hpp"
#include "reports/markup.hpp"
#include "reports/python.hpp"
#include "validation/run/trust.hpp"

namespace kiso {
namespace {

RunPlots plots_of(const Run& run) {
  constexpr size_t most_moved = 24;
  RunPlots plots{.parity = parity_plots(statistics(run))};
  if (Plot measured = measured_plot(run); !measured.curves.empty()) plots.measured.push_back(std::move(measured));
  for (const CaseResult& c : run.cases) {
    std::vector<Check> moved;
    std::ranges::copy_if(c.checks, std::back_inserter(moved),
                         [](const Check& check) { return check.pinned.has_value(); });
    for (Plot& plot : comparison_plots(moved, 1)) {
      plot.title = c.id;
      if (plots.moved.size() < most_moved) plots.moved.push_back(std::move(plot));
    }
  }
  return plots;
}

void add_plots(const Run& run, const RunPlots& whole, Images& images, std::vector<Message>& warnings) {
  std::vector<const Plot*> plots;
  for (const auto* list : {&whole.measured, &whole.parity, &whole.moved}) {
    for (const Plot& plot : *list) plots.push_back(&plot);
  }
  for (const CaseResult& c : run.cases) {
    for (const Plot& plot : c.figures.plots) plots.push_back(&plot);
  }
  const std::vector<std::string> drawn = draw_plots(plots);
  for (size_t i = 0; i < plots.size(); ++i) {
    if (!drawn[i].empty()) images[plots[i]] = data_address("image/svg+xml", drawn[i]);
  }
  if (images.size() < plots.size())
    warnings.emplace_back(say("some plots could not be drawn. Install gnuplot, or pass --no-plots."));
}

/// matplotlib draws them from results.json, as N.png in the order of the cases' maps.
void add_maps(const Run& run, const fs::path& results, Images& images, std::vector<Message>& warnings) {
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
    warnings.push_back(say("the plan maps could not be drawn: {}", error.message));
  }
}

}  // namespace

std::vector<std::string> files_of_report(const fs::path& folder) {
  // `export` and users also name files results.csv, so a report is known by the two that only it has.
  std::error_code ignored;
  if (!fs::exists(folder / "junit.xml", ignored) && !fs::exists(folder / "summary.md", ignored)) return {};
  return {"results.json", "results.csv", "junit.xml", "summary.md", "index.html", "report.pdf"};
}

std::vector<Message> write_report(const Run& run, const fs::path& folder, bool plots, bool pdf) {
  write_file(folder / "results.json", dump(to_json(run), 1) + "\n");
  write_file(folder / "results.csv", csv_file(to_csv(run)));
  write_file(folder / "junit.xml", to_junit(run));
  write_file(folder / "summary.md", to_markdown(run));
  std::vector<Message> warnings;
  const RunPlots whole = plots ? plots_of(run) : RunPlots();
  Images images;
  if (plots) add_plots(run, whole, images, warnings);
  if (plots) add_maps(run, fs::absolute(folder / "results.json"), images, warnings);
  write_file(folder / "index.html", to_html(run, whole, images));
  if (pdf) {
    const ScratchFolder scratch;
    const fs::path made = scratch.path() / "report.pdf";
    run_report_module("printing", {fs::absolute(folder / "index.html").string(), made.string()});
    write_file(folder / "report.pdf", read_file(made, 1024));
  }
  return warnings;
}

}  // namespace kiso
