#pragma once

#include <string>
#include <variant>
#include <vector>

namespace kiso {

struct WrittenSheet {
  std::string name;
  std::vector<std::string> headings;
  /// A text stays a text, whatever it starts with.
  std::vector<std::vector<std::variant<std::string, double>>> rows;
};

/// The bytes of an .xlsx file.
std::string workbook_of(const std::vector<WrittenSheet>& sheets);

}  // namespace kiso
