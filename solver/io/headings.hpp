#pragma once

// Telling which column a table's heading names, and in what unit.

#include <optional>
#include <string>

#include "io/text.hpp"

namespace kiso {

struct Heading;

/// What a heading turns out to mean, once its column is seen.
struct Meaning {
  std::string_view column;  ///< Empty if it is none that is read.
  Message doubt;            ///< For a warning.
};

struct ColumnSpec {
  std::string_view name;
  Names aliases;  ///< In lower case, without spaces or punctuation. A heading may join two, as in "層厚 h".
  bool numeric = true;
  /// These give way to another heading of the same column.
  Names weak_aliases;
  /// For a column with a heading that has two meanings, as e is a modulus or a void ratio.
  std::optional<Meaning> (*meaning)(const Heading& heading, const std::vector<std::string>& cells) = nullptr;
  /// The column that takes the start of a range such as 0-2, while this one takes its end.
  std::string_view range_start;
};

using Columns = std::vector<ColumnSpec>;

struct Heading {
  const ColumnSpec* column = nullptr;  ///< Null if it names none.
  std::string unit;                    ///< As typed; not yet known to be a unit.
  std::string name;                    ///< Without its unit.
  bool weak = false;
  bool primed = false;  ///< As γ', but not as Young's modulus.
};

Heading read_heading(std::string_view text, const Columns& columns);

/// The unit in a cell such as "(kN/m³)" or "m/s". Absent if the cell holds something else.
std::optional<std::string> unit_cell(std::string_view text);

Names names_of(const Columns& columns);

}  // namespace kiso
