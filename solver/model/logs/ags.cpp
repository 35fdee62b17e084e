#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <regex>

#include "io/csv.hpp"
#include "io/text.hpp"
#include "io/units.hpp"
#include "kiso/errors.hpp"
#include "model/logs/log.hpp"

namespace kiso {
namespace {

/// A DATA row under its group's HEADING and UNIT rows.
struct Record {
  const std::map<std::string, size_t, std::less<>>& columns;
  const std::vector<std::string>& units;
  const CsvRow& row;

  std::string cell(const std::vector<std::string>& cells, std::string_view heading) const {
    const auto found = columns.find(heading);
    return found != columns.end() && found->second < cells.size() ? cells[found->second] : "";
  }

  std::string text(std::string_view heading) const { return cell(row.cells, heading); }

  std::optional<double> number(std::string_view heading) const { return logged_number(text(heading)); }

  /// In m. `usual` is the unit that the format gives the heading.
  std::optional<double> length(std::string_view heading, const char* usual = "m") const {
    const auto value = number(heading);
    if (!value) return std::nullopt;
    const std::string unit = cell(units, heading);
    const auto metres = convert(*value, unit.empty() ? usual : lower(unit), "m");
    if (!metres)
      throw InputError(
          fmt::format("line {}: {} is in {}, which is no known unit of length", row.line, heading, excerpt(unit)));
    return metres;
  }
};

/// A refusal has no ISPT_NVAL. Its drive is in the increments, or else in words, as in "50 for 225mm".
std::optional<PenetrationTest> read_test(const Record& record) {
  const auto depth = record.length("ISPT_TOP");
  if (!depth) return std::nullopt;
  double counted = 0, driven = 0;
  for (int increment = 3; increment <= 6; ++increment) {
    counted += record.number(fmt::format("ISPT_INC{}", increment)).value_or(0);
    driven += record.length(fmt::format("ISPT_PEN{}", increment), "mm").value_or(0);
  }
  const auto n = record.number("ISPT_NVAL"), main = record.number("ISPT_MAIN");
  if (driven > 0 && (main || counted > 0 || n))
    return PenetrationTest{*depth, main.value_or(counted > 0 ? counted : n.value_or(0)),
                           std::round(driven * 1e6) / 1e6};
  static const std::regex drive(R"((\d+) *(?:blows)? *(?:for|/) *(\d+) *mm)");
  const std::string words = lower(record.text("ISPT_REP").substr(0, 200));
  std::optional<PenetrationTest> last;
  for (auto match = std::sregex_iterator(words.begin(), words.end(), drive); match != std::sregex_iterator();
       ++match)
    last = {*depth, logged_number(match->str(1)).value_or(0), logged_number(match->str(2)).value_or(0) / 1000};
  if (last) return last;
  if (n) return PenetrationTest{*depth, *n, standard_penetration};
  constexpr double seating = 0.15;
  const auto whole = record.length("ISPT_NPEN", "mm");
  if (main && whole) return PenetrationTest{*depth, *main, std::max(*whole - seating, 0.0)};
  return std::nullopt;
}

void add_record(std::string_view group, const Record& record, BoringLog& log) {
  if (group == "GEOL") {
    const auto top = record.length("GEOL_TOP"), bottom = record.length("GEOL_BASE");
    if (top && bottom) {
      log.layers.push_back({top, *bottom, record.text("GEOL_DESC")});
    } else {
      log.warnings.push_back(
          fmt::format("line {}: the layer lacks a top or a base, and is left out.", record.row.line));
    }
  } else if (group == "ISPT") {
    if (const auto test = read_test(record); test && std::min({test->depth, test->blows, test->penetration}) >= 0) {
      log.tests.push_back(*test);
    } else {
      log.warnings.push_back(
          fmt::format("line {}: the penetration test has no count, and is left out.", record.row.line));
    }
  } else if (const auto level = record.length(group == "WSTD" ? "WSTD_POST" : "WSTG_DPTH")) {
    // Water is struck at or below its level, so the shallowest reading is the nearest to it.
    log.water_depth = std::min(*level, log.water_depth.value_or(*level));
  }
}

}  // namespace

std::vector<BoringLog> parse_ags(std::string_view text) {
  if (text.starts_with("\"**")) throw InputError("it is in AGS3. Convert it to AGS4");
  const Csv csv = parse_csv(text, ',');
  if (csv.unclosed_quote != 0)
    throw InputError(fmt::format("line {}: a quote opens and never closes", csv.unclosed_quote));
  const Names wanted{"LOCA", "GEOL", "ISPT", "WSTG", "WSTD"};
  std::vector<BoringLog> logs;
  std::map<std::string, size_t> places;
  std::map<std::string, size_t, std::less<>> columns;
  std::vector<std::string> units;
  std::string group;
  size_t width = 0;
  for (const CsvRow& row : csv.rows) {
    const std::string& kind = row.cells[0];
    if (kind == "GROUP" && row.cells.size() > 1) {
      group = row.cells[1];
      columns.clear();
      units.clear();
    }
    if (kind == "UNIT") units = row.cells;
    if (kind == "HEADING") width = row.cells.size();
    for (size_t i = 1; kind == "HEADING" && i < width; ++i) columns[row.cells[i]] = i;
    if (kind != "DATA" || std::find(wanted.begin(), wanted.end(), group) == wanted.end()) continue;
    if (row.cells.size() > width || columns.empty())
      throw InputError(fmt::format("line {}: the row has more cells than {} has headings", row.line, group));
    const Record record{columns, units, row};
    const auto [place, added] = places.try_emplace(record.text("LOCA_ID"), logs.size());
    if (added) logs.push_back({place->first});
    if (group != "LOCA") add_record(group, record, logs[place->second]);
  }
  if (group.empty()) throw InputError("it is neither a boring log in Japan's exchange XML nor AGS4");
  return logs;
}

}  // namespace kiso
