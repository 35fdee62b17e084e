#pragma once

#include <set>

#include "model/analyses/analysis.hpp"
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
  std::string series;  ///< The case, if it is a table of tests. Each test then counts as a building.
  /// The 95 % confidence limits, which take each measured building as one observation. They need two.
  std::optional<Interval> bias_limits, scatter_limits;
};

/// Null if the check's model was not solved.
const Analysis* analysis_of(const CaseResult& c, const Check& check);
/// The side that the check's result declares. A formula of two results has none.
Unsafe unsafe_side(const CaseResult& c, const Check& check);
/// Whether it has a result, and is no calibration, no echo, no bound and no summary of other checks.
bool is_evidence(const Check& check);

/// Gathers checks into one statistic. A pair of opposite signs is left out.
class Sample {
 public:
  void add(const CaseResult& c, const Check& check);
  /// Absent if nothing was gathered.
  std::optional<Statistic> summary() const;
  /// The same with each measured site weighing alike, however many values it has.
  std::optional<Statistic> summary_by_site() const;

 private:
  Statistic gathered_;
  std::vector<std::string> buildings_;  ///< For each value that is measured, or is of a named building.
  std::set<Unsafe> sides_;              ///< Those of its checks that have one.
};

/// Over the numerical and the measured checks that count: no calibration, and no pair of opposite signs.
std::vector<Statistic> statistics(const Run& run);

/// The value below which this share of Student's distribution lies.
double student_quantile(double freedom, double share);

/// Computed against reference, one plot for each kind and quantity, with a curve for each method.
std::vector<Plot> parity_plots(const std::vector<Statistic>& all);

}  // namespace kiso
