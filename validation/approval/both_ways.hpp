#pragma once

// Whether a warning about the ground could change the verdict. docs/approval.md has the rules.

#include "validation/approval/further_solves.hpp"

namespace kiso {

/// A warning, after the design has been solved with its doubt taken the other way.
struct TriedDoubt {
  Message warning;
  Message taken;    ///< As "as clay".
  Message finding;  ///< What goes wrong then. Empty if nothing does.
};

/// Tries each of these warnings of `file` that has other readings. `written` are its results as it is written.
std::vector<TriedDoubt> try_both_ways(const fs::path& model, const ModelFile& file, const SolveOptions& options,
                                      const std::vector<Caution>& warnings, const Results& written,
                                      const std::vector<JudgedLimit>& limits, const RunOptions& running);

}  // namespace kiso
