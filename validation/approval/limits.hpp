#pragma once

// A design's `[limits]`, and how its results stand against them.

#include "io/field.hpp"
#include "model/results/results.hpp"

namespace kiso {

struct JudgedLimit {
  std::string name;
  std::string quantity;  ///< The result that it bounds.
  std::string unit, shown;
  double value = 0;
  double allowed = 0;
  bool at_least = false;

  /// Capped, so that it stays a number when a value that must be large is zero.
  double utilisation() const { return at_least ? allowed / std::max(value, 1e-6 * allowed) : value / allowed; }
  bool met() const { return utilisation() <= 1; }
};

/// Each limit of the table, and every utilisation that the analysis gives of itself. Throws InputError for a limit
/// that names no result, or if there is nothing to judge.
std::vector<JudgedLimit> judge_limits(const Field& model, const Results& results);

/// What the limit of this name bounds in these results, if they have it.
std::optional<Series> limited_value(const Results& results, std::string_view name);

}  // namespace kiso
