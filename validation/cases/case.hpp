#pragma once

// A reference case as its folder gives it. docs/cases.md is the format.

#include "model/analyses/task.hpp"
#include "validation/cases/assumption.hpp"
#include "validation/cases/errata.hpp"
#include "validation/cases/test_set.hpp"

namespace kiso {

/// A plot that the case asks for, in place of those that its analyses suggest.
struct PlotRequest {
  Chart chart;
  std::vector<std::string> models;  ///< Empty means all.
};

/// One of the case's model files, with changes: a row of its table of tests, or the proof of a deviation's cause.
struct ChangedModel {
  std::string file;  ///< Empty in a proof means the model of the check.
  std::vector<Node> changes;
  std::vector<Override> overrides;
  std::string quantity;  ///< In a proof: what to compare, if not the check's own quantity.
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
  Message problem;              ///< Why the case cannot be read, if it cannot.

  std::map<std::string, ChangedModel> tests;   ///< By the name that their checks have as `model`.
  std::map<std::string, ChangedModel> proofs;  ///< By Check::proof_name.
  std::optional<TestSet> test_set;             ///< With the recorded figures, if it has any.

  fs::path file_of(const std::string& model) const;
  SolveOptions options_for(const std::string& model) const;

  /// That one solve may take.
  double seconds() const { return timeout.value_or(heavy ? 900 : 60); }

  /// Those that a check or a plot needs, each once, in order.
  std::vector<std::string> models() const;
};

/// Fills in a case from its folder. A fault in its files becomes its `problem`. `data` is the folder of the tables
/// that are not shipped, and may be empty.
void read_case(Case& c, const std::vector<Erratum>& errata, const fs::path& data = {});

}  // namespace kiso
