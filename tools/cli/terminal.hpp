#pragma once

#include <fmt/core.h>

#include "reports/translation.hpp"

namespace kiso {

/// Prints for people, in the language of the locale. Output for programs goes through fmt::print.
template <class... Values>
void tell(fmt::format_string<Values...> pattern, Values&&... values) {
  fmt::print("{}", for_terminal(fmt::format(pattern, std::forward<Values>(values)...)));
}

inline void complain(std::string_view message) { fmt::print(stderr, "kiso: {}\n", for_terminal(message)); }

}  // namespace kiso
