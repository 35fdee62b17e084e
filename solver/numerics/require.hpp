#pragma once

#include <cmath>

#include "messages/say.hpp"

namespace kiso {

/// Throws InputError unless `condition` holds. Write the condition so that NaN makes it false.
template <class... Parts>
void require(bool condition, PatternOf<Parts...> pattern, const Parts&... parts) {
  if (!condition) throw InputError(say<Parts...>(pattern, parts...));
}

inline bool positive(double value) { return value > 0 && std::isfinite(value); }
inline bool non_negative(double value) { return value >= 0 && std::isfinite(value); }

}  // namespace kiso
