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
};

void end_cell(void* data, size_t size, void* collector) {
  const std::string_view cell = size > 0 ? std::string_view(static_cast<const char*>(data), size) : "";
  static_cast<Collector*>(collector)->row.cells.emplace_back(trim(cell));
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

}  // namespace

Csv parse_csv(std::string_view text, char delimiter) {
  const std::string lines = replace_all(replace_all(text, "\r\n", "\n"), "\r", "\n") + '\n';
  csv_parser parser{};
  csv_init(&parser, CSV_REPALL_NL);
  csv_set_delim(&parser, delimiter);
  csv_set_blk_size(&parser, 1 << 16);
  csv_set_space_func(&parser, [](unsigned char c) { return c == ' ' ? 1 : 0; });
  Collector collector;
  bool complete = true;
  // libcsv counts no lines, so it is fed one at a time.
  for (size_t start = 0; start < lines.size() && complete; ++collector.line) {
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
  std::string cell = (is_formula(text) ? "'" : "") + printable(text);
  if (cell.find_first_of(",;\t\"\n") == std::string::npos) return cell;
  return '"' + replace_all(cell, "\"", "\"\"") + '"';
}

std::string_view unguarded(std::string_view cell) {
  return cell.starts_with('\'') && is_formula(cell.substr(1)) ? cell.substr(1) : cell;
}

}  // namespace kiso
