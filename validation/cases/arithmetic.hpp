#pragma once

#include <optional>
#include <string_view>

namespace kiso {

/// The value of a line with + - * / ^, brackets, pi and round(value, significant digits). Absent if the line is not
/// that, is only a number, or has no finite value.
std::optional<double> work_out(std::string_view line);

bool is_among_numbers(double value, std::string_view line);

}  // namespace kiso
