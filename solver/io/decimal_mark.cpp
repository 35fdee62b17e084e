#include "io/decimal_mark.hpp"

#include <algorithm>

namespace kiso {
namespace {

constexpr size_t none = std::string_view::npos;

struct Parts {
  std::string_view sign, digits, rest;
};

Parts split(std::string_view cell) {
  const size_t start = cell.starts_with('-') || cell.starts_with('+') ? 1 : 0;
  size_t end = std::min(cell.find_first_not_of("0123456789.,' ", start), cell.size());
  while (end > start && cell[end - 1] == ' ') --end;
  return {cell.substr(0, start), cell.substr(start, end - start), cell.substr(end)};
}

/// True for 1,234,567 with that separator.
bool grouped(std::string_view digits, char separator) {
  const size_t first = digits.find(separator);
  if (first == none || first == 0 || first > 3 || digits[0] == '0' || (digits.size() - first) % 4 != 0)
    return false;
  for (size_t i = 0; i < digits.size(); ++i) {
    const bool separates = i >= first && (i - first) % 4 == 0;
    if (separates ? digits[i] != separator : digits[i] < '0' || digits[i] > '9') return false;
  }
  return true;
}

/// The decimal mark that the number shows by itself: 0 if it has no mark, '?' if its one mark may be grouping.
char own_mark(const Parts& parts) {
  const std::string_view digits = parts.digits;
  const size_t last = digits.find_last_of(".,");
  if (last == none) return 0;
  if (!grouped(digits, digits[last]) || parts.rest.starts_with('e') || parts.rest.starts_with('E'))
    return digits[last];
  if (digits.find(digits[last]) == last) return '?';
  return digits[last] == '.' ? ',' : '.';
}

}  // namespace

void DecimalMark::observe(std::string_view cell) {
  const char mark = own_mark(split(cell));
  point_ = point_ || mark == '.';
  comma_ = comma_ || mark == ',';
}

std::optional<std::string> DecimalMark::normalise(std::string_view cell) const {
  const Parts parts = split(cell);
  char mark = own_mark(parts);
  if (mark == '?') {
    const bool has_point = parts.digits.find('.') != none;
    if (point_ != comma_) {
      mark = point_ ? '.' : ',';
    } else if (has_point ? delimiter_ != ';' && !comma_ : delimiter_ == ';' && !point_) {
      mark = has_point ? '.' : ',';
    } else {
      return std::nullopt;
    }
  }
  const size_t at = mark == 0 ? none : parts.digits.rfind(mark);
  std::string whole(parts.digits.substr(0, at));
  if (const size_t separator = whole.find_first_of(".,' "); separator != none) {
    const char grouping = whole[separator];
    if (grouping == mark || !grouped(whole, grouping)) return std::string(cell);
    std::erase(whole, grouping);
  }
  if (at != none) whole.append(".").append(parts.digits.substr(at + 1));
  return std::string(parts.sign).append(whole).append(parts.rest);
}

}  // namespace kiso
