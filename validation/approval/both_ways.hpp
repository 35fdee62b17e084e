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

/// What the cross-checks and the ranges find wrong with the model that these options hold. Empty if nothing.
using FurtherFinding = std::function<Message(const SolveOptions&)>;

/// The design as it is written.
struct WrittenDesign {
  const Results& results;
  const std::vector<JudgedLimit>& limits;
  FurtherFinding further;
  /// Its ranges, or an approximate method, may take a result past its limit from anywhere.
  bool may_stray_far = false;
};

/// Tries each of these warnings of `file` that has other readings.
std::vector<TriedDoubt> try_both_ways(const fs::path& model, const ModelFile& file, const SolveOptions& options,
                                      const std::vector<Caution>& warnings, const WrittenDesign& written,
                                      const RunOptions& running);

}  // namespace kiso
