#pragma once

#include "model/results/results.hpp"

namespace kiso {

/// What the quantities of a limit state start with.
inline constexpr std::string_view of_limit_states = "limit_states.";

/// The value, in `unit`, of what a row of expected.csv names: `max_settlement`, `piles.force[1]`,
/// `max(piles.force)` (or min, sum, mean), or two such terms or quantities joined by one of + - * / with spaces
/// around it. Throws InputError if it is missing, is not finite, or has another dimension.
double evaluate(const Results& results, std::string_view quantity, std::string_view unit);

/// The result that a quantity reads: "piles.force" for "max(piles.force)". Empty if it is a formula.
std::string_view sole_result(std::string_view quantity);

}  // namespace kiso
