#pragma once

// How far a predicted settlement may be off, from the measured accuracy in accuracy.toml.

#include "model/model.hpp"

namespace kiso {

/// The dossier's `settlement_range`, as docs/approval.md gives it. Null if the results predict no settlement.
Json settlement_range(const ModelFile& file, const Results& results);

}  // namespace kiso
