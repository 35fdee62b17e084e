#include "io/table.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/csv.hpp"
#include "io/decimal_mark.hpp"
#include "io/encoding.hpp"
#include "io/units.hpp"
#include "kiso/errors.hpp"

namespace kiso {
namespace {

constexpr size_t limit_megabytes = 16;
constexpr size_t header_search_rows = 40;
constexpr size_t header_search_bytes = 1 << 15;
constexpr size_t max_columns = 256;

struct Layout {
  size_t reading = 0;
  char delimiter = ',';
  size_t header = 0;  ///< Among the rows that are not empty.
  std::vector<Heading> headings;
  size_t recognised = 0;
};

[[noreturn]] void fail(const fs::path& path, int line, const std::string& message) {
  throw InputError(fmt::format("{}:{}: {}", path.string(), line, message));
}

/// The encoding, delimiter and row under which the most headings are known ones.
Layout find_layout(const std::vector<std::string>& texts, const Columns& columns) {
  Layout best;
  for (size_t reading = 0; reading < texts.size(); ++reading) {
    const std::string_view start = std::string_view(texts[reading]).substr(0, header_search_bytes);
    for (const char delimiter : {',', ';', '\t'}) {
      if (delimiter != ',' && start.find(delimiter) == std::string_view::npos) continue;
      const Csv csv = parse_csv(start, delimiter);
      for (size_t row = 0; row < std::min(csv.rows.size(), header_search_rows); ++row) {
        const std::vector<std::string>& cells = csv.rows[row].cells;
        if (cells.size() <= best.recognised || cells.size() > max_columns) continue;
        Layout layout{reading, delimiter, row};
        for (const std::string& cell : cells) {
          layout.headings.push_back(read_heading(cell, columns));
          layout.recognised += layout.headings.back().column != nullptr ? 1 : 0;
        }
        if (layout.recognised > best.recognised) best = std::move(layout);
      }
    }
  }
  return best;
}

/// Takes the units from a row that holds nothing else. False if it is an ordinary row.
bool take_units(const CsvRow& row, std::vector<Heading>& headings) {
  std::vector<Heading> with_units = headings;
  bool any = false;
  for (size_t i = 0; i < std::min(row.cells.size(), headings.size()); ++i) {
    if (headings[i].column == nullptr || !headings[i].column->numeric) continue;
    const auto unit = unit_cell(row.cells[i]);
    if (!unit) return false;
    if (!unit->empty()) with_units[i].unit = *unit;
    any = any || !unit->empty();
  }
  if (any) headings = std::move(with_units);
  return any;
}

void check_headings(const std::vector<Heading>& headings, const Columns& columns, const fs::path& path, int line,
                    std::vector<std::string>& warnings) {
  Names absent = names_of(columns);
  for (const Heading& heading : headings) {
    if (heading.column == nullptr) continue;
    if (std::erase(absent, heading.column->name) == 0) {
      fail(path, line, fmt::format("two columns give \"{}\". Keep one.", heading.column->name));
    }
    if (heading.column->numeric && !parse_unit(heading.unit)) {
      fail(path, line,
           fmt::format("the unit {} of column {} is not known. Use one such as m, kPa, MPa, kN/m3 or m/s.",
                       excerpt(heading.unit), excerpt(heading.name)));
    }
  }
  for (const Heading& heading : headings) {
    if (heading.column != nullptr || heading.name.empty()) continue;
    if (const auto meant = heading.name.size() > 3 ? nearest(heading.name, absent) : std::nullopt) {
      fail(path, line, fmt::format("unknown column {}. Did you mean \"{}\"?", excerpt(heading.name), *meant));
    }
    warnings.push_back(
        fmt::format("{}: the column {} is not used.", path.filename().string(), excerpt(heading.name)));
  }
}

bool is_blank(std::string_view cell) {
  static const Names marks{"", "-", "--", "—", "―", "ー", "n/a", "na"};
  return std::find(marks.begin(), marks.end(), lower(cell)) != marks.end();
}

std::string number_with_unit(const std::string& cell, const Heading& heading, const DecimalMark& mark,
                             const fs::path& path, int line) {
  const std::optional<std::string> plain = mark.normalise(cell);
  if (!plain) {
    fail(path, line,
         fmt::format("{} in column {} may have a decimal mark or a thousands separator. Write it without "
                     "grouping, or with another number of decimals.",
                     excerpt(cell), excerpt(heading.name)));
  }
  const auto number = leading_number(*plain);
  const bool bare = number && number->rest.empty();
  return bare && !heading.unit.empty() && heading.unit != "-" ? *plain + " " + heading.unit : *plain;
}

}  // namespace

Node read_table(const fs::path& path, const Columns& columns, std::vector<std::string>& warnings) {
  const std::vector<std::string> texts = readings(read_file(path, limit_megabytes), path.string());
  Layout layout = find_layout(texts, columns);
  Csv csv = parse_csv(texts[layout.reading], layout.delimiter);
  if (csv.unclosed_quote != 0) fail(path, csv.unclosed_quote, "a quote opens here and never closes. Close it.");
  if (layout.recognised == 0) {
    fail(path, 1,
         fmt::format(
             "no header row was found. Separate the columns by commas, semicolons or tabs, and name them from: {}.",
             join(names_of(columns))));
  }
  std::vector<Heading>& headings = layout.headings;
  const CsvRow header = csv.rows[layout.header];
  size_t first = layout.header + 1;
  if (first < csv.rows.size() && take_units(csv.rows[first], headings)) ++first;
  check_headings(headings, columns, path, header.line, warnings);
  csv.rows.erase(csv.rows.begin(), csv.rows.begin() + static_cast<long>(first));
  std::erase_if(csv.rows, [&](const CsvRow& row) {
    return row.cells == header.cells || (row.cells.size() == 1 && row.cells[0].starts_with("# "));
  });

  DecimalMark mark(layout.delimiter);
  for (CsvRow& row : csv.rows) {
    if (row.cells.size() > headings.size()) {
      fail(path, row.line,
           fmt::format("the row has {} cells and the header {}. Quote text that holds the delimiter, and save "
                       "decimal commas with semicolons between the columns.",
                       row.cells.size(), headings.size()));
    }
    for (size_t i = 0; i < row.cells.size(); ++i) {
      if (headings[i].column == nullptr || !headings[i].column->numeric) continue;
      row.cells[i] = trim(narrow(row.cells[i]));
      if (is_blank(row.cells[i])) row.cells[i].clear();
      mark.observe(row.cells[i]);
    }
  }

  const auto file = std::make_shared<const fs::path>(path);
  Node table{.kind = Node::Kind::list, .file = file, .line = header.line};
  for (const CsvRow& row : csv.rows) {
    Node record{.file = file, .line = row.line};
    for (size_t i = 0; i < row.cells.size(); ++i) {
      const ColumnSpec* column = headings[i].column;
      if (column == nullptr || row.cells[i].empty()) continue;
      record.items.push_back({.kind = Node::Kind::text,
                              .text = column->numeric
                                          ? number_with_unit(row.cells[i], headings[i], mark, path, row.line)
                                          : std::string(unguarded(row.cells[i])),
                              .key = std::string(column->name),
                              .file = file,
                              .line = row.line});
    }
    if (!record.items.empty()) table.items.push_back(std::move(record));
  }
  return table;
}

}  // namespace kiso
