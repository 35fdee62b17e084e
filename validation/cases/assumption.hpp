#pragma once

// Inputs that a source does not print, and the sweep over their ranges.

#include "io/field.hpp"
#include "validation/cases/check.hpp"

namespace kiso {

struct Assumption {
  std::vector<std::string> keys;  ///< Patterns of the model's keys. They vary together.
  Evidence evidence = Evidence::assumed;
  std::optional<Interval> range;
  bool scale = false;  ///< The range is of a factor on the model's values.
  std::string why;
  std::vector<std::string> fitted_to;  ///< Patterns of the quantities or places it was fitted to. Empty means all.
  std::vector<std::string> models;     ///< Patterns of the models it belongs to. Empty means all that have the key.
  std::optional<Dimension> dimension;  ///< If the range was given with units.

  // Found by reading the models: the first value that a key matches.
  std::optional<double> nominal;
  std::string unit;
  std::string shown;
};

/// One `[[inputs]]` table.
Assumption read_assumption(const Field& table);

/// The first of the model's values that the assumption names, or null. Throws InputError if its range does not fit.
const ReadValue* first_match(const Assumption& assumption, const std::vector<ReadValue>& values);

/// The points of a sweep, each as a share from 0 to 1 of every range: each range's two ends with the others left
/// nominal (absent), then the corners, then `seeded` points of a Latin hypercube. Beyond three ranges the corners
/// are the lowest and the highest only. The same arguments always give the same points.
std::vector<std::vector<std::optional<double>>> sweep_points(size_t ranges, int seeded);

std::vector<Override> overrides_at(const std::vector<const Assumption*>& swept,
                                   const std::vector<std::optional<double>>& point);

}  // namespace kiso
