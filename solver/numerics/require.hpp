#pragma once

#include <fmt/core.h>

#include <cmath>
#include <utility>

#include "kiso/errors.hpp"

namespace kiso {

/// Throws InputError unless `condition` holds. Write the condition so that NaN makes it false.
template <class... Args>
void require(bool condition, fmt::format_string<Args...> message, Args&&... args) {
  if (!condition) throw InputError(fmt::format(message, std::forward<Args>(args)...));
}

inline bool positive(double value) { return value > 0 && std::isfinite(value); }
inline bool non_negative(double value) { return value >= 0 && std::isfinite(value); }

}  // namespace kiso
