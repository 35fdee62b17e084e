#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace kiso {

/// Learns from a table's numbers whether it writes 1.5 or 1,5, and so what it means by 1,500.
class DecimalMark {
 public:
  explicit DecimalMark(char delimiter) : delimiter_(delimiter) {}
  void observe(std::string_view cell);
  /// The cell with a decimal point, no grouping and its digits as typed; text that is no number is left alone.
  /// Absent if the number can be read in two ways.
  std::optional<std::string> normalise(std::string_view cell) const;

 private:
  char delimiter_;
  bool point_ = false;
  bool comma_ = false;
};

}  // namespace kiso
