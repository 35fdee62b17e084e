#pragma once

// The rows of a table of tests, and the values that a case takes from each.

#include "io/field.hpp"

namespace kiso {

/// A heading; a line of arithmetic with headings in braces; or a choice of words by either.
class Recipe {
 public:
  explicit Recipe(const Field& given);

  const std::vector<std::string>& headings() const { return headings_; }
  bool is_formula() const { return is_formula_; }
  /// Whether the row has all the cells that its arithmetic needs.
  bool can_use(const Field& row) const;
  /// Absent for an empty cell.
  std::optional<Node> value_in(const Field& row) const;

 private:
  double work_out_in(const Field& row) const;

  Field given_;
  std::string text_;
  bool is_formula_ = false;
  std::vector<std::string> headings_, units_;
};

/// Columns of these headings, after those given. They refer to `headings`.
Columns with_headings(Columns columns, const std::vector<std::string>& headings);

}  // namespace kiso
