#pragma once

// What the reference cases say, in this very build, for the method that a design uses.

#include "model/results/results.hpp"
#include "validation/run/runner.hpp"

namespace kiso {

/// Runs the shipped cases that bear on these results' analysis and method. Gives a dossier's `evidence`: whether
/// it `holds`, its `cases`, `statistics`, `deviations` and `failures`, and the `range` that the cases cover.
Json evidence_for(const Results& design, const RunOptions& options);

}  // namespace kiso
