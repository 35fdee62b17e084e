#pragma once

// Evidence that is kept between dossiers.

#include "validation/run/baseline.hpp"
#include "validation/run/runner.hpp"

namespace kiso {

/// The suite's run against `baseline`, which is the shipped one. A case that has held before, under this very
/// program and these very shipped cases, is taken from the user's cache. One that is missing or damaged there is
/// run again.
Run run_or_recall(const Suite& suite, const Baseline& baseline, const RunOptions& options);

/// Keeps a shipped case that has been run whole, and compared with the baseline, for the dossiers of a program of
/// this build.
void keep_whole_case(const fs::path& program, const CaseResult& result);

}  // namespace kiso
