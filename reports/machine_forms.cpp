// The run for CI servers and spreadsheets.

#include <fmt/core.h>

#include "io/csv.hpp"
#include "reports/markup.hpp"
#include "reports/report.hpp"
#include "validation/cases/judge.hpp"

namespace kiso {
namespace {

struct Counts {
  size_t tests = 0, failures = 0, errors = 0, skipped = 0;
  double seconds = 0;
  std::string attributes() const {
    return fmt::format(R"(tests="{}" failures="{}" errors="{}" time="{:.3f}")", tests, failures, errors, seconds);
  }
};

/// Only a pass is shown as one: the other open verdicts are skipped tests, with their reason.
std::string junit_outcome(const Check& check, Counts& counts) {
  ++counts.tests;
  counts.seconds += check.seconds;
  if (check.fails_the_run()) {
    const bool error = check.verdict == Verdict::error;
    ++(error ? counts.errors : counts.failures);
    return fmt::format(R"(<{0} type="{1}" message="{2}">{2}</{0}>)", error ? "error" : "failure",
                       check.failed() ? name_of(check.verdict) : "drift", escape_markup(describe(check).text()));
  }
  if (check.verdict == Verdict::pass) return "";
  ++counts.skipped;
  const std::string why = check.recorded + check.finding + check.erratum;
  return fmt::format(R"(<skipped message="{}{}"/>)", name_of(check.verdict),
                     why.empty() ? "" : ": " + escape_markup(why));
}

std::string junit_suite(const std::string& name, const std::vector<Check>& checks, Counts& total) {
  Counts counts;
  std::string body;
  std::map<std::string, int> seen;
  for (const Check& check : checks) {
    std::string test =
        fmt::format("{}{} ({})", check.model.empty() ? "" : check.model + ": ", check.quantity, check.where);
    if (const int times = ++seen[test]; times > 1) test += fmt::format(" #{}", times);
    body += fmt::format("    <testcase classname=\"{}\" name=\"{}\" time=\"{:.6f}\">{}</testcase>\n",
                        escape_markup(name), escape_markup(test), check.seconds, junit_outcome(check, counts));
  }
  total = {total.tests + counts.tests, total.failures + counts.failures, total.errors + counts.errors, 0,
           total.seconds + counts.seconds};
  return fmt::format("  <testsuite name=\"{}\" {} skipped=\"{}\">\n{}  </testsuite>\n", escape_markup(name),
                     counts.attributes(), counts.skipped, body);
}

/// What fails the run without being a check of the run, as failing checks.
std::vector<Check> baseline_failures(const Run& run) {
  std::vector<Check> failures;
  const auto add = [&](const std::string& id, const std::string& quantity, const std::string& where,
                       const Message& message) {
    failures.push_back(
        {.model = id, .quantity = quantity, .where = where, .verdict = Verdict::fail, .message = message});
  };
  for (const Moved& moved : run.moved) add(moved.case_id, moved.quantity, moved.model, moved.change);
  for (const Vanished& gone : run.vanished)
    add(gone.case_id, gone.quantity, gone.where, verbatim("the baseline holds this check, but it has vanished"));
  if (run.too_loose()) add("", "unpinned", "--strict", verbatim("the baseline lacks some of the run's values"));
  return failures;
}

std::string cell(const std::optional<double>& number) { return number ? fmt::format("{}", *number) : ""; }

}  // namespace

std::string to_junit(const Run& run) {
  Counts total;
  std::string body;
  for (const CaseResult& c : run.cases) body += junit_suite(c.id, c.checks, total);
  if (const std::vector<Check> failures = baseline_failures(run); !failures.empty())
    body += junit_suite("baseline", failures, total);
  return fmt::format("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"kiso\" {}>\n{}</testsuites>\n",
                     total.attributes(), body);
}

std::string to_csv(const Run& run) {
  std::string text =
      "case,source,where,quantity,method,kind,evidence,expected,computed,unit,tolerance,verdict,model,"
      "envelope_low,envelope_high,moved_from,remark,kiso\n";
  for (const CaseResult& c : run.cases) {
    for (const Check& k : c.checks) {
      text += fmt::format(
          "{},{},{},{},{},{},{},{},{},{},{},{},{},{},{},{},{},{}\n", csv_cell(c.id), csv_cell(c.source),
          csv_cell(k.where), csv_cell(k.quantity), csv_cell(k.method), name_of(k.kind), name_of(k.evidence),
          csv_cell(k.typed), cell(k.computed), csv_cell(k.unit), k.tolerance, name_of(k.verdict), csv_cell(k.model),
          k.envelope ? cell((*k.envelope)[0]) : "", k.envelope ? cell((*k.envelope)[1]) : "", cell(k.pinned),
          csv_cell(k.message.empty() ? k.recorded + k.finding + k.erratum : k.message.text()), cell(k.kiso));
    }
  }
  return text;
}

}  // namespace kiso
