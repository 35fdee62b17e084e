#pragma once

// Analysing one design: quickly for the search, and then as a check of the design would.

#include "kiso/sizing.hpp"
#include "limit_states/usage.hpp"

namespace kiso {

/// What a design is held to.
struct Standard {
  const Requirements& requirements;
  double margin = 0;
};

/// Which of a dossier's cross-checks are run, where they could change the verdict.
enum class CrossChecks { none, by_fem, all };

struct Judged {
  Usage usage;
  BuildingRuns runs;  ///< Empty without a solution.
  Message failure;    ///< Why there is none.
  std::optional<double>
      fem_settlement;  ///< The largest under the permanent loads, if finite elements have solved it.
};

/// A design that is too large for the finite elements throws MeshTooLarge.
Judged judge(const Building& building, Standard standard, const BuildingOptions& options);

/// Adds the worst of the cross-checks to the usage of a design that has been judged under `options`.
void cross_check(Judged& judged, const Building& building, Standard standard, const BuildingOptions& options,
                 CrossChecks checks);

/// `quick`, changed as `confirmed` differs from the `quick_then` of another design.
Usage corrected(Usage quick, const Usage& quick_then, const Usage& confirmed);

}  // namespace kiso
