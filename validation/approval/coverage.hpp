#pragma once

#include "validation/approval/verdict.hpp"

namespace kiso {

/// For a measure in which the design lies outside the reference cases: a note where that cannot change the verdict,
/// and otherwise an open point. docs/approval.md has the rules.
Reason outside_the_cases(const CoveredMeasure& one, const Review& review, const DesignEvidence& evidence);

}  // namespace kiso
