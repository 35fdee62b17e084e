#pragma once

// Predicting load tests, and fitting the ground's stiffness and the piles' resistance to them.

#include "model/readers/load_test_reader.hpp"
#include "model/results/results.hpp"

namespace kiso {

struct Calibration {
  double stiffness = 1;   ///< A factor on every layer's modulus.
  double resistance = 1;  ///< A factor on the limits of every shaft and tip.
  double misfit = 0;      ///< The root mean square of ln(computed / measured) that is left.

  void apply(Ground& ground, std::vector<Pile>& piles) const;
};

/// With the shortening of the test's free length.
LoadCurve predict(const Ground& ground, const LoadTest& test, const std::vector<double>& loads,
                  const RaftOptions& options = {}, const Calibration& calibration = {});

/// Least squares on the logarithms of the settlements, by the layered method. Throws NoSolution if no plausible
/// factors fit.
Calibration calibrate(const Ground& ground, const std::vector<LoadTest>& tests);

/// The predicted curve, evenly in load up to the test's largest or to just under the pile's capacity.
std::vector<Point> predicted_curve(const Ground& ground, const LoadTest& test, const RaftOptions& options = {},
                                   const Calibration& calibration = {});

void add_calibration(Results& results, const Calibration& calibration, const std::vector<LoadTest>& tests);
Glossary calibration_glossary();

}  // namespace kiso
