#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace kiso {

/// Words for people, kept as the pattern that they were made from and the parts that fill it. So they can be shown
/// in another language, which changes the patterns and never a number or a user's own text.
class Message {
 public:
  /// The pattern to use in place of an English one.
  using Translator = std::function<std::string_view(const std::string& pattern)>;

  Message() = default;
  /// Each `{}` of the pattern takes the next part, and `{2}` the third. Without a pattern the parts follow one
  /// another.
  Message(std::string pattern, std::vector<Message> parts) : words_(std::move(pattern)), parts_(std::move(parts)) {}
  /// Text that stays as it is in every language.
  static Message verbatim(std::string text);

  /// In English, unless a translator is given.
  std::string text(const Translator& translate = {}) const;
  bool is_verbatim() const { return verbatim_; }
  /// The text itself, if it is verbatim.
  const std::string& pattern() const { return words_; }
  const std::vector<Message>& parts() const { return parts_; }
  bool empty() const { return words_.empty() && parts_.empty(); }
  bool operator==(const Message& other) const;

 private:
  std::string words_;
  std::vector<Message> parts_;
  bool verbatim_ = false;
};

}  // namespace kiso
