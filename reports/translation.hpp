#pragma once

// Japanese for messages. Results, files and the library stay in English, so that programs can rely on them, and a
// message is translated only where it is shown: its pattern is looked up in the gettext catalogue, and so are those
// of its parts.

#include "kiso/message.hpp"

namespace kiso {

/// A pattern that the catalogue lacks stays as it is.
std::string_view into_japanese(const std::string& pattern);

/// That, if LANGUAGE, LC_ALL, LC_MESSAGES or LANG asks for Japanese, in gettext's order; and otherwise none.
const Message::Translator& terminal_language();

}  // namespace kiso
