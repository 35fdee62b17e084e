#include "reports/markup.hpp"

#include <boost/archive/iterators/base64_from_binary.hpp>
#include <boost/archive/iterators/transform_width.hpp>

#include "io/encoding.hpp"
#include "io/text.hpp"

namespace kiso {

std::string escape_markup(std::string_view text) {
  std::string escaped;
  for (const char c : printable(text)) {
    switch (c) {
      case '&':
        escaped += "&amp;";
        break;
      case '<':
        escaped += "&lt;";
        break;
      case '>':
        escaped += "&gt;";
        break;
      case '"':
        escaped += "&quot;";
        break;
      case '\'':
        escaped += "&#39;";
        break;
      default:
        escaped += c;
    }
  }
  return escaped;
}

std::string escape_markdown(std::string_view text) {
  std::string escaped;
  const std::string plain = printable(text);
  for (size_t i = 0; i < plain.size(); ++i) {
    const char c = plain[i];
    // An underscore inside a word starts no emphasis, and names are easier to search for without a backslash.
    const bool inside_word = i > 0 && i + 1 < plain.size() &&
                             std::isalnum(static_cast<unsigned char>(plain[i - 1])) != 0 &&
                             std::isalnum(static_cast<unsigned char>(plain[i + 1])) != 0;
    if (std::string_view("\\`*[]|~#!$").find(c) != std::string_view::npos || (c == '_' && !inside_word))
      escaped += '\\';
    if (c == '<' || c == '>' || c == '&') {
      escaped += escape_markup({&c, 1});
    } else if (c == '@') {
      escaped += "@\u200b";  // or a pull-request comment would mention someone
    } else {
      escaped += c == '\n' ? ' ' : c;
    }
  }
  return escaped;
}

std::string gnuplot_string(std::string_view text) {
  // gnuplot looks for `commands` and @macros before it parses, and takes \' there for an escaped quote.
  const std::string plain =
      replace_all(replace_all(replace_all(printable(text), "\n", " "), "\\", "\u2216"), "`", "\u02cb");
  return "'" + replace_all(plain, "'", "\u2019") + "'";
}

std::string data_address(std::string_view type, std::string_view bytes) {
  namespace it = boost::archive::iterators;
  using Base64 = it::base64_from_binary<it::transform_width<const char*, 6, 8>>;
  std::string address = "data:" + std::string(type) + ";base64,";
  address.append(Base64(bytes.data()), Base64(bytes.data() + bytes.size()));
  return address.append((3 - bytes.size() % 3) % 3, '=');
}

}  // namespace kiso
