#pragma once

// Telling which column a table's heading names, and in what unit.

#include <optional>
#include <string>

#include "io/text.hpp"

namespace kiso {

struct ColumnSpec {
  std::string_view name;
  Names aliases;  ///< In lower case, without spaces or punctuation. A heading may join two, as in "層厚 h".
  bool numeric = true;
};

using Columns = std::vector<ColumnSpec>;

struct Heading {
  const ColumnSpec* column = nullptr;  ///< Null if it names none.
  std::string unit;                    ///< As typed; not yet known to be a unit.
  std::string name;                    ///< Without its unit.
};

Heading read_heading(std::string_view text, const Columns& columns);

/// The unit in a cell such as "(kN/m³)" or "m/s". Absent if the cell holds something else.
std::optional<std::string> unit_cell(std::string_view text);

Names names_of(const Columns& columns);

}  // namespace kiso
