#pragma once

#include "validation/run/run.hpp"

namespace kiso {

/// How one method does on one quantity, against other programs or against measurements.
struct Statistic {
  Kind kind = Kind::measured;
  std::string method;
  std::string quantity;
  size_t count = 0;
  size_t buildings = 0;           ///< Independent ones. A case that names none counts as one if it is measured.
  double bias = 1;                ///< Geometric mean of computed over reference.
  std::optional<double> scatter;  ///< Standard deviation of the logarithm of that ratio. Needs two values.
  std::string unsafe;             ///< "low", "high" or "either": which bias is on the unsafe side.
  std::string unit;
  std::vector<double> reference, computed;  ///< In `unit`.
};

/// Over the numerical and the measured checks that count: no calibration, and no pair of opposite signs.
std::vector<Statistic> statistics(const Run& run);

/// Computed against reference, one plot for each kind and quantity, with a curve for each method.
std::vector<Plot> parity_plots(const std::vector<Statistic>& all);

}  // namespace kiso
