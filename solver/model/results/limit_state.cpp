#include "model/results/limit_state.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace kiso {

std::optional<double> LimitState::utilisation() const {
  /// A resistance counts as at least this share of the demand.
  constexpr double least_share = 1e-6;
  if (!demand || !resistance) return std::nullopt;
  return *demand > 0 ? *demand / std::max(*resistance, least_share * *demand) : 0;
}

Message LimitState::figures() const {
  const auto shown = [&](double value) {
    return unit == "m" ? rounded(1000 * value) + " mm" : rounded(value) + (unit == "-" ? "" : " " + unit);
  };
  const Message first = demand && resistance ? say("{} against {}", shown(*demand), shown(*resistance))
                        : working.empty()    ? Message()
                                             : as_clause(working[0]);
  return listed({first, where, load_case.empty() ? Message() : say("under {}", load_case)});
}

}  // namespace kiso
