#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdint>

#include "messages/say.hpp"

namespace kiso {
namespace {

/// Calls `on_text` for the text of a pattern, and `on_field` with the index and the format of each field.
template <class OnText, class OnField>
void scan(std::string_view pattern, const OnText& on_text, const OnField& on_field) {
  size_t next = 0;
  while (!pattern.empty()) {
    const size_t brace = std::min(pattern.find_first_of("{}"), pattern.size());
    on_text(pattern.substr(0, brace));
    pattern.remove_prefix(brace);
    const size_t end = pattern.find('}');
    if (pattern.starts_with("{{") || end == 0 || end == std::string_view::npos) {
      on_text(pattern.substr(0, 1));
      pattern.remove_prefix(std::min<size_t>(2, pattern.size()));
      continue;
    }
    size_t index = next++;
    const char* format = std::from_chars(pattern.data() + 1, pattern.data() + end, index).ptr;
    on_field(index, std::string_view(format, pattern.data() + end));
    pattern.remove_prefix(end + 1);
  }
}

}  // namespace

Message Message::verbatim(std::string text) {
  Message message(std::move(text), {});
  message.verbatim_ = !message.empty();
  return message;
}

std::string Message::text(const Translator& translate) const {
  if (verbatim_) return words_;
  std::string whole;
  if (words_.empty()) {
    for (const Message& part : parts_) whole += part.text(translate);
    return whole;
  }
  scan(
      translate ? translate(words_) : words_, [&](std::string_view text) { whole += text; },
      [&](size_t index, std::string_view) { whole += index < parts_.size() ? parts_[index].text(translate) : ""; });
  return whole;
}

bool Message::operator==(const Message& other) const {
  return verbatim_ == other.verbatim_ && words_ == other.words_ && parts_ == other.parts_;
}

std::string field_of(std::string_view pattern, size_t part) {
  std::string field = "{";
  scan(
      pattern, [](std::string_view) {},
      [&](size_t index, std::string_view format) { field += index == part && field.size() == 1 ? format : ""; });
  return field + "}";
}

std::string numbered_pattern(const Message& message) {
  if (message.is_verbatim()) return message.pattern();
  std::string numbered;
  const auto add_field = [&](size_t index, std::string_view) { numbered += fmt::format("{{{}}}", index); };
  for (size_t i = 0; message.pattern().empty() && i < message.parts().size(); ++i) add_field(i, "");
  scan(
      message.pattern(), [&](std::string_view text) { numbered += text; }, add_field);
  return numbered;
}

Message operator+(Message first, const Message& second) {
  if (first.empty() || second.empty()) return first.empty() ? second : first;
  std::vector<Message> parts = first.pattern().empty() ? first.parts() : std::vector{std::move(first)};
  parts.push_back(second);
  return {"", std::move(parts)};
}

Message& operator+=(Message& first, const Message& second) {
  first = std::move(first) + second;
  return first;
}

Message listed(const std::vector<Message>& items, const Message& between) {
  std::vector<Message> parts;
  for (const Message& item : items) {
    if (item.empty()) continue;
    if (!parts.empty()) parts.push_back(between);
    parts.push_back(item);
  }
  return parts.size() == 1 ? parts[0] : Message("", std::move(parts));
}

Message sentence(const Message& clause) { return clause.empty() ? clause : say("{}.", clause); }

Message as_clause(const Message& message) {
  return message.parts().size() == 1 && message == sentence(message.parts()[0]) ? message.parts()[0] : message;
}

std::vector<std::string> texts_of(const std::vector<Message>& messages) {
  std::vector<std::string> texts;
  texts.reserve(messages.size());
  for (const Message& message : messages) texts.push_back(message.text());
  return texts;
}

std::string rounded(double value, int digits) {
  const double size = std::abs(value);
  if (size == 0) return "0";
  if (size >= std::pow(10.0, digits) - 0.5 && size < 1e9) return fmt::format("{:.0f}", value);
  return fmt::format("{:.{}g}", value, digits);
}

Message catalogued(std::string_view words) {
  std::string pattern;
  for (const char letter : words) pattern.append(letter == '{' || letter == '}' ? 2 : 1, letter);
  return {std::move(pattern), {}};
}

Message spoken(std::string_view key) {
  std::string words(key);
  std::ranges::replace(words, '_', ' ');
  return catalogued(words);
}

// FNV-1a, which is the same on every machine.
std::string digest_of(const Message& message, bool figures) {
  constexpr std::uint32_t offset_basis = 2166136261U, prime = 16777619U;
  std::uint32_t hash = offset_basis;
  const bool has_pattern = !message.is_verbatim() && !message.pattern().empty();
  for (const unsigned char byte : figures || !has_pattern ? message.text() : message.pattern())
    hash = (hash ^ byte) * prime;
  return fmt::format("{:06x}", hash >> 8);
}

Message at_place(double x, double y) {
  const auto to_centimetres = [](double value) { return rounded(std::round(100 * value) / 100, 10); };
  return say("at x = {} m, y = {} m", to_centimetres(x), to_centimetres(y));
}

void with_context(const std::function<void()>& work, const std::function<Message(const Message&)>& reword) {
  try {
    work();
  } catch (const MeshTooLarge& error) {
    throw MeshTooLarge(reword(error.message));
  } catch (const MissingData& error) {
    throw MissingData(reword(error.message));
  } catch (const InputError& error) {
    throw InputError(reword(error.message));
  } catch (const NotConverged& error) {
    throw NotConverged(reword(error.message));
  } catch (const NoSolution& error) {
    throw NoSolution(reword(error.message));
  }
}

}  // namespace kiso
