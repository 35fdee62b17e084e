#pragma once

#include <string>
#include <string_view>

namespace kiso {

/// The same TOML document in ASCII alone, line for line: toml++ 3.3 has undefined behaviour when it tests some
/// other characters for white space. Full-width and no-break spaces between values become plain ones. Throws
/// InputError, naming `file`, for any other such character outside quotes. The text must be valid UTF-8.
std::string ascii_toml(std::string_view text, const std::string& file);

}  // namespace kiso
