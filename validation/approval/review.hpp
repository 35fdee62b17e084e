#pragma once

// Every number of a dossier that follows from the design alone.

#include "model/model.hpp"
#include "validation/run/runner.hpp"

namespace kiso {

/// The results object with `project`, `inputs`, `limits`, `cross_checks` and `sweep`, as docs/approval.md gives
/// them. An optimised design is also written to `design`, as a raft model. Throws InputError or NoSolution.
Json review(const fs::path& model, const SolveOptions& options, const fs::path& design, const RunOptions& running);

}  // namespace kiso
