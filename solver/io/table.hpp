#pragma once

// The one reader of tables as people save them. docs/models.md lists what it takes.

#include <limits>
#include <set>

#include "io/headings.hpp"
#include "io/node.hpp"

namespace kiso {

/// The most rows that a table may have, and what is said of one with more.
struct RowLimit {
  size_t rows = std::numeric_limits<int>::max();
  Message refusal;

  /// Titles and comments are no rows of data, so reading stops only well past the limit.
  size_t lines_to_read() const { return 2 * rows + 1'000; }
};

struct TableFile {
  fs::path path;
  std::string sheet;  ///< Of a workbook. It may be left out if only one sheet fits.
  RowLimit limit;
};

/// "site.xlsx#BH1" as a file and a sheet.
TableFile with_sheet(const std::string& name);

struct LoadedTable {
  /// A list with a table for each row, keyed by column name. Every cell is text; a number has a decimal point, its
  /// digits as typed, and its heading's unit. Empty cells are left out.
  Node rows;
  std::vector<Message> warnings;
  std::vector<Message> unused_columns;  ///< Those of the warnings that name one.
  /// The units that titles and comments mention, and the headings' units of force. A bare number may be meant in
  /// one.
  std::set<std::string> mentioned_units;
};

/// Throws InputError rather than guess.
LoadedTable read_table(const TableFile& file, const Columns& columns);

}  // namespace kiso
