#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace kiso {

struct CsvRow {
  int line = 0;  ///< Where it starts.
  std::vector<std::string> cells;
  size_t width = 0;  ///< With the empty cells at its end.
};

struct Csv {
  std::vector<CsvRow> rows;  ///< Cells trimmed, and rows with nothing in them left out.
  int unclosed_quote = 0;    ///< The line of a row whose quote runs to the end of the text, or 0.
};

/// It stops after `most_rows`. A row keeps only the first cell with content that lies beyond `most_cells`.
Csv parse_csv(std::string_view text, char delimiter, size_t most_rows = -1, size_t most_cells = -1);

/// Text as one cell. What a spreadsheet would run as a formula, turn into a date or strip of its leading zeros gets
/// an apostrophe in front.
std::string csv_cell(std::string_view text);
/// Takes off the apostrophe that csv_cell adds.
std::string_view unguarded(std::string_view cell);

/// With a byte-order mark unless it is all ASCII. Without one, Excel reads a file in the system's code page.
std::string csv_file(std::string text);

}  // namespace kiso
