#include "validation/cases/test_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "validation/cases/arithmetic.hpp"

namespace kiso {

Recipe::Recipe(const Field& given) : given_(given) {
  text_ = given.is(Node::Kind::table) ? given.allow({"by", "words"})["by"].text() : given.text();
  for (size_t open = text_.find('{'); open != std::string::npos; open = text_.find('{', open + 1)) {
    const size_t close = text_.find('}', open);
    if (close == std::string::npos) given.fail(say("a brace is not closed. Write a heading as {{depth in m}}."));
    const std::string inside = text_.substr(open + 1, close - open - 1);
    const size_t mark = inside.rfind(" in ");
    headings_.push_back(inside.substr(0, mark));
    units_.push_back(mark == std::string::npos ? "" : inside.substr(mark + 4));
    if (!parse_unit(units_.back())) given.fail(say("{} is not a known unit.", excerpt(units_.back())));
  }
  is_formula_ = !headings_.empty();
  if (!is_formula_) headings_.push_back(text_);
}

bool Recipe::can_use(const Field& row) const {
  return !is_formula_ ||
         std::ranges::all_of(headings_, [&](const std::string& heading) { return row.has(heading); });
}

double Recipe::work_out_in(const Field& row) const {
  std::string line = text_;
  for (size_t i = 0; i < headings_.size(); ++i) {
    const size_t open = line.find('{');
    const Field cell = row[headings_[i]];
    const auto written = leading_number(cell.node().text);
    if (units_[i].empty() && written && !written->rest.empty() && written->rest != "-" && parse_unit(written->rest))
      cell.fail(say("has a unit, so the case must name one. Write {{{} in {}}}.", headings_[i],
                    std::string(written->rest)));
    const double value = cell.number({units_[i].empty() ? std::string_view("-") : units_[i]});
    line.replace(open, line.find('}', open) + 1 - open, fmt::format("({})", value));
  }
  const std::optional<double> value = work_out("0 + " + line);
  if (!value) row.fail(say("{} gives no number for this row. Correct the formula, or the row.", excerpt(text_)));
  return *value;
}

std::optional<Node> Recipe::value_in(const Field& row) const {
  if (!is_formula_ && !row.has(text_)) return std::nullopt;
  Node value = is_formula_ ? Node::of(work_out_in(row)) : row[text_].node();
  if (given_.is(Node::Kind::table)) {
    const std::string key = is_formula_ ? fmt::format("{:g}", value.number) : row[text_].text();
    if (!given_["words"].has(key)) row.fail(say("the case has no word for {}. Add it to \"words\".", excerpt(key)));
    value = given_["words"][key].node();
  }
  value.file = row.node().file;
  value.line = row.node().line;
  return value;
}

Columns with_headings(Columns columns, const std::vector<std::string>& headings) {
  for (const std::string& heading : headings) {
    if (std::ranges::count(columns, heading, &ColumnSpec::name) == 0) columns.push_back({heading});
  }
  return columns;
}

}  // namespace kiso
