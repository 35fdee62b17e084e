#pragma once

// Cells in rows, from a text file or a workbook.

#include <string>
#include <vector>

namespace kiso {

struct SheetCell {
  std::string text;
  bool exact = false;       ///< A workbook's number, so its point is a decimal point.
  bool uncomputed = false;  ///< A formula without a stored value.
  bool from_above = false;  ///< It is merged with the cell above, whose content it repeats.
  size_t span = 1;          ///< The columns that it is merged across.
};

struct SheetRow {
  int line = 0;
  std::vector<SheetCell> cells;  ///< Without the empty ones at its end.
  bool hidden = false;
};

/// Those with nothing in them are left out.
using SheetRows = std::vector<SheetRow>;

inline constexpr size_t max_columns = 256;

}  // namespace kiso
