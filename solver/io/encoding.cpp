#include "io/encoding.hpp"

#include <iconv.h>

#include <algorithm>
#include <cctype>
#include <cstdint>

#include "kiso/errors.hpp"
#include "messages/say.hpp"

namespace kiso {
namespace {

/// The length of the valid UTF-8 character that the bytes start with, or 0.
size_t character_length(std::string_view bytes) {
  const auto byte = [&](size_t i) { return i < bytes.size() ? static_cast<unsigned char>(bytes[i]) : 0; };
  const int lead = byte(0);
  if (lead < 0x80) return 1;
  if (lead < 0xC2 || lead > 0xF4) return 0;
  const size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  const int low = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
  const int high = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
  if (byte(1) < low || byte(1) > high) return 0;
  for (size_t i = 2; i < length; ++i) {
    if ((byte(i) & 0xC0) != 0x80) return 0;
  }
  return length;
}

bool is_utf8(std::string_view bytes) {
  for (size_t length = 0; !bytes.empty(); bytes.remove_prefix(length)) {
    length = character_length(bytes);
    if (length == 0) return false;
  }
  return true;
}

/// For bytes that are valid in both code pages. Western text has lone high bytes, which CP932 reads as half-width
/// kana, as rare kanji, or as a kanji within a word: a curly quote or a dash, and the letter after it.
bool looks_japanese(std::string_view bytes) {
  long votes = 0;
  const auto byte = [&](size_t i) { return i < bytes.size() ? static_cast<unsigned char>(bytes[i]) : 0; };
  for (size_t i = 0; i < bytes.size(); ++i) {
    if (byte(i) < 0x80) continue;
    if (byte(i) >= 0xA0 && byte(i) < 0xE0) {
      votes += byte(i + 1) > 0xA0 && byte(i + 1) < 0xE0 ? 1 : -1;
      continue;
    }
    const bool alone = byte(i + 1) < 0x80 && byte(i + 2) < 0x80 && (i == 0 || byte(i - 1) < 0x80);
    const bool in_word = alone && i > 0 && (std::isalnum(byte(i - 1)) != 0 || std::islower(byte(i + 2)) != 0);
    votes += byte(i) >= 0xE0 || in_word ? -1 : 1;
    ++i;
  }
  return votes > 0;
}

const char* utf16_order(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  size_t even = 0, odd = 0;
  for (size_t i = 0; i < bytes.size(); ++i) (i % 2 == 0 ? even : odd) += bytes[i] == 0 ? 1 : 0;
  if (even + odd == 0) return nullptr;
  return odd > even ? "UTF-16LE" : "UTF-16BE";
}

}  // namespace

std::optional<std::string> decode_as(std::string_view bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string text(3 * bytes.size(), '\0');
  char* in = const_cast<char*>(bytes.data());
  char* out = text.data();
  size_t in_left = bytes.size(), out_left = text.size();
  const bool valid = iconv(converter, &in, &in_left, &out, &out_left) != static_cast<size_t>(-1);
  iconv_close(converter);
  if (!valid) return std::nullopt;
  text.resize(text.size() - out_left);
  return text;
}

std::vector<std::string> readings(std::string_view bytes, const std::string& file) {
  if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0")) {
    throw InputError(say(
        "{}: is an archive, or a workbook that is old or has a password. Save it as .xlsx without one, or as text.",
        file));
  }
  std::vector<std::string> found;
  const auto attempt = [&](const char* encoding) {
    auto text = decode_as(bytes, encoding);
    if (text && text->find('\0') == std::string::npos) found.push_back(std::move(*text));
  };
  if (const char* order = utf16_order(bytes)) {
    attempt(order);
  } else if (is_utf8(bytes)) {
    found.emplace_back(bytes);
  } else if (!bytes.starts_with("\ufeff")) {
    attempt("CP932");
    attempt("WINDOWS-1252");
    if (!looks_japanese(bytes)) std::reverse(found.begin(), found.end());
  }
  if (found.empty())
    throw InputError(say("{}: is not text in UTF-8, UTF-16, CP932 or Windows-1252. Save it as UTF-8.", file));
  for (std::string& text : found) {
    while (text.starts_with("\ufeff")) text.erase(0, 3);
    if (text.ends_with('\x1A')) text.pop_back();  // the end-of-file mark of DOS programs
  }
  return found;
}

std::string printable(std::string_view bytes) {
  std::string text;
  text.reserve(bytes.size());
  while (!bytes.empty()) {
    const size_t length = character_length(bytes);
    const bool control =
        length == 1 && (bytes[0] < ' ' || bytes[0] == 0x7F) && bytes[0] != '\t' && bytes[0] != '\n';
    const bool refused = bytes.starts_with("\xEF\xBF\xBE") || bytes.starts_with("\xEF\xBF\xBF");  // by XML
    if (bytes[0] != '\r') text += length == 0 || control || refused ? "\ufffd" : bytes.substr(0, length);
    bytes.remove_prefix(std::max<size_t>(length, 1));
  }
  return text;
}

}  // namespace kiso
