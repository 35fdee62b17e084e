#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace kiso {

/// The bytes as UTF-8, if they are valid in the named iconv encoding.
std::optional<std::string> decode_as(std::string_view bytes, const char* encoding);

/// What the bytes may say, as UTF-8 without a byte-order mark, likeliest first. Unicode has one reading; a legacy
/// file may have two, CP932 and Windows-1252. Throws InputError, naming `file`, if they are not text.
std::vector<std::string> readings(std::string_view bytes, const std::string& file);

/// With every byte that is not valid UTF-8, and every control character but tab and newline, replaced by U+FFFD.
std::string printable(std::string_view bytes);

}  // namespace kiso
