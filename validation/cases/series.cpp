#include "validation/cases/series.hpp"

#include <fmt/core.h>

#include <fmt/format.h>
#include <algorithm>
#include <deque>

#include "model/readers/load_test_reader.hpp"
#include "validation/cases/judge.hpp"

namespace kiso {
namespace {

constexpr size_t max_tests = 10'000;
/// Beyond a factor of e, errors may cancel in the bias without the method predicting anything.
constexpr double usual_most_scatter = 1;
const ColumnSpec name_column{"test", {"name", "id", "no", "試験", "試験名", "番号"}, false};

using Curves = std::map<std::string, std::vector<Field>>;

Curves read_curves(const Field& file) {
  Columns columns = curve_columns;
  columns.push_back(name_column);
  Curves curves;
  for (const Field& row : file.rows(columns)) curves[row["test"].text()].push_back(row);
  return curves;
}

/// Gives the test its curve, and returns what is expected of it.
Check take_curve(const Field& row, const Curves& curves, ChangedModel& variant) {
  const auto found = curves.find(row["test"].text());
  if (found == curves.end()) row["test"].fail(say("the table of curves has no readings of this test. Add them."));
  Node& curve = variant.changes.emplace_back(
      Node{.kind = Node::Kind::list, .key = "test.curve", .file = row.node().file, .line = row.node().line});
  for (const Field& reading : found->second) curve.items.emplace_back(reading.node()).erase("test");
  const LoadTest test{.readings = read_first_loading(found->second, row)};
  return {.quantity = "settlement", .expected = 1000 * test.measured_at(test.readings.back().x / 2), .unit = "mm"};
}

Check take_expected(const Field& row, const Field& table) {
  const std::string unit = table.text_or("unit", "-");
  if (!parse_unit(unit)) table["unit"].fail(say("{} is not a known unit.", excerpt(unit)));
  return {.quantity = table["quantity"].text(),
          .expected = row["expected"].number({unit}, Range::positive),
          .unit = unit};
}

}  // namespace

void read_series(const Field& table, const std::string& model, Case& c) {
  table.allow({"table", "columns", "curves", "quantity", "unit", "deviation", "scatter"});
  const bool by_curves = table.one_of({"curves", "quantity"}) == "curves";
  const Field mapping = table["columns"];
  if (!mapping.is(Node::Kind::table)) mapping.fail(say("must give the column for each quoted key of the model."));
  std::deque<std::string> headings;
  Columns columns{name_column};
  if (!by_curves) columns.push_back({"expected", {"measured"}});
  for (const Node& item : mapping.node().items) {
    const std::string heading = mapping[item.key].text();
    if (std::ranges::count(headings, heading) == 0) columns.push_back({headings.emplace_back(heading)});
  }
  const std::vector<Field> rows = table["table"].rows(columns);
  if (rows.size() > max_tests) table["table"].fail(say("give at most {} tests.", max_tests));
  for (const Node& item : mapping.node().items) {
    if (std::ranges::none_of(rows, [&](const Field& row) { return row.has(item.text); }))
      mapping[item.key].fail(say("the table has no values under {}. Correct the heading.", excerpt(item.text)));
  }

  const Curves curves = by_curves ? read_curves(table["curves"]) : Curves();
  for (const Field& row : rows) {
    const std::string name = row["test"].text();
    ChangedModel variant{model};
    for (const Node& item : mapping.node().items) {
      if (const Node* cell = row.node().find(item.text)) variant.changes.emplace_back(*cell).key = item.key;
    }
    Check& check = c.checks.emplace_back(by_curves ? take_curve(row, curves, variant) : take_expected(row, table));
    check.model = fmt::format("test {}", name);
    check.where = check.model;
    check.kind = Kind::measured;
    check.typed = rounded(*check.expected);
    check.tolerance = default_tolerance(check.kind, "1e-9", *check.expected);
    check.in_series = true;
    if (!c.tests.emplace(check.model, std::move(variant)).second)
      row["test"].fail(say("an earlier row has this name. Give each test its own."));
  }
  for (const auto& [name, readings] : curves) {
    if (!c.tests.contains(fmt::format("test {}", name)))
      readings[0]["test"].fail(say("the table of tests has no row for it. Add one."));
  }
  c.checks.push_back(
      {.quantity = "bias",
       .where = "all tests",
       .typed = "1.00",
       .expected = 1,
       .unit = "-",
       .kind = Kind::measured,
       .tolerance = default_tolerance(Kind::measured, "1.00", 1),
       .finding = table.text_or("deviation"),
       .note = fmt::format("{}", fmt::join(table.reading().cautions.texts(), ", ")),
       .most_scatter = table.number_or("scatter", units::none, Range::positive, usual_most_scatter)});
}

void judge_bias(std::vector<Check>& checks) {
  const auto bias = std::ranges::find_if(checks, is_bias);
  if (bias == checks.end()) return;
  double sum = 0, squares = 0, solved = 0, count = 0;
  for (const Check& check : checks) {
    if (!check.in_series) continue;
    ++count;
    if (!(check.computed > 0.0)) continue;
    ++solved;
    const double error = std::log(*check.computed / *check.expected);
    sum += error;
    squares += error * error;
    bias->method = check.method;
    bias->evidence = std::max(bias->evidence, check.evidence);
    bias->calibrates = bias->calibrates || check.calibrates;
  }
  const bool enough = 2 * solved > count;
  bias->computed = enough ? std::optional(std::exp(sum / solved)) : std::nullopt;
  bias->message = enough ? Message() : say("half of the tests or more have no result");
  judge(*bias);
  const double scatter = solved > 1 ? std::sqrt(std::max(squares - sum * sum / solved, 0.0) / (solved - 1)) : 0;
  if (bias->failed() || bias->verdict == Verdict::deviation || scatter <= bias->most_scatter) return;
  bias->verdict = Verdict::fail;
  bias->message = say("the scatter is {:.2f}, and may be at most {:g}", scatter, bias->most_scatter);
}

}  // namespace kiso
