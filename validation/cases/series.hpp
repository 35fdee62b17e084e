#pragma once

// A case that is one model and a table, with a row for each test.

#include "validation/cases/case.hpp"

namespace kiso {

/// Adds a variant of `model` and a check for each row that the case's [tests] names, and the check of their bias.
void read_series(const Field& table, const std::string& model, Case& c);

/// Whether this is the check of a series' bias, which has no model of its own.
inline bool is_bias(const Check& check) {
  return check.model.empty() && check.quantity == "bias" && check.recorded.empty();
}

/// Computes and judges the bias of a series, once its tests have their results.
void judge_bias(std::vector<Check>& checks);

}  // namespace kiso
