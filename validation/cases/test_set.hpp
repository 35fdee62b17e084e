#pragma once

// A table of tests as a whole.

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace kiso {

struct Share {
  size_t count = 0, of = 0;

  double percent() const { return of > 0 ? 100.0 * count / of : 0; }
  bool operator==(const Share&) const = default;
};

/// Tests of a value have the bias and the scatter, and tests of a yes or a no the last two.
struct TestFigures {
  size_t count = 0, unsolved = 0;
  std::optional<double> bias, scatter;
  std::optional<Share> misses, false_alarms;
};

struct TestSet {
  std::string subject;  ///< Its row in the report's first table. By default that of its quantity.
  std::string unsafe;   ///< "low" or "high", if a bias has an unsafe side.
  /// Where its files come from, if they are not in the case's folder; and the SHA-256 of each.
  std::string origin;
  std::map<std::string, std::string> checksums;
  std::vector<std::string> columns;
  bool ran = true;         ///< If not, the figures are those that the case records.
  bool same_data = false;  ///< The files that it ran on are those of the recorded figures.
  size_t left_out = 0;     ///< Rows that lack a cell which the case needs.
  TestFigures figures;

  bool has_outside_data() const { return !checksums.empty(); }
};

}  // namespace kiso
