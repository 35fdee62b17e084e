#pragma once

// Finding a table in a file: its encoding and delimiter, or its sheet, and its header.

#include "io/sheet.hpp"
#include "io/table.hpp"

namespace kiso {

struct FoundTable {
  fs::path place;  ///< For messages: the file, with the sheet.
  char delimiter = '\t';
  SheetRow header;
  SheetRows titles;  ///< The rows above the header.
  std::vector<Heading> headings;
  SheetRows rows;  ///< Those below the header.

  [[noreturn]] void fail(int line, const Message& message) const;
};

/// Takes the header under which the most headings are known ones. Throws InputError if there is none, or if
/// several sheets have one.
FoundTable find_table(const TableFile& file, const Columns& columns);

}  // namespace kiso
