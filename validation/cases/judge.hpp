#pragma once

#include "validation/cases/check.hpp"

namespace kiso {

/// One unit of the last digit of a number as typed: 0.01 for "2.50", 1000 for "1.16E+05".
double last_digit(std::string_view typed);

/// The share by which another program's result or a measurement may usually be missed.
constexpr double usual_tolerance(Kind kind) { return kind == Kind::measured ? 0.25 : 0.10; }

/// The tolerance of a reference of this kind, where its row states none.
double default_tolerance(Kind kind, std::string_view typed, double expected);

/// Sets the verdict, and the message of a failure.
void judge(Check& check);

std::string with_unit(const std::string& number, const std::string& unit);

/// "moved from 10 to 10.1 kPa (+1 %)".
Message describe_move(double from, double to, const std::string& unit);

/// One line for people: what was expected, what was computed, and what is wrong.
Message describe(const Check& check);

}  // namespace kiso
