#include "reports/translation.hpp"

#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <unordered_map>

#include "io/text.hpp"
#include "validation/cases/build_info.hpp"

namespace kiso {
namespace {

using Catalogue = std::unordered_map<std::string, std::string>;

/// gettext's library looks up messages only under an installed locale, so its file is read here.
Catalogue read_catalogue() {
  const std::string file = read_file(data_folder() / "locale/ja/LC_MESSAGES/kiso.mo", 16);
  const auto word = [&](size_t at) -> size_t {
    uint32_t value = 0;
    if (at + sizeof value > file.size()) throw InputError(verbatim("kiso.mo is damaged. Install kiso again."));
    std::memcpy(&value, file.data() + at, sizeof value);
    return value;
  };
  const auto entry = [&](size_t table, size_t i) {
    return file.substr(word(word(table) + 8 * i + 4), word(word(table) + 8 * i));
  };
  constexpr size_t count_at = 8, originals_at = 12, translations_at = 16;
  Catalogue catalogue;
  for (size_t i = 1; i < word(count_at); ++i) catalogue.emplace(entry(originals_at, i), entry(translations_at, i));
  return catalogue;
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

}  // namespace

std::string_view into_japanese(const std::string& pattern) {
  static const Catalogue catalogue = read_catalogue();
  const auto found = catalogue.find(pattern);
  return found == catalogue.end() ? pattern : found->second;
}

const Message::Translator& terminal_language() {
  static const Message::Translator language = locale_is_japanese() ? into_japanese : Message::Translator();
  return language;
}

}  // namespace kiso
