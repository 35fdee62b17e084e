#pragma once

// Keeping users' text as text.

#include <string>
#include <string_view>

namespace kiso {

/// For HTML and XML, in content and in attributes.
std::string escape_markup(std::string_view text);
/// For a line or a table cell of Markdown.
std::string escape_markdown(std::string_view text);
/// A gnuplot string literal, in which nothing is substituted.
std::string gnuplot_string(std::string_view text);
/// An image as a data: address. Inside <img>, an SVG can run no script and clash with no other's ids.
std::string data_address(std::string_view type, std::string_view bytes);

}  // namespace kiso
