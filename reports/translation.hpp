#pragma once

// Japanese for finished English messages. Results, files and the library stay in English, so that programs can rely
// on them, and a message is translated only where it is shown. It is matched against the patterns of the gettext
// catalogue, and what fills a pattern is translated in turn.

#include <string>
#include <string_view>

namespace kiso {

/// What the catalogue does not know stays as it is.
std::string in_japanese(std::string_view message);

/// Whether LANGUAGE, LC_ALL, LC_MESSAGES or LANG asks for Japanese, in gettext's order.
bool locale_is_japanese();

/// Lines for a terminal, in the language of the locale. In an indented line a single word is a key, and stays.
std::string for_terminal(std::string_view text);

}  // namespace kiso
