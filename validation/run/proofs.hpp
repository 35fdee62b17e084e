#pragma once

#include "validation/run/runner.hpp"

namespace kiso {

/// Runs the proof of each deviation that names one. A deviation whose proof stays outside tolerance fails.
void run_proofs(Run& run, const Suite& suite, const RunOptions& options);

}  // namespace kiso
