#pragma once

// Inputs that can be, but are far likelier to be a slip of unit.

#include "io/field.hpp"

namespace kiso {

/// The sizes that an input usually has, in m, kN and kPa. Zero is never questioned. For a span such as `x = [0,
/// 24]`, the key is "raft.x" and the range is of its length.
struct Plausible {
  std::string_view key;  ///< A pattern of keys without their indices.
  double low = 0;
  double high = 0;
};
using PlausibleRanges = std::vector<Plausible>;

/// The ranges of the keys that the shared readers take: the ground, loads, rafts, piles, the mesh and the usual
/// limits.
const PlausibleRanges& shared_ranges();

/// A sentence that names the likely slip, if the value is outside the range.
std::optional<Message> question(double value, Unit unit, const Plausible& range);

/// Warns once for each key that has been read with an implausible value. The first range that names a key holds.
void question_inputs(Reading& reading, const PlausibleRanges& own);

}  // namespace kiso
