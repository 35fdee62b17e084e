#include "io/headings.hpp"

#include <algorithm>

#include "io/units.hpp"

namespace kiso {
namespace {

std::string squeezed(std::string_view text) {
  // Capitals of the Greek letters that name soil properties.
  std::string key = replace_all(replace_all(lower(text), "Γ", "γ"), "Ν", "ν");
  std::erase_if(key, [](char c) { return std::string_view(" \t\n_-'.,:#*").find(c) != std::string_view::npos; });
  return key;
}

bool is_name(std::string_view key, const ColumnSpec& column, bool weak) {
  return key == squeezed(column.name) || std::ranges::count(column.aliases, key) > 0 ||
         (weak && std::ranges::count(column.weak_aliases, key) > 0);
}

const ColumnSpec* column_named(std::string_view text, const Columns& columns, bool weak) {
  const std::string key = squeezed(text);
  for (const ColumnSpec& column : columns) {
    if (is_name(key, column, weak)) return &column;
  }
  for (const ColumnSpec& column : columns) {
    for (size_t cut = 2; cut < key.size(); ++cut) {
      if (is_name(key.substr(0, cut), column, weak) && is_name(key.substr(cut), column, weak)) return &column;
    }
  }
  return nullptr;
}

/// Depths are headed "GL-m", and blow counts "回".
std::string plain_unit(std::string_view text) {
  const std::string key = squeezed(text);
  if (key == "glm" || key == "mbgl") return "m";
  if (key == "回" || key == "blows" || key == "—" || key == "ー" || key == "―") return "";
  return std::string(trim(text));
}

Heading split_heading(std::string_view text, const Columns& columns, bool weak) {
  if (text.size() > 200) return {.name = std::string(text)};
  const std::string plain = narrow(text);
  const size_t open = plain.find_last_of("(["), close = plain.find_last_of(")]");
  if (open != std::string::npos && close != std::string::npos && open < close) {
    const std::string inside = plain_unit(plain.substr(open + 1, close - open - 1));
    Heading heading = split_heading(trim(plain.substr(0, open) + plain.substr(close + 1)), columns, weak);
    const bool symbol = heading.column != nullptr && is_name(squeezed(inside), *heading.column, weak);
    if (!symbol && !inside.empty()) heading.unit = inside;
    return heading;
  }
  if (const ColumnSpec* column = column_named(plain, columns, weak)) return {column, "", plain};
  for (size_t cut = 0; (cut = plain.find_first_of(" \n_/,", cut + 1)) != std::string::npos;) {
    const std::string unit = plain_unit(replace_all(plain.substr(cut + 1), "_", "/"));
    const ColumnSpec* column = parse_unit(unit) ? column_named(plain.substr(0, cut), columns, weak) : nullptr;
    if (column != nullptr && column->numeric) return {column, unit, plain.substr(0, cut)};
  }
  return {.name = plain};
}

}  // namespace

Heading read_heading(std::string_view text, const Columns& columns) {
  if (text.empty()) return {};
  Heading heading = split_heading(text, columns, false);
  if (heading.column == nullptr) {
    Heading weak = split_heading(text, columns, true);
    weak.weak = true;
    if (weak.column != nullptr && parse_unit(weak.unit)) heading = std::move(weak);
  }
  heading.primed = replace_all(lower(narrow(text)), "'s", "").find('\'') != std::string::npos;
  return heading;
}

std::optional<std::string> unit_cell(std::string_view text) {
  std::string plain = narrow(text);
  std::erase_if(plain, [](char c) { return c == '(' || c == ')' || c == '[' || c == ']'; });
  plain = plain_unit(plain);
  if (plain == "1" || !parse_unit(plain)) return std::nullopt;
  return plain == "-" ? "" : plain;
}

Names names_of(const Columns& columns) {
  Names names;
  for (const ColumnSpec& column : columns) names.push_back(column.name);
  return names;
}

}  // namespace kiso
