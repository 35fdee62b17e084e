#pragma once

// The one reader of tables as people save them. docs/models.md lists what it takes.

#include "io/headings.hpp"
#include "io/node.hpp"

namespace kiso {

/// A list with a table for each row, keyed by column name. Every cell is text; a number has a decimal point, its
/// digits as typed, and its heading's unit. Empty cells are left out. Throws InputError rather than guess.
Node read_table(const fs::path& path, const Columns& columns, std::vector<std::string>& warnings);

}  // namespace kiso
