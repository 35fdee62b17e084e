#pragma once

// A judged run: everything that a report shows.

#include "validation/cases/assumption.hpp"
#include "validation/cases/build_info.hpp"
#include "validation/cases/errata.hpp"
#include "validation/cases/suite.hpp"
#include "validation/run/fingerprint.hpp"
#include "validation/run/plot.hpp"

namespace kiso {

struct ModelRecord {
  std::string name;
  std::string analysis;
  std::string method;
  std::string text;  ///< The content of its file.
  std::vector<std::string> warnings;
  std::map<std::string, double> range_of_application;  ///< As Results::range_of_application.
  std::vector<Fingerprint> fingerprints;               ///< For the baseline alone: not in results.json.
};

struct CaseResult {
  std::string id;
  std::string title;
  std::string source;
  std::string about;
  std::string building;
  bool shipped = false;
  Message problem;  ///< Why the case could not be read, if it could not.
  std::vector<Assumption> inputs;
  std::vector<ModelRecord> models;
  std::vector<Check> checks;
  Figures figures;
  std::optional<TestSet> test_set;
};

/// A value in the baseline that the run no longer checks.
struct Vanished {
  std::string case_id;
  std::string quantity;
  std::string where;
};

/// A result that has moved from the baseline, in a model whose checks do not show it.
struct Moved {
  std::string case_id;
  std::string model;
  std::string quantity;
  Message change;

  Message described() const { return verbatim(quantity + " (" + model + "): ") + change; }
};

struct Run {
  BuildInfo build;
  Shard shard;
  std::string solver;  ///< The command or the table that was judged, if not kiso.
  std::vector<CaseResult> cases;
  std::vector<std::string> left_out;  ///< By a quick run.
  std::vector<Erratum> errata;
  std::map<std::string, std::string> sources;
  std::vector<SourceLocation> locations;
  bool whole = false;  ///< As Suite::whole.
  bool has_baseline = false;
  std::vector<Vanished> vanished;
  std::vector<Moved> moved;
  size_t unpinned = 0;  ///< Computed values that the baseline does not hold yet.
  bool strict = false;  ///< Then the run passes only if the baseline holds all of it.

  template <class Predicate>
  size_t count(Predicate holds) const {
    size_t total = 0;
    for (const CaseResult& c : cases) {
      for (const Check& check : c.checks) total += std::invoke(holds, check) ? 1 : 0;
    }
    return total;
  }
  size_t count(Verdict verdict) const {
    return count([&](const Check& check) { return check.verdict == verdict; });
  }
  /// The different findings that the unexplained deviations hang on.
  size_t open_questions() const {
    std::set<std::string_view> questions;
    for (const CaseResult& c : cases) {
      for (const Check& check : c.checks) {
        if (check.unexplained() && !check.in_series) questions.insert(check.question());
      }
    }
    return questions.size();
  }
  bool too_loose() const { return strict && unpinned > 0; }
  bool passed() const {
    return vanished.empty() && moved.empty() && !too_loose() && count(&Check::fails_the_run) == 0;
  }
};

/// results.json, as docs/cases.md gives it.
Json to_json(const Run& run);
/// Throws InputError if the file is not that, or is from a newer kiso.
Run read_run(const fs::path& path);

}  // namespace kiso
