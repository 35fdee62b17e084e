#pragma once

#include <fmt/core.h>

#include "io/encoding.hpp"
#include "messages/say.hpp"
#include "reports/translation.hpp"

namespace kiso {

/// In the language of the locale. Output for programs goes through fmt::print.
inline std::string for_terminal(const Message& message) { return printable(message.text(terminal_language())); }

/// Prints a line for people.
inline void tell(const Message& line) { fmt::print("{}\n", for_terminal(line)); }

inline void complain(const Message& message) { fmt::print(stderr, "kiso: {}\n", for_terminal(message)); }

}  // namespace kiso
