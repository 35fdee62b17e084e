#include "validation/cases/series.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "model/readers/load_test_reader.hpp"
#include "validation/cases/hash.hpp"
#include "validation/cases/judge.hpp"
#include "validation/cases/test_table.hpp"

namespace kiso {
namespace {

constexpr size_t max_tests = 10'000, largest_table_megabytes = 16;
/// Beyond a factor of e, errors may cancel in the bias without the method predicting anything.
constexpr double usual_most_scatter = 1;
const ColumnSpec name_column{"test", {"name", "id", "no", "試験", "試験名", "番号"}, false};

using Curves = std::map<std::string, std::vector<Field>>;

/// The tables of a case, which lie in its own folder or among the data.
class Tables {
 public:
  Tables(const Field& tests, fs::path outside) : tests_(tests), outside_(std::move(outside)) {}

  std::vector<Field> rows(const char* key, const Columns& columns) {
    return outside_.empty() ? tests_[key].rows(columns)
                            : table_rows(outside_ / tests_[key].text(), columns, reading_);
  }

 private:
  Field tests_;
  fs::path outside_;
  Reading reading_;
};

Curves read_curves(Tables& tables) {
  Columns columns = curve_columns;
  columns.push_back(name_column);
  Curves curves;
  for (const Field& row : tables.rows("curves", columns)) curves[row["test"].text()].push_back(row);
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

bool is_yes(const Field& cell) {
  if (cell.is(Node::Kind::flag)) return cell.flag();
  return cell.choice({"0", "1", "no", "yes", "false", "true", "n", "y"}) % 2 == 1;
}

/// The checks of one test that has no curve.
std::vector<Check> take_expected(const Field& expected, const Field& table) {
  const std::string unit = table.text_or("unit", "-");
  if (!parse_unit(unit)) table["unit"].fail(say("{} is not a known unit.", excerpt(unit)));
  if (table.has("yes_below")) {
    const bool happened = is_yes(expected);
    return {{.quantity = table["quantity"].text(),
             .expected = table["yes_below"].number({unit}, Range::positive),
             .unit = unit,
             .side = happened ? Side::below : Side::at_least,
             .raises_alarm = !happened}};
  }
  const double measured = expected.number({unit}, Range::positive);
  if (table.has("quantity")) return {{.quantity = table["quantity"].text(), .expected = measured, .unit = unit}};
  const std::vector<Field> ends = table["between"].items(2);
  const bool high_is_unsafe = table["unsafe"].choice({"low", "high"}) == 1;
  return {{.quantity = ends[0].text(),
           .expected = measured,
           .unit = unit,
           .side = Side::at_most,
           .raises_alarm = !high_is_unsafe},
          {.quantity = ends[1].text(),
           .expected = measured,
           .unit = unit,
           .side = Side::at_least,
           .raises_alarm = high_is_unsafe}};
}

void add_test(const std::string& name, const Field& row, ChangedModel variant, std::vector<Check> checks, Case& c) {
  const std::string model = fmt::format("test {}", name);
  for (Check& check : checks) {
    const double expected = check.expected.value_or(0);
    check.model = check.where = model;
    check.kind = Kind::measured;
    check.typed =
        (check.side ? std::array{"< ", "≥ ", "≤ "}[static_cast<size_t>(*check.side)] : "") + rounded(expected);
    check.tolerance = check.side ? 0 : default_tolerance(check.kind, "1e-9", expected);
    check.in_series = true;
    c.checks.push_back(std::move(check));
  }
  if (!c.tests.emplace(model, std::move(variant)).second)
    row["test"].fail(say("an earlier row has this name. Give each test its own."));
}

/// What the tests must meet together.
std::vector<Check> checks_of_all(const Field& table) {
  const auto at_most = [&](const char* key) {
    const double percent = table[key].number(units::percent, Range::non_negative);
    if (percent >= 100) table[key].fail(say("must be below 100 %, or nothing could fail."));
    return Check{
        .quantity = key, .typed = "≤ " + rounded(percent), .expected = percent, .unit = "%", .side = Side::at_most};
  };
  if (table.has("yes_below")) return {at_most("misses"), at_most("false_alarms")};
  if (table.has("between")) return {at_most("outside")};
  return {{.quantity = "bias",
           .typed = "1.00",
           .expected = 1,
           .unit = "-",
           .tolerance = default_tolerance(Kind::measured, "1.00", 1),
           .most_scatter = table.number_or("scatter", units::none, Range::positive, usual_most_scatter)}};
}

void add_checks_of_all(const Field& table, Case& c) {
  for (Check check : checks_of_all(table)) {
    check.where = "all tests";
    check.kind = Kind::measured;
    if (check.quantity != "false_alarms") check.finding = table.text_or("deviation");
    check.note = fmt::format("{}", fmt::join(table.reading().cautions.texts(), ", "));
    c.checks.push_back(std::move(check));
  }
}

TestFigures read_recorded(const Field& table) {
  table.allow({"tests", "without_result", "bias", "scatter", "misses", "false_alarms"});
  const auto whole = [](const Field& field) {
    return static_cast<size_t>(field.number(units::none, Range::count));
  };
  const auto share = [&](const char* key) {
    const std::vector<Field> parts = table[key].items(2);
    return Share{whole(parts[0]), whole(parts[1])};
  };
  TestFigures figures{whole(table["tests"]), table.has("without_result") ? whole(table["without_result"]) : 0};
  if (table.one_of({"bias", "misses"}) == "bias") {
    figures.bias = table["bias"].number(units::none, Range::positive);
    figures.scatter = table["scatter"].number(units::none, Range::non_negative);
  } else {
    figures.misses = share("misses");
    figures.false_alarms = share("false_alarms");
  }
  return figures;
}

void read_outside_data(const Field& table, const Field& tests, const fs::path& data, TestSet& set) {
  table.allow({"origin", "sha256", "recorded"});
  set.origin = table["origin"].text();
  set.figures = read_recorded(table["recorded"]);
  set.ran = set.same_data = !data.empty();
  for (const char* key : {"table", "curves"}) {
    if (!tests.has(key)) continue;
    const std::string name = tests[key].text(), checksum = table["sha256"][name].text();
    set.checksums[name] = checksum;
    set.ran = set.ran && fs::exists(data / name);
    set.same_data = set.same_data && set.ran && sha256(read_file(data / name, largest_table_megabytes)) == checksum;
  }
}

using Recipes = std::vector<std::pair<std::string, Recipe>>;

void read_tests(const Field& table, const std::string& model, const Recipes& inputs,
                const std::optional<Recipe>& expected, Tables& tables, Case& c) {
  const std::vector<std::string>& headings = c.test_set.value().columns;
  Columns columns{name_column};
  if (!expected && !table.has("curves")) columns.push_back({"expected", {"measured"}, !table.has("yes_below")});
  if (expected && !expected->is_formula() && table.has("yes_below"))
    columns.push_back({expected->headings()[0], {}, false});
  const std::vector<Field> rows = tables.rows("table", with_headings(columns, headings));
  if (rows.size() > max_tests) table["table"].fail(say("give at most {} tests.", max_tests));
  for (const std::string& heading : headings) {
    if (std::ranges::none_of(rows, [&](const Field& row) { return row.has(heading); }))
      table["columns"].fail(
          say("the table has no values under {}. Write the heading without its unit.", excerpt(heading)));
  }
  const Curves curves = table.has("curves") ? read_curves(tables) : Curves();
  const bool is_named = std::ranges::any_of(rows, [](const Field& row) { return row.has("test"); });
  for (const Field& row : rows) {
    const bool is_whole = std::ranges::all_of(inputs, [&](const auto& input) { return input.second.can_use(row); });
    if (!is_whole || (expected && !expected->can_use(row))) continue;
    ChangedModel variant{model};
    for (const auto& [key, recipe] : inputs) {
      if (const std::optional<Node> value = recipe.value_in(row)) variant.changes.emplace_back(*value).key = key;
    }
    Reading unrecorded;
    const std::optional<Node> found = expected ? expected->value_in(row) : std::nullopt;
    std::vector<Check> checks = table.has("curves") ? std::vector{take_curve(row, curves, variant)}
                                : found
                                    ? take_expected(Field(*found, unrecorded), table)
                                    : take_expected(row[expected ? expected->headings()[0] : "expected"], table);
    add_test(is_named ? row["test"].text() : std::to_string(&row - rows.data() + 1), row, std::move(variant),
             std::move(checks), c);
  }
  c.test_set.value().left_out = rows.size() - c.tests.size();
  for (const auto& [name, readings] : curves) {
    if (!c.tests.contains(fmt::format("test {}", name)))
      readings[0]["test"].fail(say("the table of tests has no row for it. Add one."));
  }
}

}  // namespace

void read_series(const Field& root, const fs::path& data, Case& c) {
  const Field table = root["tests"];
  Names keys{"table",    "columns", "curves",    "quantity", "between",
             "expected", "unit",    "deviation", "subject",  "unsafe"};
  const std::string_view kind = table.one_of({"curves", "quantity", "between"});
  const Names own = kind == "between"                              ? Names{"outside"}
                    : kind == "quantity" && table.has("yes_below") ? Names{"yes_below", "misses", "false_alarms"}
                                                                   : Names{"scatter"};
  keys.insert(keys.end(), own.begin(), own.end());
  table.allow(keys);
  const Field mapping = table["columns"];
  if (!mapping.is(Node::Kind::table)) mapping.fail(say("must give the column for each quoted key of the model."));
  Recipes inputs;
  for (const Node& item : mapping.node().items) inputs.emplace_back(item.key, Recipe(mapping[item.key]));
  const auto expected = table.has("expected") ? std::optional(Recipe(table["expected"])) : std::nullopt;

  TestSet& set = c.test_set.emplace(TestSet{.subject = table.text_or("subject")});
  if (table.has("unsafe")) set.unsafe = table["unsafe"].choice({"low", "high"}) == 0 ? "low" : "high";
  const auto add_columns = [&](const Recipe& recipe) {
    for (const std::string& heading : recipe.headings()) {
      if (std::ranges::count(set.columns, heading) == 0) set.columns.push_back(heading);
    }
  };
  for (const auto& [key, recipe] : inputs) add_columns(recipe);
  if (expected) add_columns(*expected);
  if (root.has("data")) read_outside_data(root["data"], table, data, set);
  if (!set.ran) {
    c.checks.push_back({.quantity = checks_of_all(table)[0].quantity,
                        .where = "all tests",
                        .kind = Kind::measured,
                        .recorded = "Its data do not ship. Give their folder as --data to run it."});
    return;
  }
  Tables tables(table, root.has("data") ? data : fs::path());
  read_tests(table, root.text_or("model", "model.toml"), inputs, expected, tables, c);
  add_checks_of_all(table, c);
}

}  // namespace kiso
