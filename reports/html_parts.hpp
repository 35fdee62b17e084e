#pragma once

// The pieces that the sections of the HTML report are made of.

#include "reports/report.hpp"

namespace kiso {

/// A table from cells that are already markup. A heading that starts with '>' marks a column of numbers.
std::string html_table(const Names& headings, const std::vector<std::vector<std::string>>& rows,
                       const std::vector<std::string>& row_attributes = {});
std::string html_link(const Run& run, const CaseResult& c);
std::string html_badge(std::string_view verdict);
std::string html_image(const Images& images, const void* figure, std::string_view title);
/// With as many digits as its tolerance calls for.
std::string shown_value(double value, const Check& check);
std::string shown_difference(const Check& check);

std::string html_coverage(const Run& run);
/// The first screen: method by quantity, the measurements, and how much of each paper is reproduced.
std::string html_trust(const Run& run, const RunPlots& plots, const Images& images);
/// The cases behind each cell of that table.
std::string html_trust_details(const Run& run);
/// The search box and the filters of the cases.
std::string html_filters(const Run& run);
/// The page's style sheet and script, and the policy that lets nothing else run or load.
std::string html_head();

/// One case's section, with the anchor "case-<number>".
std::string html_case(const CaseResult& c, size_t number, const Run& run, const Images& images);

}  // namespace kiso
