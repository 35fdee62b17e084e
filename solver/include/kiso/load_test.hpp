#pragma once

// Predicting static load tests, and fitting the ground's stiffness and the piles' resistance to them.

#include "kiso/raft.hpp"

namespace kiso {

struct LoadTest {
  std::string name;
  Pile pile;
  double free_length = 0;  ///< What stands above the ground, and only shortens.
  /// Settlement against load on first loading, from the origin. Empty if nothing was measured.
  std::vector<Point> readings;
  double largest_load = 0;
  double last_settlement = 0;  ///< The largest of any reading, also after the largest load.

  /// Predictions are judged at half of the largest load, which stands for a working load.
  double working_load() const { return largest_load / 2; }
  double measured_at(double load) const;
  /// Whether the pile settled a tenth of its diameter, or twice as much in the end as under 90 % of the largest
  /// load.
  bool failed() const;
};

struct Calibration {
  double stiffness = 1;   ///< A factor on every layer's modulus.
  double resistance = 1;  ///< A factor on the limits of every shaft and tip.
  double misfit = 0;      ///< The root mean square of ln(computed / measured) that is left.

  void apply(Ground& ground) const;
  void apply(std::vector<Pile>& piles) const;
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

}  // namespace kiso
