#pragma once

#include "model/analyses/analysis.hpp"

namespace kiso {

/// Lines for people, on where a stored review differs from a fresh one by more than rounding.
struct Differences {
  std::vector<std::string> faults;
  std::vector<std::string> corrected;  ///< One for each result or limit that a later edition has corrected.
};

/// Only the corrections that are newer than the stored review's edition excuse a difference, and none excuses one
/// in an input or in what a limit allows.
Differences differences(const Json& stored, const Json& fresh, const std::vector<Correction>& corrections);

/// Whether a correction since the stored review touches all of its results.
bool is_wholly_corrected(const Json& stored, const std::vector<Correction>& corrections);

}  // namespace kiso
