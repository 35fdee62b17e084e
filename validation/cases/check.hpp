#pragma once

// One reference value and what became of it. docs/evidence.md gives the rules.

#include <array>
#include <cmath>
#include <optional>
#include <string>

#include "io/text.hpp"

namespace kiso {

enum class Kind { exact, printed, numerical, measured };
/// From the strongest to the weakest.
enum class Evidence { printed, derived, fitted, assumed };
enum class Verdict { pass, inconclusive, erratum, deviation, calibration, recorded, fail, error };
/// Where a result must lie from the expected value, if that is a bound.
enum class Side { below, at_least, at_most };

inline const Names kind_names{"exact", "printed", "numerical", "measured"};
inline const Names evidence_names{"printed", "derived", "fitted", "assumed"};
inline const Names verdict_names{"pass",        "inconclusive", "erratum", "deviation",
                                 "calibration", "recorded",     "fail",    "error"};

inline const Names& names_for(Kind /*tag*/) { return kind_names; }
inline const Names& names_for(Evidence /*tag*/) { return evidence_names; }
inline const Names& names_for(Verdict /*tag*/) { return verdict_names; }
inline const Names& names_for(Side /*tag*/) {
  static const Names names{"below", "at_least", "at_most"};
  return names;
}
template <class Enum>
std::string_view name_of(Enum value) {
  return names_for(value)[static_cast<size_t>(value)];
}

using Interval = std::array<double, 2>;

/// Numbers are in `unit`.
struct Check {
  // What expected.csv says.
  std::string model;
  std::string quantity;
  std::string where;
  std::string typed;  ///< The expected value with its digits as typed.
  std::optional<double> expected;
  std::string unit;
  Kind kind = Kind::printed;
  double tolerance = 0;
  std::string reason;   ///< For a tolerance that the row states.
  std::string finding;  ///< What is known of a deviation's cause.
  std::string erratum;  ///< The id of its entry in the errata.
  std::optional<double> corrected;
  double corrected_tolerance = 0;
  std::string recorded;  ///< Why no calculation applies.
  std::string note;
  std::string proof_name;   ///< Its entry in the case's [proofs].
  std::string proof;        ///< The change, or the line of arithmetic, that is to show a deviation's cause.
  std::string echo;         ///< Why it is no evidence: it repeats an input, or follows from a calibration.
  bool in_series = false;   ///< It is one of a table of tests, which is judged as a whole.
  double most_scatter = 0;  ///< Of that table, in the check of its bias.
  bool bare_zero = false;   ///< It expects 0 and states no tolerance.
  std::optional<Side> side;
  bool raises_alarm = false;  ///< On the wrong side of its bound it is a false alarm, and not a miss.
  std::string follows;        ///< The finding of the unexplained deviation that this one follows from.

  // What the run found.
  std::string method;
  Evidence evidence = Evidence::printed;
  bool calibrates = false;  ///< An input was fitted to it.
  std::optional<double> computed;
  std::optional<double> kiso;        ///< kiso's own result, where `computed` is another solver's.
  std::optional<Interval> envelope;  ///< Over the assumed inputs, with the nominal result.
  int unsolved_samples = 0;          ///< Points of the sweep at which the model has no solution.
  std::optional<double> proved;      ///< What its proof gives.
  double seconds = 0;                ///< Its share of the time that its model's solves took.
  Verdict verdict = Verdict::error;
  Message message;               ///< Why it is an error or a failure.
  std::optional<double> pinned;  ///< The baseline's value, if the computed one has moved from it.

  bool failed() const { return verdict == Verdict::fail || verdict == Verdict::error; }
  bool fails_the_run() const { return failed() || pinned.has_value(); }
  bool shown() const { return verdict == Verdict::deviation && proved; }
  bool unexplained() const { return verdict == Verdict::deviation && !proved; }
  /// A tie is within, also when binary rounding has moved it a hair. NaN never is.
  static bool within(double value, double reference, double allowed) {
    return std::abs(value - reference) <= allowed * (1 + 1e-9) + 4e-16 * std::abs(reference);
  }
  bool agrees() const {
    if (!computed || !expected) return false;
    if (!side) return within(*computed, *expected, tolerance);
    return side == Side::below      ? *computed < *expected
           : side == Side::at_least ? *computed >= *expected
                                    : *computed <= *expected;
  }
  /// The open question that an unexplained deviation hangs on.
  const std::string& question() const { return follows.empty() ? finding : follows; }
  /// It is inconclusive, and outside tolerance at the nominal inputs.
  bool misses() const { return verdict == Verdict::inconclusive && !agrees(); }
  /// A deviation's finding, led by whether its cause is shown.
  Message explanation() const {
    if (proved) return say("Shown. {}", catalogued(finding));
    return lower(finding).starts_with("unexplained") ? catalogued(finding)
                                                     : say("Unexplained. {}", catalogued(finding));
  }
};

}  // namespace kiso
