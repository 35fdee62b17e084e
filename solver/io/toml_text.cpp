#include "io/toml_text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "kiso/errors.hpp"
#include "messages/say.hpp"

namespace kiso {
namespace {

class Rewriter {
 public:
  Rewriter(std::string_view text, const std::string& file) : rest_(text), file_(file) {}

  std::string document() {
    while (!rest_.empty()) {
      if (rest_[0] == '#') {
        rest_.remove_prefix(std::min(rest_.find('\n'), rest_.size()));
      } else if (rest_[0] == '"' || rest_[0] == '\'') {
        string(rest_[0]);
      } else {
        plain();
      }
    }
    return out_;
  }

 private:
  unsigned next() {
    const auto lead = static_cast<unsigned char>(rest_[0]);
    const size_t size = std::clamp<size_t>(std::countl_one(lead), 1, rest_.size());
    unsigned code = size == 1 ? lead : lead & (0x7FU >> size);
    for (size_t i = 1; i < size; ++i) code = code << 6U | (static_cast<unsigned char>(rest_[i]) & 0x3FU);
    rest_.remove_prefix(size);
    return code;
  }

  void plain() {
    const std::string_view before = rest_;
    const unsigned code = next();
    if (code >= 0x80 && code != 0xA0 && code != 0x3000) {
      throw InputError(say(
          "{}:{}: not valid TOML: \"{}\" cannot stand here. Type keys, numbers and quotation marks in plain ASCII, "
          "and put text in quotes.",
          file_, 1 + std::count(out_.begin(), out_.end(), '\n'), before.substr(0, before.size() - rest_.size())));
    }
    // toml++ bounds the nesting of values but not of dotted keys, which it follows by recursion.
    if (code == '\n' || code == ',' || code == '=') dots_ = 0;
    if (code == '.' && ++dots_ > 500)
      throw InputError(say("{}: a key has more than 500 parts. Check that it is the right file.", file_));
    out_ += code < 0x80 ? static_cast<char>(code) : ' ';
  }

  /// Any kind of string becomes a basic one, which has escapes.
  void string(char quote) {
    const size_t marks = rest_.starts_with(std::string(3, quote)) ? 3 : 1;
    rest_.remove_prefix(marks);
    out_.append(marks, '"');
    while (!rest_.empty() && (marks == 3 || rest_[0] != '\n')) {
      const size_t run = std::min(rest_.substr(0, 6).find_first_not_of(quote), std::min<size_t>(rest_.size(), 6));
      if (run >= marks && (marks == 1 || run == 3)) {
        rest_.remove_prefix(marks);
        out_.append(marks, '"');
        return;
      }
      const unsigned code = next();
      if (code == '\\' && quote == '"') {
        out_ += '\\';
        if (!rest_.empty()) plain();
      } else if (code >= 0x80 || code == '\\' || code == '"') {
        out_ += fmt::format("\\U{:08X}", code);
      } else {
        out_ += static_cast<char>(code);
      }
    }
  }

  std::string_view rest_;
  const std::string& file_;
  std::string out_;
  int dots_ = 0;
};

}  // namespace

std::string ascii_toml(std::string_view text, const std::string& file) { return Rewriter(text, file).document(); }

}  // namespace kiso
