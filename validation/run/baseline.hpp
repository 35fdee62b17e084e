#pragma once

// The regression baseline: kiso's own earlier results, which catch drift inside a wide tolerance.

#include "validation/cases/suite.hpp"
#include "validation/run/run.hpp"

namespace kiso {

struct Baseline {
  struct Key {
    std::string case_id, model, quantity, where, kind;
    auto operator<=>(const Key&) const = default;
  };
  struct Pin {
    double value = 0;
    std::string unit;
    std::optional<Interval> envelope;  ///< These two are of the sweep of its assumed inputs.
    int unsolved_samples = 0;
  };
  std::map<Key, Pin> pins;
  std::map<std::pair<std::string, std::string>, std::vector<Fingerprint>> fingerprints;  ///< By case and model.
  bool shipped = false;  ///< Then it speaks only of the shipped cases.
};

fs::path shipped_baseline();
Baseline read_baseline(const fs::path& path);
std::string to_text(const Baseline& baseline);

/// Marks the checks that have moved, and lists those that have vanished and the other results that have moved.
/// Verdicts stay as they are.
void compare(Run& run, const Suite& suite, const Baseline& baseline);

/// Gives a check the sweep that is pinned with its value. False if none is, or if the value has moved.
bool recall_sweep(const Baseline& baseline, const CaseResult& c, Check& check);

/// The pinned checks that are not among the suite's, found without running it.
std::vector<Baseline::Key> missing_from(const Suite& suite, const Baseline& baseline);

/// Pins the run's values and drops the vanished ones, returning a line for each change. A check that fails keeps
/// its old pin, as do the other results of its model, and whatever has not moved.
std::vector<Message> update(Baseline& baseline, const Run& run, const Suite& suite);

}  // namespace kiso
