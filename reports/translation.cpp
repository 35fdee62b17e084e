#include "reports/translation.hpp"

#include <algorithm>
#include <cstring>
#include <map>
#include <optional>
#include <vector>

#include "io/text.hpp"
#include "kiso/errors.hpp"
#include "validation/cases/build_info.hpp"

namespace kiso {
namespace {

/// Longer text is no message of the program's, and the search for its parts would take long.
constexpr size_t longest_message = 1500, longest_by_words = 160;

/// An English pattern as the text around its {0}, {1} and so on.
struct Pattern {
  std::vector<std::string> pieces;
  std::vector<std::string> fields;
  std::string japanese;

  /// What fills each field in this text, if it matches.
  std::optional<std::vector<std::string_view>> match(std::string_view text) const {
    if (!text.starts_with(pieces.front()) || !text.substr(pieces.front().size()).ends_with(pieces.back()))
      return std::nullopt;
    text = text.substr(pieces.front().size(), text.size() - pieces.front().size() - pieces.back().size());
    std::vector<std::string_view> filled;
    for (size_t i = 1; i + 1 < pieces.size(); ++i) {
      // Of two fields side by side, the second is a clause that is added, and starts with a space.
      const size_t at = pieces[i].empty() ? clause_in(text, pieces[i + 1]) : piece_in(text, pieces[i]);
      if (at == std::string_view::npos) return std::nullopt;
      filled.push_back(text.substr(0, at));
      text.remove_prefix(at + pieces[i].size());
    }
    filled.push_back(text);
    return filled;
  }

  /// A decimal point is no full stop.
  static size_t piece_in(std::string_view text, const std::string& piece) {
    const auto cuts_number = [&](size_t at) {
      const size_t next = at + piece.size();
      return piece.ends_with('.') && next < text.size() &&
             std::isdigit(static_cast<unsigned char>(text[next])) != 0;
    };
    size_t at = text.find(piece);
    while (at != std::string_view::npos && cuts_number(at)) at = text.find(piece, at + 1);
    return at;
  }

  static size_t clause_in(std::string_view text, const std::string& next) {
    size_t at = next.empty() ? text.size() : text.rfind(next);
    for (const char* word : {" at ", " in ", " under ", " when "}) at = std::min(at, text.find(word));
    return at;
  }
};

struct Catalogue {
  std::map<std::string, std::string, std::less<>> phrases;
  std::vector<Pattern> patterns;  ///< Those with the most text of their own come first.

  void add(const std::string& english, const std::string& japanese) {
    Pattern pattern{{""}, {}, japanese};
    for (size_t i = 0; i < english.size(); ++i) {
      const bool is_field = english[i] == '{' && std::isdigit(static_cast<unsigned char>(english[i + 1])) != 0;
      if (is_field) {
        pattern.fields.push_back(english.substr(i, english.find('}', i) + 1 - i));
        pattern.pieces.emplace_back();
        i += pattern.fields.back().size() - 1;
      } else {
        pattern.pieces.back() += english[i];
      }
    }
    if (pattern.fields.empty()) phrases[english] = japanese;
    if (!pattern.fields.empty()) patterns.push_back(std::move(pattern));
  }
};

/// gettext's library looks up only whole messages, and only under an installed locale, so its file is read here.
Catalogue read_catalogue() {
  const std::string file = read_file(data_folder() / "locale/ja/LC_MESSAGES/kiso.mo", 16);
  const auto word = [&](size_t at) -> size_t {
    uint32_t value = 0;
    if (at + sizeof value > file.size()) throw InputError("kiso.mo is damaged. Install kiso again.");
    std::memcpy(&value, file.data() + at, sizeof value);
    return value;
  };
  const auto entry = [&](size_t table, size_t i) {
    return file.substr(word(word(table) + 8 * i + 4), word(word(table) + 8 * i));
  };
  constexpr size_t count_at = 8, originals_at = 12, translations_at = 16;
  Catalogue catalogue;
  for (size_t i = 1; i < word(count_at); ++i) catalogue.add(entry(originals_at, i), entry(translations_at, i));
  std::ranges::stable_sort(catalogue.patterns, std::greater(), [](const Pattern& pattern) {
    size_t length = 0;
    for (const std::string& piece : pattern.pieces) length += piece.size();
    return length;
  });
  return catalogue;
}

struct Translated {
  std::string text;
  size_t left = 0;  ///< The English words that are still in it.
};

/// Words of letters alone. Keys, file names, units and symbols have other characters, or are short.
size_t english_words(std::string_view text) {
  size_t count = 0;
  for (size_t at = 0; at < text.size();) {
    const size_t end = std::min(text.find(' ', at), text.size());
    std::string_view word = text.substr(at, end - at);
    while (!word.empty() && std::string_view(",.:;)").find(word.back()) != std::string_view::npos)
      word.remove_suffix(1);
    const bool letters =
        word.size() > 1 && std::ranges::all_of(word.substr(1), [](char c) { return c >= 'a' && c <= 'z'; });
    count += letters && word != "mm" && word != "tf" && word != "cm" ? 1 : 0;
    at = end + 1;
  }
  return count;
}

/// Tries the whole text, the patterns and the ways to cut it, and keeps what leaves the least English.
class Translation {
 public:
  const Translated& of(std::string_view text) {
    if (const auto known = found_.find(text); known != found_.end()) return known->second;
    Translated& best = found_[text] = {std::string(text), english_words(text)};
    if (const auto phrase = catalogue_.phrases.find(text); phrase != catalogue_.phrases.end()) {
      best = {phrase->second};
    } else if (best.left > 0) {
      try_patterns(text, best);
      try_ends(text, best);
      try_cuts(text, best);
    }
    return best;
  }

 private:
  static const Catalogue& shared() {
    static const Catalogue catalogue = read_catalogue();
    return catalogue;
  }

  static void keep_better(Translated& best, Translated other) {
    if (other.left < best.left) best = std::move(other);
  }

  void try_patterns(std::string_view text, Translated& best) {
    for (const Pattern& pattern : catalogue_.patterns) {
      const auto filled = best.left > 0 ? pattern.match(text) : std::nullopt;
      if (!filled) continue;
      Translated whole;
      for (size_t i = 0; i < pattern.japanese.size();) {
        const auto field = std::ranges::find_if(pattern.fields, [&](const std::string& one) {
          return pattern.japanese.compare(i, one.size(), one) == 0;
        });
        if (field == pattern.fields.end()) {
          whole.text += pattern.japanese[i++];
          continue;
        }
        const Translated& part = of((*filled)[field - pattern.fields.begin()]);
        whole = {whole.text + part.text, whole.left + part.left};
        i += field->size();
      }
      keep_better(best, std::move(whole));
    }
  }

  /// Takes off spaces, a full stop, brackets or quotes. A quoted word is the user's own, or a key.
  void try_ends(std::string_view text, Translated& best) {
    const auto within = [&](size_t front, size_t back, const std::string& before, const std::string& after) {
      const Translated& inner = of(text.substr(front, text.size() - front - back));
      keep_better(best, {before + inner.text + after, inner.left});
    };
    if (text.starts_with(' ')) within(1, 0, " ", "");
    if (text.starts_with(", ")) within(2, 0, "、", "");
    if (text.ends_with(' ')) within(0, 1, "", " ");
    if (text.ends_with('.')) within(0, 1, "", "。");
    if (text.ends_with(':')) within(0, 1, "", ":");
    if (text.starts_with('(') && text.ends_with(')')) within(1, 1, "（", "）");
    if (text.size() < 2 || !text.starts_with('"') || text.find('"', 1) + 1 != text.size()) return;
    const Translated& inner = of(text.substr(1, text.size() - 2));
    const bool is_combination = inner.left == 0 && text.find(" + ") != std::string_view::npos;
    best = {is_combination ? "「" + inner.text + "」" : std::string(text)};
  }

  void try_cuts(std::string_view text, Translated& best) {
    for (const auto& [mark, japanese] : {std::pair<std::string_view, const char*>{". ", ""},
                                         {": ", ": "},
                                         {"; ", "；"},
                                         {", ", "、"},
                                         {" ", " "}}) {
      // Cut at every space, a sentence that is not known would become a heap of words.
      const bool by_words = mark == " ";
      for (size_t at = text.find(mark); at != std::string_view::npos && best.left > 0;
           at = text.find(mark, at + 1)) {
        if (by_words && text.size() > longest_by_words) break;
        const Translated& first = of(text.substr(0, mark == ". " ? at + 1 : at));
        if (by_words && first.left > 0) continue;
        const Translated& rest = of(text.substr(at + mark.size()));
        if (!by_words || rest.left == 0)
          keep_better(best, {first.text + japanese + rest.text, first.left + rest.left});
      }
    }
  }

  const Catalogue& catalogue_ = shared();
  std::map<std::string_view, Translated> found_;
};

/// A reason's effect stands before it, and is no part of its sentence.
std::string terminal_column(std::string_view column) {
  for (const std::string_view effect : {"rejects", "open", "note"}) {
    if (column.starts_with(std::string(effect) + ": "))
      return in_japanese(effect) + "：" + in_japanese(column.substr(effect.size() + 2));
  }
  return in_japanese(column);
}

std::string terminal_line(std::string_view line) {
  const bool indented = line.starts_with(' ');
  std::string shown;
  while (!line.empty()) {
    const size_t start = std::min(line.find_first_not_of(' '), line.size()),
                 end = std::min(line.find("  ", start), line.size());
    const std::string_view column = line.substr(start, end - start);
    const bool is_key = indented && column.find(' ') >= column.find(" (");
    shown += std::string(start, ' ') + (is_key ? std::string(column) : terminal_column(column));
    line.remove_prefix(end);
  }
  return shown;
}

}  // namespace

std::string in_japanese(std::string_view message) {
  return message.size() > longest_message ? std::string(message) : Translation().of(message).text;
}

bool locale_is_japanese() {
  const auto setting = [](const char* name) {
    return std::string(std::getenv(name) != nullptr ? std::getenv(name) : "");
  };
  std::string locale;
  for (const char* name : {"LANG", "LC_MESSAGES", "LC_ALL"})
    locale = setting(name).empty() ? locale : setting(name);
  if (!locale.empty() && locale != "C" && locale != "POSIX" && !setting("LANGUAGE").empty())
    locale = setting("LANGUAGE");
  return locale.starts_with("ja");
}

std::string for_terminal(std::string_view text) {
  if (!locale_is_japanese()) return std::string(text);
  std::string shown;
  for (size_t at = 0; at < text.size();) {
    const size_t end = std::min(text.find('\n', at), text.size());
    shown += terminal_line(text.substr(at, end - at)) + (end < text.size() ? "\n" : "");
    at = end + 1;
  }
  return shown;
}

}  // namespace kiso
