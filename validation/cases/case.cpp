#include "validation/cases/case.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "kiso/errors.hpp"
#include "validation/cases/arithmetic.hpp"
#include "validation/cases/judge.hpp"
#include "validation/cases/series.hpp"

namespace kiso {
namespace {

constexpr int case_format = 1;

const Columns expected_columns{{"quantity", {}, false},
                               {"expected"},
                               {"unit", {"units"}, false},
                               {"kind", {}, false},
                               {"where", {}, false},
                               {"model", {}, false},
                               {"tolerance"},
                               {"reason", {}, false},
                               {"deviation", {"finding"}, false},
                               {"proof", {}, false},
                               {"follows", {}, false},
                               {"echo", {}, false},
                               {"erratum", {}, false},
                               {"corrected"},
                               {"recorded", {}, false},
                               {"note", {"notes"}, false}};

/// Prose as it is; one word is the name of an entry in the case's [notes].
std::string prose(const Field& row, std::string_view column, const Field& root) {
  std::string text = row.text_or(column);
  const auto notes = root.find("notes");
  if (!notes || text.empty() ||
      text.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_") != std::string::npos)
    return text;
  if (!notes->has(text) && text != "unexplained")
    row[column].fail(
        say("{} is not in the [notes] of case.toml. Add it there, or write a sentence.", excerpt(text)));
  return notes->text_or(text, text);
}

/// The digits of a number as typed. A unit after them, as from the column's heading, must be the row's.
std::string typed_number(const Field& cell, std::string& unit) {
  const std::string text = cell.text();
  const auto number = leading_number(text);
  if (number && unit.empty() && parse_quantity(text)) unit = number->rest;
  if (!number || (!number->rest.empty() && convert(1, number->rest, unit) != 1.0)) {
    cell.fail(
        say("{} is not a finite number in the row's unit. Give the number alone, or say why under \"recorded\".",
            excerpt(text)));
  }
  return std::string(trim(text.substr(0, text.size() - number->rest.size())));
}

double stated_tolerance(const Field& row, const Check& check) {
  const Field cell = row["tolerance"];
  const std::string text = cell.text();
  const auto number = leading_number(text);
  std::optional<double> tolerance;
  if (number) {
    tolerance = number->rest == "%"
                    ? number->value / 100 * std::abs(*check.expected)
                    : convert(number->value, number->rest.empty() ? check.unit : number->rest, check.unit);
  }
  if (!tolerance || *tolerance < 0)
    cell.fail(
        say("{} is not a tolerance. Give a share such as \"2 %\", or a size in the row's unit.", excerpt(text)));
  if (check.reason.empty())
    cell.fail(say("a stated tolerance needs a \"reason\". Add one that follows from the source."));
  if (lower(check.reason).find("computed value") != std::string::npos ||
      lower(check.reason).find("kiso") != std::string::npos) {
    row["reason"].fail(
        say("the reason for a tolerance may not rest on the computed value. Record a deviation instead."));
  }
  if (check.kind == Kind::exact && *check.expected != 0 &&
      *tolerance > 0.02 * (1 + 1e-9) * std::abs(*check.expected)) {
    cell.fail(say("an exact check may have a tolerance of at most 2 %. Refine the model instead."));
  }
  return *tolerance;
}

void read_erratum(const Field& row, Check& check, const std::vector<Erratum>& errata, Case& c) {
  check.erratum = row["erratum"].text();
  const auto named = [&](const Erratum& erratum) { return erratum.id == check.erratum; };
  const auto entry = std::find_if(errata.begin(), errata.end(), named);
  if (entry == errata.end())
    row["erratum"].fail(say("{} is in no errata.toml. Add it there, with its proof.", excerpt(check.erratum)));
  if (std::none_of(c.errata.begin(), c.errata.end(), named)) c.errata.push_back(*entry);
  const std::string typed = typed_number(row["corrected"], check.unit);
  check.corrected = leading_number(typed)->value;
  check.corrected_tolerance =
      row.has("tolerance") ? check.tolerance : default_tolerance(check.kind, typed, *check.corrected);
}

ChangedModel read_variant(const Field& table) {
  table.allow({"change", "model", "set", "every", "quantity"});
  ChangedModel variant{.file = table.text_or("model"), .quantity = table.text_or("quantity")};
  for (const char* key : {"set", "every"}) {
    if (table.has(key) && !table[key].is(Node::Kind::table))
      table[key].fail(say("must be a table of quoted keys, as in {{ \"raft.rigid\" = true }}."));
  }
  if (table.has("set")) variant.changes = table["set"].node().items;
  for (const Node& item : table.has("every") ? table["every"].node().items : std::vector<Node>())
    variant.overrides.push_back({{item.key}, table["every"][item.key].number(units::none)});
  return variant;
}

/// The name of an entry in the case's [proofs], or a line of arithmetic.
void read_proof(const Field& row, const Field& root, Check& check, Case& c) {
  if (check.finding.empty()) row["proof"].fail(say("goes with a \"deviation\". Add the finding that it proves."));
  const std::string text = row["proof"].text();
  if (const auto proofs = root.find("proofs"); proofs && proofs->has(text)) {
    check.proof_name = text;
    c.proofs.try_emplace(text, read_variant((*proofs)[text]));
    // What is run stands beside what is claimed, for a reviewer to compare.
    Node run = (*proofs)[text].node();
    run.erase("change");
    check.proof = (*proofs)[text]["change"].text() + " [" +
                  replace_all(std::string(trim(replace_all(to_toml(run), "\n\n", "\n"))), "\n", "; ") + "]";
  } else if (work_out(text)) {
    if (is_among_numbers(*check.expected, text))
      row["proof"].fail(say("holds the expected value itself, so it proves nothing."));
    check.proof = text;
  } else {
    row["proof"].fail(say("{} is neither in the [proofs] of case.toml nor a line of arithmetic.", excerpt(text)));
  }
}

/// The text of the finding that "FOLDER#NOTE" names, which must be that of an unexplained deviation of its own.
std::string leading_finding(const Field& row, const Check& check, const fs::path& folder,
                            std::map<std::string, std::string>& known) {
  const Field cell = row["follows"];
  if (check.finding.empty() || row.has("proof")) cell.fail(say("goes with a \"deviation\" that has no proof."));
  const std::string text = cell.text();
  if (known.contains(text)) return known[text];
  const size_t mark = text.rfind('#');
  const fs::path other = folder / text.substr(0, mark);
  if (mark == std::string::npos || !fs::exists(other / "case.toml"))
    cell.fail(say("must be a case's folder and the name of one of its [notes], as in ../piles#soft-springs."));
  const Node document = read_toml(other / "case.toml");
  Reading reading;
  for (const Field& leader : table_rows(other / "expected.csv", expected_columns, reading)) {
    if (leader.text_or("deviation") == text.substr(mark + 1) && !leader.has("proof") && !leader.has("follows"))
      return known[text] = prose(leader, "deviation", Field(document, reading));
  }
  cell.fail(say("names no deviation that is unexplained and follows from no other. Correct it, or remove it."));
}

Check read_check(const Field& row, const Field& root, const std::vector<Erratum>& errata, Case& c,
                 std::map<std::string, std::string>& followed) {
  Check check{.quantity = row["quantity"].text(),
              .where = row.text_or("where"),
              .unit = row.text_or("unit"),
              .kind = static_cast<Kind>(row["kind"].choice(kind_names)),
              .reason = prose(row, "reason", root),
              .finding = prose(row, "deviation", root),
              .recorded = prose(row, "recorded", root),
              .note = prose(row, "note", root),
              .echo = prose(row, "echo", root)};
  if (!check.recorded.empty()) {
    check.typed = row.text_or("expected");
    if (const auto number = leading_number(check.typed); number && number->rest.empty())
      check.expected = number->value;
    return check;
  }
  if (!parse_unit(check.unit))
    row["unit"].fail(say("{} is not a known unit. Use one such as mm, kN, kPa or tf/m2.", excerpt(check.unit)));
  check.model = row.has("model") ? row["model"].text() : root.text_or("model", "model.toml");
  check.typed = typed_number(row["expected"], check.unit);
  check.expected = leading_number(check.typed)->value;
  check.tolerance = row.has("tolerance") ? stated_tolerance(row, check)
                                         : default_tolerance(check.kind, check.typed, *check.expected);
  if (!row.has("tolerance")) check.reason.clear();
  check.bare_zero = *check.expected == 0 && !row.has("tolerance");
  if (row.has("proof")) read_proof(row, root, check, c);
  if (row.has("follows")) check.follows = leading_finding(row, check, c.folder, followed);
  if (row.has("erratum") || row.has("corrected")) read_erratum(row, check, errata, c);
  return check;
}

PlotRequest read_plot(const Field& table) {
  table.allow({"title", "kind", "position", "values", "models"});
  PlotRequest request{
      {table.choice_or("kind", {"along", "down", "map"}, Chart::Kind::along), verbatim(table["title"].text())}};
  const std::string position = request.chart.kind == Chart::Kind::map ? "" : table["position"].text();
  const std::vector<std::string> values = table["values"].texts();
  for (const std::string& value : values) {
    request.chart.traces.push_back(
        {position, value, values.size() > 1 ? spoken(Series{value}.column()) : Message()});
  }
  if (table.has("models")) request.models = table["models"].texts();
  return request;
}

void read(Case& c, const std::vector<Erratum>& errata, const fs::path& data) {
  const Node document = read_toml(c.folder / "case.toml");
  Reading reading;
  const Field root(document, reading);
  root.check_format(case_format);
  root.allow({"format", "title", "source", "about", "building", "model", "heavy", "timeout", "samples", "inputs",
              "notes", "plots", "proofs", "tests", "data"});
  c.title = root.text_or("title", c.id);
  c.source = root.text_or("source");
  c.about = root.text_or("about");
  c.building = root.text_or("building");
  c.heavy = root.flag_or("heavy", false);
  c.timeout = root.maybe("timeout", {"s"}, Range::positive);
  c.samples = static_cast<int>(root.maybe("samples", units::none, Range::count).value_or(c.samples));
  if (c.samples > 10'000) root["samples"].fail(say("must be at most 10000."));
  if (root.has("inputs")) {
    for (const Field& table : root["inputs"].items()) c.inputs.push_back(read_assumption(table));
  }
  if (root.has("plots")) {
    for (const Field& table : root["plots"].items()) c.plots.push_back(read_plot(table));
  }
  const fs::path table = c.folder / "expected.csv";
  if (root.has("tests")) read_series(root, data, c);
  if (root.has("data") && !root.has("tests")) root["data"].fail(say("goes with [tests]. Add that."));
  if (root.has("tests") && !fs::exists(table)) return;
  std::map<std::string, std::string> followed;
  for (const Field& row : table_rows(table, expected_columns, reading))
    c.checks.push_back(read_check(row, root, errata, c, followed));
  if (c.checks.empty())
    throw InputError(say("{}: holds no check. Add a row for each reference value.", table.string()));
}

}  // namespace

fs::path Case::file_of(const std::string& model) const {
  const auto test = tests.find(model);
  return folder / (test == tests.end() ? model : test->second.file);
}

SolveOptions Case::options_for(const std::string& model) const {
  const auto test = tests.find(model);
  return {.changes = test == tests.end() ? std::vector<Node>() : test->second.changes};
}

std::vector<std::string> Case::models() const {
  std::vector<std::string> names;
  std::set<std::string> seen;
  const auto add = [&](const std::string& name) {
    if (!name.empty() && seen.insert(name).second) names.push_back(name);
  };
  for (const Check& check : checks) add(check.model);
  for (const PlotRequest& plot : plots) std::for_each(plot.models.begin(), plot.models.end(), add);
  return names;
}

void read_case(Case& c, const std::vector<Erratum>& errata, const fs::path& data) {
  c.title = c.id;
  try {
    read(c, errata, data);
  } catch (const InputError& error) {
    c.problem = error.message;
    c.checks = {{.quantity = "case", .message = c.problem}};
    c.inputs.clear();
    c.plots.clear();
    c.test_set.reset();
  }
}

}  // namespace kiso
