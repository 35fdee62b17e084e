#include "io/csv.hpp"

#include <csv.h>

#include <algorithm>
#include <new>

#include "io/encoding.hpp"
#include "io/text.hpp"

namespace kiso {
namespace {

struct Collector {
  Csv csv;
  CsvRow row{.line = 1};
  int line = 1;
  bool row_ended = false;
  size_t most_cells = 0;
};

void end_cell(void* data, size_t size, void* collector) {
  const std::string_view cell = size > 0 ? std::string_view(static_cast<const char*>(data), size) : "";
  CsvRow& row = static_cast<Collector*>(collector)->row;
  const size_t most = static_cast<Collector*>(collector)->most_cells;
  ++row.width;
  if (row.cells.size() < most || (row.cells.size() == most && !trim(cell).empty()))
    row.cells.emplace_back(trim(cell));
}

void end_row(int /*terminator*/, void* data) {
  Collector& collector = *static_cast<Collector*>(data);
  std::vector<std::string>& cells = collector.row.cells;

  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  if (!cells.empty()) collector.csv.rows.push_back(std::move(collector.row));
  collector.row = {.line = collector.line + 1};
  collector.row_ended = true;
}

bool is_formula(std::string_view text) {
  text = trim(text);
  const auto number = leading_number(text);
  return text.size() > 1 && std::string_view("=+-@").find(text[0]) != std::string_view::npos &&
         !(number && number->rest.empty());
}

/// As 1-2, 3/4, 2020-1-5 or 007.
bool is_taken_for_date_or_number(std::string_view text) {
  constexpr std::string_view digits = "0123456789";
  if (text.size() < 2 || text.find_first_not_of("0123456789-/:") != std::string_view::npos) return false;
  const size_t mark = text.find_first_not_of(digits);
  if (mark == std::string_view::npos) return text[0] == '0';
  const size_t second = std::min(text.find_first_not_of(digits, mark + 1), text.size()) - mark - 1;
  return mark > 0 && mark <= 4 && second >= 1 && second <= 2;
}

bool needs_guard(std::string_view text) { return is_formula(text) || is_taken_for_date_or_number(text); }

}  // namespace

Csv parse_csv(std::string_view text, char delimiter, size_t most_rows, size_t most_cells) {
  const std::string lines = replace_all(replace_all(text, "\r\n", "\n"), "\r", "\n") + '\n';
  csv_parser parser{};
  csv_init(&parser, CSV_REPALL_NL);
  csv_set_delim(&parser, delimiter);
  csv_set_blk_size(&parser, 1 << 16);
  csv_set_space_func(&parser, [](unsigned char c) { return c == ' ' ? 1 : 0; });
  Collector collector{.most_cells = most_cells};
  bool complete = true;
  // libcsv counts no lines, so it is fed one at a time.
  for (size_t start = 0; start < lines.size() && complete && collector.csv.rows.size() < most_rows;
       ++collector.line) {
    const size_t size = lines.find('\n', start) + 1 - start;
    collector.row_ended = false;
    complete = csv_parse(&parser, lines.data() + start, size, end_cell, end_row, &collector) == size;
    start += size;
  }
  csv_free(&parser);
  if (!complete) throw std::bad_alloc();
  if (!collector.row_ended) collector.csv.unclosed_quote = collector.row.line;
  return std::move(collector.csv);
}

std::string csv_cell(std::string_view text) {
  std::string cell = (needs_guard(text) ? "'" : "") + printable(text);
  if (cell.find_first_of(",;\t\"\n") == std::string::npos) return cell;
  return '"' + replace_all(cell, "\"", "\"\"") + '"';
}

std::string_view unguarded(std::string_view cell) {
  return cell.starts_with('\'') && needs_guard(cell.substr(1)) ? cell.substr(1) : cell;
}

std::string csv_file(std::string text) {
  if (std::ranges::any_of(text, [](unsigned char c) { return c >= 0x80; })) text.insert(0, "\ufeff");
  return text;
}

}  // namespace kiso
