#pragma once

// A case that is one model and a table, with a row for each test.

#include "validation/cases/case.hpp"

namespace kiso {

/// Adds a variant of the model and its checks for each row that the case's [tests] names, and the checks of them
/// all. A case whose [data] are not in the folder `data` gets a recorded row instead.
void read_series(const Field& root, const fs::path& data, Case& c);

/// Whether this is a check of a series as a whole, which has no model of its own.
inline bool is_of_whole_series(const Check& check) {
  return check.model.empty() && check.where == "all tests" && check.recorded.empty();
}

/// Computes and judges those, once the tests have their results. The figures replace the recorded ones of `set`,
/// which they must equal if `holds_to_record`.
void judge_series(std::vector<Check>& checks, std::optional<TestSet>& set, bool holds_to_record);

}  // namespace kiso
