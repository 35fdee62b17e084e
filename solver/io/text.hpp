#pragma once

// Small operations on UTF-8 text.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "messages/say.hpp"

namespace kiso {

using Names = std::vector<std::string_view>;

/// Without ASCII, no-break and ideographic spaces at either end.
std::string_view trim(std::string_view text);
std::string lower(std::string_view text);
std::string replace_all(std::string_view text, std::string_view from, std::string_view to);
std::string join(const Names& names, std::string_view between = ", ");
/// Full-width letters and digits, superscripts, unit ligatures and odd spaces and minus signs, as plain ASCII.
std::string narrow(std::string_view text);
/// In double quotes, on one line, and cut short if long: for quoting a user's text in a message.
std::string excerpt(std::string_view text);
/// The same for a name that may be the program's own, and is then left whole.
Message quoted(const Message& name);

/// The message with a text replaced in all its verbatim parts.
Message replace_in(const Message& message, std::string_view from, std::string_view to);

/// The name that `word` is most likely a misspelling of, if one is close.
std::optional<std::string_view> nearest(std::string_view word, const Names& names);
/// `Did you mean "x"?`, or else the list of names.
Message suggest(std::string_view word, const Names& names);

/// `*` stands for any run of characters and `?` for one. Brackets are literal, since names hold them.
bool glob_match(std::string_view pattern, std::string_view text);

struct LeadingNumber {
  double value = 0;
  std::string_view rest;  ///< Trimmed.
};
/// The finite number that the text starts with.
std::optional<LeadingNumber> leading_number(std::string_view text);

}  // namespace kiso
