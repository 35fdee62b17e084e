#pragma once

// The verdict of a design, and its reasons. docs/approval.md gives the rules.

#include "model/results/results.hpp"

namespace kiso {

/// Adds `reasons`, `approval` and `verdict` to a review that has its `evidence`.
void add_verdict(Json& dossier);

}  // namespace kiso
