#pragma once

// A design's `[limits]`, and how its results stand against them.

#include "model/analyses/task.hpp"

namespace kiso {

/// What one limit bounds.
struct Bound {
  std::string name;   ///< A result, or one of the usual limits.
  std::string group;  ///< If not empty, it bounds the size of every result of this usual limit.
  bool at_least = false;
  std::optional<size_t> load_case;  ///< The entry of `[[cases]]` that has it, if it is not the model's.
};

struct JudgedLimit : Bound {
  Message case_name;
  Series governing;  ///< The worst value, with its place.
  double allowed = 0;

  /// Tells it from a limit of the same name in another load case.
  Message title() const { return case_name.empty() ? spoken(name) : say("{} ({})", spoken(name), case_name); }
  std::string id() const { return case_name.empty() ? name : name + " (" + case_name.text() + ")"; }
  double value() const { return governing.numbers[0]; }
  bool is_exceeded_by(double other) const;
  /// "25 mm"
  std::string shown(double number) const;
};

/// Above 1 exactly when the value is beyond the limit, and always finite.
double utilisation_of(double value, double allowed, bool at_least);

/// Each limit of the model and of its load cases, and every utilisation that the analysis gives of itself. Warns of
/// an implausible limit. Throws InputError for one that names no result.
std::vector<JudgedLimit> judge_limits(const Field& model, const Results& results);

/// The worst value of what is bounded, if these results have it. They must have their glossary.
std::optional<Series> worst_value(const Results& results, const Bound& bound);

}  // namespace kiso
