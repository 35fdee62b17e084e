#pragma once

// A reference case as its folder gives it. docs/cases.md is the format.

#include "model/results/results.hpp"
#include "validation/cases/assumption.hpp"
#include "validation/cases/errata.hpp"

namespace kiso {

/// A plot that the case asks for, in place of those that its analyses suggest.
struct PlotRequest {
  Chart chart;
  std::vector<std::string> models;  ///< Empty means all.
};

struct Case {
  std::string id;
  fs::path folder;
  bool shipped = false;
  std::string title;
  std::string source;
  std::string about;
  std::string building;  ///< Cases of one building are not independent evidence.
  bool heavy = false;    ///< Left out of a quick run.
  bool partial = false;  ///< Some of its models were left out, so an input may name nothing.
  std::optional<double> timeout;
  int samples = 8;
  std::vector<Assumption> inputs;
  std::vector<Check> checks;
  std::vector<PlotRequest> plots;
  std::vector<Erratum> errata;  ///< Those that its checks cite.
  std::string problem;          ///< Why the case cannot be read, if it cannot.

  /// That one solve may take.
  double seconds() const { return timeout.value_or(heavy ? 900 : 60); }

  /// Those that a check or a plot needs, each once, in order.
  std::vector<std::string> models() const;
};

/// Fills in a case from its folder. A fault in its files becomes its `problem`.
void read_case(Case& c, const std::vector<Erratum>& errata);

}  // namespace kiso
