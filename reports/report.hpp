#pragma once

// A judged run as files. Nothing here decides a verdict.

#include "validation/run/run.hpp"

namespace kiso {

/// Pictures as data: addresses, by the figure that each shows.
using Images = std::map<const void*, std::string>;

/// The plots that belong to the whole run.
struct RunPlots {
  std::vector<Plot> measured;  ///< One, unless nothing was measured.
  std::vector<Plot> parity;    ///< Of the statistics.
  std::vector<Plot> moved;     ///< Before and after, for each case that has moved from the baseline.
};

std::string to_html(const Run& run, const RunPlots& plots, const Images& images);
std::string to_junit(const Run& run);
std::string to_csv(const Run& run);
/// Short enough for a pull-request comment, however many checks fail.
std::string to_markdown(const Run& run);
/// For a terminal.
std::vector<Message> summary_lines(const Run& run);

/// Writes index.html, results.json, results.csv, junit.xml and summary.md, each atomically, and touches nothing
/// else in the folder. With `pdf` also report.pdf. Returns warnings about figures that could not be drawn.
std::vector<Message> write_report(const Run& run, const fs::path& folder, bool plots, bool pdf = false);

/// The files of a report in a folder. None, if it holds no report.
std::vector<std::string> files_of_report(const fs::path& folder);

}  // namespace kiso
