#include "reports/html_parts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "reports/markup.hpp"

namespace kiso {

std::string html_table(const Names& headings, const std::vector<std::vector<std::string>>& rows,
                       const std::vector<std::string>& row_attributes) {
  // A column with nothing in it is left out.
  std::vector<size_t> columns;
  for (size_t i = 0; i < headings.size(); ++i) {
    if (std::any_of(rows.begin(), rows.end(), [&](const auto& row) { return !row[i].empty(); }))
      columns.push_back(i);
  }
  const auto style = [&](size_t i) { return headings[i].starts_with('>') ? " class=\"n\"" : ""; };
  std::string html = "<div class=\"scroll\"><table><thead><tr>";
  for (const size_t i : columns)
    html += fmt::format("<th{}>{}</th>", style(i), headings[i].substr(headings[i].starts_with('>') ? 1 : 0));
  html += "</tr></thead><tbody>\n";
  for (const auto& row : rows) {
    html += row_attributes.empty() ? "<tr>" : "<tr " + row_attributes[&row - rows.data()] + ">";
    for (const size_t i : columns) html += fmt::format("<td{}>{}</td>", style(i), row[i]);
    html += "</tr>\n";
  }
  return html + "</tbody></table></div>\n";
}

std::string html_link(const Run& run, const CaseResult& c) {
  return fmt::format("<a href=\"#case-{}\">{}</a>", &c - run.cases.data(), escape_markup(c.id));
}

std::string html_badge(std::string_view verdict) {
  return fmt::format("<span class=\"badge {0}\">{0}</span>", verdict);
}

std::string html_image(const Images& images, const void* figure, std::string_view title) {
  const auto image = images.find(figure);
  return image == images.end()
             ? ""
             : fmt::format("<img loading=\"lazy\" alt=\"{}\" src=\"{}\">\n", escape_markup(title), image->second);
}

std::string shown_value(double value, const Check& check) {
  if (std::abs(value) < 1e-9 * check.tolerance) return "0";
  const double digits = check.tolerance > 0 ? std::ceil(std::log10(std::abs(value) / check.tolerance)) + 1
                        : check.side        ? 3
                                            : 8;
  return rounded(value, static_cast<int>(std::clamp(digits, 3.0, 9.0)));
}

std::string shown_difference(const Check& check) {
  if (!check.computed || !check.expected || check.side) return "";
  const double difference = *check.computed - *check.expected;
  if (std::abs(difference) < 1e-6 * check.tolerance || difference == 0) return "0";
  const std::string size = (difference > 0 ? "+" : "") + rounded(difference, 2);
  const double share = 100 * difference / std::abs(*check.expected);
  return *check.expected == 0 || std::abs(share) < 0.05 ? size
                                                        : fmt::format("{} <small>({:+.1f} %)</small>", size, share);
}

}  // namespace kiso
