#include "validation/cases/arithmetic.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numbers>

#include "io/text.hpp"

namespace kiso {
namespace {

/// This also bounds how deep the brackets go.
constexpr size_t longest_line = 500;

/// Recursive descent. What cannot be read becomes NaN.
class Calculator {
 public:
  explicit Calculator(std::string_view line) : rest_(line) {}

  std::optional<double> whole() {
    const double value = sum();
    return trim(rest_).empty() && operations_ > 0 && std::isfinite(value) ? std::optional(value) : std::nullopt;
  }

 private:
  bool take(std::string_view word) {
    rest_ = trim(rest_);
    if (!rest_.starts_with(word)) return false;
    rest_.remove_prefix(word.size());
    return true;
  }

  bool take_operator(std::string_view sign) {
    const bool found = take(sign);
    operations_ += found ? 1 : 0;
    return found;
  }

  double sum() {
    double value = product();
    while (true) {
      const double sign = take_operator("+") ? 1 : take_operator("-") ? -1 : 0;
      if (sign == 0) return value;
      value += sign * product();
    }
  }

  double product() {
    double value = power();
    while (true) {
      const bool times = take_operator("*");
      if (!times && !take_operator("/")) return value;
      value = times ? value * power() : value / power();
    }
  }

  double power() {
    if (take("-")) return -power();
    const double base = operand();
    if (!take_operator("^")) return base;
    const double exponent = power();
    return std::isnan(base + exponent) ? NAN : std::pow(base, exponent);
  }

  double closed(double value) { return take(")") ? value : NAN; }

  double operand() {
    if (take("pi")) return std::numbers::pi;
    if (take("(")) return closed(sum());
    if (take("sqrt(")) return std::sqrt(closed(sum()));
    if (take("sign(")) {
      const double value = closed(sum());
      return value == 0 ? 0 : value / std::abs(value);
    }
    if (const bool least = take("min("); least || take("max(")) {
      const double first = sum(), second = closed(take(",") ? sum() : NAN);
      return std::isnan(first + second) ? NAN : least ? std::min(first, second) : std::max(first, second);
    }
    if (take("round(")) {
      const double value = sum(), digits = take(",") ? sum() : NAN;
      const double step = std::pow(10, std::floor(std::log10(std::abs(value))) + 1 - digits);
      // A printed 5 rounds up, also where binary has left it a hair short.
      return closed(step * std::round(value / step * (1 + 1e-12)));
    }
    double value = NAN;
    rest_.remove_prefix(std::from_chars(rest_.data(), rest_.data() + rest_.size(), value).ptr - rest_.data());
    return value;
  }

  std::string_view rest_;
  int operations_ = 0;
};

}  // namespace

bool is_among_numbers(double value, std::string_view line) {
  for (size_t at = line.find_first_of("0123456789"); at < line.size(); at = line.find_first_of("0123456789", at)) {
    double number = 0;
    at = std::from_chars(line.data() + at, line.data() + line.size(), number).ptr - line.data();
    if (number == std::abs(value)) return true;
  }
  return false;
}

std::optional<double> work_out(std::string_view line) {
  return line.size() <= longest_line ? Calculator(line).whole() : std::nullopt;
}

}  // namespace kiso
