#include "io/table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <cmath>

#include "io/csv.hpp"
#include "io/decimal_mark.hpp"
#include "io/table_layout.hpp"
#include "io/units.hpp"

namespace kiso {
namespace {

bool is_numeric(const Heading& heading) { return heading.column != nullptr && heading.column->numeric; }

const ColumnSpec* column_called(std::string_view name, const Columns& columns) {
  const auto found = std::ranges::find(columns, name, &ColumnSpec::name);
  return found == columns.end() ? nullptr : &*found;
}

void warn_of(const FoundTable& table, const Message& message, std::vector<Message>& warnings) {
  const Message line = verbatim(table.place.filename().string() + ": ") + message;
  if (std::ranges::count(warnings, line) == 0) warnings.push_back(line);
}

/// Takes the units from a first row that holds nothing else.
void take_units(FoundTable& table) {
  if (table.rows.empty()) return;
  const std::vector<SheetCell>& cells = table.rows[0].cells;
  std::vector<Heading> with_units = table.headings;
  bool any = false;
  for (size_t i = 0; i < std::min(cells.size(), with_units.size()); ++i) {
    if (!is_numeric(with_units[i]) || cells[i].from_above) continue;
    const auto unit = unit_cell(cells[i].text);
    if (!unit && with_units[i].weak && !leading_number(narrow(cells[i].text))) with_units[i].column = nullptr;
    if (!unit && with_units[i].column != nullptr) return;
    if (!unit || unit->empty()) continue;
    with_units[i].unit = *unit;
    any = true;
  }
  if (!any) return;
  table.headings = std::move(with_units);
  table.rows.erase(table.rows.begin());
}

bool is_comment(const SheetRow& row) {
  return std::ranges::count_if(row.cells, [](const SheetCell& cell) { return !cell.text.empty(); }) == 1 &&
         row.cells[0].text.starts_with("# ");
}

/// A unit after a number belongs to that number. A letter alone, and "in", are too often no unit.
void add_units_in(const SheetRow& row, std::set<std::string>& found) {
  constexpr size_t longest_title = 500;
  const auto in_word = [](unsigned char c) { return std::isalnum(c) != 0 || c == '/' || c == '^'; };
  for (const SheetCell& cell : row.cells) {
    const std::string text = narrow(cell.text.substr(0, longest_title));
    bool after_number = false;
    for (auto start = text.begin(), end = start; (start = std::find_if(end, text.end(), in_word)) != text.end();) {
      end = std::find_if_not(start, text.end(), in_word);
      const std::string word(start, end);
      const auto unit = parse_unit(word);
      const bool spaced = start != text.begin() && *(start - 1) == ' ';
      if (unit && word.size() > 1 && lower(word) != "in" && !(after_number && spaced) &&
          unit->dimension.time == 0 && unit->dimension != Dimension{})
        found.insert(word);
      after_number = word.find_first_not_of("0123456789") == std::string::npos;
    }
  }
}

std::set<std::string> mentioned_units(const FoundTable& table) {
  std::set<std::string> found;
  for (const SheetRow& row : table.titles) add_units_in(row, found);
  for (const SheetRow& row : table.rows) {
    if (is_comment(row)) add_units_in(row, found);
  }
  for (const Heading& heading : table.headings) {
    if (is_numeric(heading) && convert(1, heading.unit, "kN")) found.insert(heading.unit);
  }
  return found;
}

void drop_comments_and_repeated_headers(FoundTable& table) {
  std::erase_if(table.rows, [&](const SheetRow& row) {
    return std::ranges::equal(row.cells, table.header.cells, {}, &SheetCell::text, &SheetCell::text) ||
           is_comment(row);
  });
}

std::optional<double> rough_number(const SheetCell& cell, char delimiter) {
  const std::string plain = narrow(cell.text);
  const auto number = leading_number(delimiter == ';' ? replace_all(plain, ",", ".") : replace_all(plain, ",", ""));
  return number ? std::optional(number->value) : std::nullopt;
}

bool is_labelled_total(const SheetRow& row) {
  static const Names labels{"total", "totals", "sum", "subtotal", "grandtotal", "Σ", "合計", "計", "小計", "総計"};
  return std::ranges::any_of(row.cells, [](const SheetCell& cell) {
    if (cell.exact || cell.text.size() > 20) return false;
    std::string word = lower(narrow(cell.text));
    std::erase_if(word, [](char c) { return c == ' ' || c == ':' || c == '-'; });
    return std::ranges::count(labels, word) > 0;
  });
}

/// A row that is called a total is left out only if it is one: a load may have that name.
void drop_totals(FoundTable& table, std::vector<Message>& warnings) {
  constexpr double rounding = 0.005;
  struct Sums {
    std::vector<double> of_columns = std::vector<double>(max_columns);
    double rows = 0;
  } whole, part;
  SheetRows kept;
  for (SheetRow& row : table.rows) {
    const size_t width = std::min(row.cells.size(), table.headings.size());
    const auto adds_up = [&](const Sums& sums) {
      for (size_t i = 0; i < width; ++i) {
        const double value = rough_number(row.cells[i], table.delimiter).value_or(0);
        if (value != 0 &&
            (value == sums.rows || std::abs(value - sums.of_columns[i]) <= rounding * std::abs(value)))
          return true;
      }
      return false;
    };
    if (!kept.empty() && is_labelled_total(row)) {
      if (adds_up(whole) || adds_up(part)) {
        part = {};
        continue;
      }
      warn_of(table,
              say("line {} is called a total, but is not the sum of the rows above. It is read as data.", row.line),
              warnings);
    }
    for (Sums* sums : {&whole, &part}) {
      for (size_t i = 0; i < width; ++i)
        sums->of_columns[i] += rough_number(row.cells[i], table.delimiter).value_or(0);
      ++sums->rows;
    }
    kept.push_back(std::move(row));
  }
  table.rows = std::move(kept);
}

bool is_blank(std::string_view cell) {
  static const Names marks{"", "-", "--", "—", "―", "ー", "n/a", "na"};
  return std::ranges::count(marks, lower(cell)) > 0;
}

std::vector<std::string> column_cells(const FoundTable& table, size_t column) {
  std::vector<std::string> cells;
  for (const SheetRow& row : table.rows) {
    if (column < row.cells.size() && !is_blank(row.cells[column].text))
      cells.push_back(narrow(row.cells[column].text));
  }
  return cells;
}

void settle_meanings(FoundTable& table, const Columns& columns, std::vector<Message>& warnings) {
  for (size_t i = 0; i < table.headings.size(); ++i) {
    Heading& heading = table.headings[i];
    if (heading.column == nullptr || heading.column->meaning == nullptr) continue;
    const auto meaning = heading.column->meaning(heading, column_cells(table, i));
    if (!meaning) continue;
    heading.column = column_called(meaning->column, columns);
    heading.weak = true;
    if (!meaning->doubt.empty()) warn_of(table, meaning->doubt, warnings);
  }
  for (Heading& heading : table.headings) {
    const auto outranks = [&](const Heading& other) {
      return other.column == heading.column && (!other.weak || &other < &heading);
    };
    if (heading.weak && std::ranges::any_of(table.headings, outranks)) heading.column = nullptr;
  }
}

/// The two ends of "0-2", "0 m to 2 m" or "1.5~3".
std::optional<std::pair<std::string, std::string>> range_ends(const std::string& cell) {
  for (const std::string_view mark : {"-", "~", "—", " to "}) {
    const size_t at = cell.find(mark, 1);
    if (at == std::string::npos || cell[at - 1] == 'e' || cell[at - 1] == 'E') continue;
    const std::string start(trim(cell.substr(0, at))), end(trim(cell.substr(at + mark.size())));
    const auto first = leading_number(start), last = leading_number(end);
    if (!first || !last) continue;
    const size_t unit = end.find_first_not_of("0123456789., ");
    const bool bare = start.find_first_not_of("0123456789., ") == std::string::npos;
    return std::pair{bare && unit != std::string::npos ? start + " " + end.substr(unit) : start, end};
  }
  return std::nullopt;
}

/// Moves the starts of a column's ranges into a new column.
void split_ranges(FoundTable& table, size_t column, const ColumnSpec* starts) {
  const size_t added = table.headings.size();
  if (starts == nullptr || std::ranges::count(table.headings, starts, &Heading::column) > 0) return;
  bool any = false;
  for (SheetRow& row : table.rows) {
    auto ends = column < row.cells.size() ? range_ends(narrow(row.cells[column].text)) : std::nullopt;
    if (!ends) continue;
    row.cells.resize(added + 1);
    std::tie(row.cells[added].text, row.cells[column].text) = std::move(*ends);
    any = true;
  }
  if (any) table.headings.push_back({starts, table.headings[column].unit, table.headings[column].name});
}

void check_headings(const FoundTable& table, const Columns& columns, LoadedTable& loaded) {
  const int line = table.header.line;
  Names absent = names_of(columns);
  for (const Heading& heading : table.headings) {
    if (heading.column == nullptr) continue;
    if (std::erase(absent, heading.column->name) == 0)
      table.fail(line, say("two columns give \"{}\". Keep one.", heading.column->name));
    if (heading.column->numeric && !parse_unit(heading.unit)) {
      table.fail(line, say("the unit {} of column {} is not known. Use one such as m, kPa, MPa, kN/m3 or m/s.",
                           excerpt(heading.unit), excerpt(heading.name)));
    }
  }
  for (const Heading& heading : table.headings) {
    if (heading.column != nullptr || heading.name.empty()) continue;
    if (const auto meant = heading.name.size() > 3 && !heading.weak ? nearest(heading.name, absent) : std::nullopt)
      table.fail(line, say("unknown column {}. Did you mean \"{}\"?", excerpt(heading.name), *meant));
    warn_of(table, say("the column {} is not used.", excerpt(heading.name)), loaded.unused_columns);
  }
  loaded.warnings.insert(loaded.warnings.end(), loaded.unused_columns.begin(), loaded.unused_columns.end());
}

void check_rows(const FoundTable& table, std::vector<Message>& warnings) {
  for (const SheetRow& row : table.rows) {
    if (row.cells.size() > table.headings.size()) {
      table.fail(row.line,
                 say("the row has {} cells and the header {}. Quote text that holds the delimiter, and save "
                     "decimal commas with semicolons between the columns.",
                     row.cells.size(), table.headings.size()));
    }
    if (row.hidden)
      warn_of(table, say("hidden rows are read like the others. Show them, or delete them."), warnings);
    for (size_t i = 0; i < row.cells.size(); ++i) {
      const Heading& heading = table.headings[i];
      if (heading.column != nullptr && row.cells[i].uncomputed)
        table.fail(row.line, say("the formula in column {} has no stored value. Open the workbook in a "
                                 "spreadsheet program, and save it.",
                                 excerpt(heading.name)));
      if (is_numeric(heading) && row.cells[i].from_above)
        warn_of(
            table,
            say("a merged number in column {} counts once in each of its rows. Unmerge it.", excerpt(heading.name)),
            warnings);
    }
  }
}

/// Makes the numeric cells plain, and learns their decimal mark.
DecimalMark tidy_numbers(FoundTable& table) {
  DecimalMark mark(table.delimiter);
  for (SheetRow& row : table.rows) {
    for (size_t i = 0; i < row.cells.size(); ++i) {
      SheetCell& cell = row.cells[i];
      if (!is_numeric(table.headings[i]) || cell.exact) continue;
      cell.text = trim(narrow(cell.text));
      if (is_blank(cell.text)) cell.text.clear();
      mark.observe(cell.text);
    }
  }
  return mark;
}

std::string number_with_unit(const FoundTable& table, const SheetRow& row, size_t column, const DecimalMark& mark) {
  const SheetCell& cell = row.cells[column];
  const Heading& heading = table.headings[column];
  const std::optional<std::string> plain = cell.exact ? cell.text : mark.normalise(cell.text);
  if (!plain) {
    table.fail(row.line, say("{} in column {} may have a decimal mark or a thousands separator. Write it without "
                             "grouping, or with another number of decimals.",
                             excerpt(cell.text), excerpt(heading.name)));
  }
  const auto number = leading_number(*plain);
  const bool bare = number && number->rest.empty();
  return bare && !heading.unit.empty() && heading.unit != "-" ? *plain + " " + heading.unit : *plain;
}

Node records_of(FoundTable& table) {
  const DecimalMark mark = tidy_numbers(table);
  const auto file = std::make_shared<const fs::path>(table.place);
  Node list{.kind = Node::Kind::list, .file = file, .line = table.header.line};
  for (const SheetRow& row : table.rows) {
    Node record{.file = file, .line = row.line};
    for (size_t i = 0; i < row.cells.size(); ++i) {
      const ColumnSpec* column = table.headings[i].column;
      if (column == nullptr || row.cells[i].text.empty()) continue;
      record.items.push_back({.kind = Node::Kind::text,
                              .text = column->numeric ? number_with_unit(table, row, i, mark)
                                                      : std::string(unguarded(row.cells[i].text)),
                              .key = std::string(column->name),
                              .file = file,
                              .line = row.line});
    }
    if (!record.items.empty()) list.items.push_back(std::move(record));
  }
  return list;
}

}  // namespace

TableFile with_sheet(const std::string& name) {
  for (const std::string_view ending : {".xlsx#", ".xlsm#"}) {
    if (const size_t at = lower(name).find(ending); at != std::string::npos)
      return {name.substr(0, at + ending.size() - 1), name.substr(at + ending.size())};
  }
  return {name};
}

LoadedTable read_table(const TableFile& file, const Columns& columns) {
  FoundTable table = find_table(file, columns);
  LoadedTable loaded;
  take_units(table);
  loaded.mentioned_units = mentioned_units(table);
  drop_comments_and_repeated_headers(table);
  if (std::ranges::any_of(table.rows, is_labelled_total)) drop_totals(table, loaded.warnings);
  if (table.rows.size() > file.limit.rows)
    table.fail(table.rows[file.limit.rows].line, sentence(file.limit.refusal));
  settle_meanings(table, columns, loaded.warnings);
  check_headings(table, columns, loaded);
  check_rows(table, loaded.warnings);
  for (size_t i = table.headings.size(); i-- > 0;) {
    if (is_numeric(table.headings[i]))
      split_ranges(table, i, column_called(table.headings[i].column->range_start, columns));
  }
  loaded.rows = records_of(table);
  return loaded;
}

}  // namespace kiso
