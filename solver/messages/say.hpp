#pragma once

// Making messages. xgettext finds the pattern of each `say`, so it must be a literal. docs/architecture.md has the
// rules.

#include <fmt/core.h>

#include <type_traits>

#include "kiso/errors.hpp"

namespace kiso {

/// A part of a pattern is checked as what it will be shown as.
template <class Part>
using ShownAs = std::conditional_t<std::is_same_v<Part, Message>, std::string_view, Part>;
template <class... Parts>
using PatternOf = fmt::format_string<ShownAs<Parts>...>;

inline Message verbatim(std::string_view text) { return Message::verbatim(std::string(text)); }

/// The field of a pattern that takes a part, as a format of its own: "{:.3g}".
std::string field_of(std::string_view pattern, size_t part);

/// A message from a pattern of fmt's. A part that is a Message is translated with it. Numbers and strings are not.
template <class... Parts>
Message say(PatternOf<Parts...> pattern, const Parts&... parts) {
  static_assert(!(std::is_convertible_v<Parts, const char*> || ...), "a literal part needs say() or verbatim()");
  const fmt::string_view view = pattern;
  std::string words(view.data(), view.size());
  std::vector<Message> filled;
  filled.reserve(sizeof...(Parts));
  [[maybe_unused]] const auto add = [&]<class Part>(const Part& part) {
    if constexpr (std::is_same_v<Part, Message>) {
      filled.push_back(part);
    } else if constexpr (std::is_arithmetic_v<Part>) {
      filled.push_back(Message::verbatim(fmt::format(fmt::runtime(field_of(words, filled.size())), part)));
    } else {
      filled.push_back(verbatim(part));
    }
  };
  (add(parts), ...);
  return {std::move(words), std::move(filled)};
}

/// One after the other.
Message operator+(Message first, const Message& second);
Message& operator+=(Message& first, const Message& second);
/// Those that are not empty, with commas or another mark between them.
Message listed(const std::vector<Message>& items, const Message& between = say(", "));
/// A message with a full stop, and the message without it again. Any other message is a clause already.
Message sentence(const Message& clause);
Message as_clause(const Message& message);
/// The English of each.
std::vector<std::string> texts_of(const std::vector<Message>& messages);
/// The pattern with its fields as {0}, {1} and so on.
std::string numbered_pattern(const Message& message);

/// Words of the program's own that come from its data, such as a reference case's finding. The catalogue lists
/// these.
Message catalogued(std::string_view words);
/// The same for a key, as "pile compression".
Message spoken(std::string_view key);
/// Six characters that stand for a message's English, in an id. Without `figures` they stand for its pattern alone.
std::string digest_of(const Message& message, bool figures = true);

/// For people: this many significant digits, and an exponent only for the very large and small.
std::string rounded(double value, int digits = 4);
/// "at x = 3 m, y = 6 m"
Message at_place(double x, double y);

/// Tells the listeners of FemOptions or DesignOptions.
template <class Options>
void report_progress(const Options& options, const Message& message) {
  if (options.progress) options.progress(message.text());
  if (options.progress_messages) options.progress_messages(message);
}

/// Does the work. An InputError or NoSolution from it is thrown again as its own kind, with its message reworded.
void with_context(const std::function<void()>& work, const std::function<Message(const Message&)>& reword);

}  // namespace kiso
