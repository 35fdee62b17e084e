// index.html: what a reviewer needs first, then every case.

#include <fmt/core.h>

#include <algorithm>

#include "reports/html_parts.hpp"
#include "reports/markup.hpp"
#include "reports/wording.hpp"
#include "validation/cases/judge.hpp"
#include "validation/run/statistics.hpp"

namespace kiso {
namespace {

using Rows = std::vector<std::vector<std::string>>;

constexpr std::string_view style = R"(
body{font:15px/1.45 system-ui,sans-serif;color:#1b1f24;background:#fff;max-width:1180px;margin:0 auto;padding:1em 1.5em 4em}
h1{margin:.4em 0 0}h2{margin-top:1.6em;border-bottom:2px solid #d5dae0}h3{margin:0}p{max-width:62em;margin:.5em 0}
section{border-top:1px solid #d5dae0;padding:1.2em 0}a{color:#0b5cad}nav a{margin-right:1em}
.scroll{overflow-x:auto}table{border-collapse:collapse;margin:.6em 0;font-size:13.5px}
th,td{text-align:left;vertical-align:top;padding:.25em .6em;border-bottom:1px solid #e4e8ec}th{background:#f2f4f7}
.n{text-align:right;white-space:nowrap;font-variant-numeric:tabular-nums}.tight{white-space:nowrap}
code,pre{font-size:12.5px}pre{background:#f2f4f7;padding:.7em;overflow-x:auto}small,.quiet,.notes{color:#515a65}
.notes{font-size:13.5px;max-width:70em}summary{cursor:pointer}
.gate{padding:.7em 1em;margin:.8em 0;border-left:6px solid #1a7f37;background:#e9f6ec}.gate.shut{border-color:#b3261e;background:#fdecea}
.badge{padding:0 .5em;margin-right:.2em;border-radius:.7em;background:#e4e8ec;white-space:nowrap}
.pass{background:#c8ecd0}.inconclusive,.deviation{background:#ffe9b0}.erratum{background:#d5e6fb}
.fail,.error,.drift,.vanished{background:#b3261e;color:#fff}
.figures{display:flex;flex-wrap:wrap;gap:.5em;align-items:flex-start}.figures img{max-width:100%}
.pair{display:flex;flex-wrap:wrap;gap:0 2em}.pair>*{max-width:100%}
)";

template <class Enum>
std::string verdict_counts(const Run& run, std::string_view heading, Enum Check::*member) {
  Names headings{heading};
  std::vector<std::string> marked;
  marked.reserve(verdict_names.size());
  for (const std::string_view name : verdict_names) headings.push_back(marked.emplace_back(">" + html_badge(name)));
  Rows rows;
  const Names& names = names_for(Enum{});
  for (size_t k = 0; k < names.size(); ++k) {
    auto& row = rows.emplace_back(1, std::string(names[k]));
    for (size_t v = 0; v < verdict_names.size(); ++v) {
      const size_t count = run.count([&](const Check& c) {
        return c.*member == static_cast<Enum>(k) && c.verdict == static_cast<Verdict>(v);
      });
      row.push_back(count > 0 ? std::to_string(count) : "·");
    }
  }
  return html_table(headings, rows);
}

std::string overview(const Run& run) {
  std::string html = fmt::format("<div class=\"gate {0}\"><strong>The gate is {0}.</strong> {1}",
                                 run.gate_open() ? "open" : "shut", tally(run));
  for (const std::string& remark : remarks(run)) html += "<br>" + remark;
  return html + "</div>\n<div class=\"pair\">" + verdict_counts(run, "kind of reference", &Check::kind) +
         verdict_counts(run, "weakest input", &Check::evidence) +
         "</div><p class=\"quiet\">Only <em>pass</em> is a pass. <em>Inconclusive</em>: assumed inputs could "
         "explain the difference or the "
         "agreement. <em>Erratum</em>: the source is wrong. <em>Deviation</em>: outside tolerance, and "
         "investigated. "
         "<em>Calibration</em>: used to fit an input. <em>Recorded</em>: no calculation applies. An <em>exact</em> "
         "or <em>printed</em> "
         "reference shows that a method is computed correctly; only a <em>measured</em> one shows that it predicts "
         "a building.</p>\n";
}

std::string failures(const Run& run) {
  Rows rows;
  for (const CaseResult& c : run.cases) {
    for (const Check& check : c.checks) {
      if (check.shuts_gate())
        rows.push_back({html_badge(check.failed() ? name_of(check.verdict) : "drift"), html_link(run, c),
                        escape_markup(describe(check))});
    }
  }
  for (const Moved& moved : run.moved)
    rows.push_back({html_badge("drift"), escape_markup(moved.case_id), escape_markup(moved.described())});
  for (const Vanished& gone : run.vanished) {
    rows.push_back({html_badge("vanished"), escape_markup(gone.case_id),
                    escape_markup(gone.quantity + " (" + gone.where + ")")});
  }
  return rows.empty() ? ""
                      : "<h2 id=\"failures\">What shuts the gate</h2>\n" + html_table({"", "case", "check"}, rows);
}

/// The checks for which `text` is not empty, one row for each text, with the checks of each case in a line.
template <class Text>
Rows grouped(const Run& run, Text text, bool with_values) {
  std::vector<std::pair<std::string, std::map<const CaseResult*, std::vector<const Check*>>>> groups;
  std::map<std::string, size_t> index;
  for (const CaseResult& c : run.cases) {
    for (const Check& check : c.checks) {
      const std::string key = text(check);
      if (key.empty()) continue;
      const auto [entry, added] = index.try_emplace(key, groups.size());
      if (added) groups.emplace_back().first = key;
      groups[entry->second].second[&c].push_back(&check);
    }
  }
  Rows rows;
  for (const auto& [key, cases] : groups) {
    std::string list;
    size_t count = 0;
    for (const auto& [c, checks] : cases) {
      for (const Check* check : checks) {
        list +=
            fmt::format("<div>{} <code>{}</code> <span class=\"tight\">{} {}</span></div>", html_link(run, *c),
                        escape_markup(check->quantity),
                        with_values ? shown_value(*check->computed, *check) + " for " + escape_markup(check->typed)
                                    : "± " + rounded(check->tolerance, 2),
                        escape_markup(check->unit == "-" ? "" : check->unit));
      }
      count += checks.size();
    }
    rows.push_back({key, count > 3 ? fmt::format("<details><summary class=\"tight\">{} in {}</summary>{}</details>",
                                                 counted(count, "check"), counted(cases.size(), "case"), list)
                                   : list});
  }
  return rows;
}

std::string listed(std::string_view anchor, std::string_view title, const Names& headings, Rows rows) {
  for (auto& row : rows) row[0] = escape_markup(row[0]);
  return fmt::format("<h2 id=\"{}\">{}</h2>\n{}", anchor, title,
                     rows.empty() ? "<p>None.</p>\n" : html_table(headings, rows));
}

std::string deviations(const Run& run) {
  const auto of = [&](bool unexplained) {
    return grouped(
        run,
        [&](const Check& c) {
          return c.verdict == Verdict::deviation && c.unexplained() == unexplained ? c.finding : "";
        },
        true);
  };
  const Names headings{"finding", "computed for expected"};
  return listed("deviations", "Deviations with a cause", headings, of(false)) +
         listed("unexplained", "Unexplained deviations", headings, of(true));
}

std::string errata(const Run& run) {
  const Rows checks = grouped(
      run, [](const Check& c) { return c.verdict == Verdict::erratum ? c.erratum : ""; }, true);
  Rows rows;
  for (const Erratum& e : run.errata) {
    const auto shown = std::find_if(checks.begin(), checks.end(), [&](const auto& row) { return row[0] == e.id; });
    rows.push_back({e.source + ", " + e.where, escape_markup(e.printed), escape_markup(e.right),
                    escape_markup(e.proof) + (shown == checks.end() ? "" : (*shown)[1])});
  }
  return listed("errata", "Errata in the sources", {"where", "printed", "right", "proof"}, rows);
}

std::string statistics_section(const Run& run, const std::vector<Plot>& parity, const Images& images) {
  Rows rows;
  for (const Statistic& s : statistics(run)) {
    const bool unsafe = (s.unsafe == "low" && s.bias < 0.995) || (s.unsafe == "high" && s.bias > 1.005);
    rows.push_back({std::string(name_of(s.kind)), escape_markup(s.quantity), escape_markup(s.method),
                    std::to_string(s.count), std::to_string(s.buildings), fmt::format("{:.2f}", s.bias),
                    s.scatter ? fmt::format("{:.2f}", *s.scatter) : "–",
                    s.unsafe == "either" ? "either way" : "too " + s.unsafe,
                    unsafe ? "<strong>biased to the unsafe side</strong>" : ""});
  }
  std::string html = listed(
      "statistics", "Statistics",
      {"reference", "quantity", "method", ">values", ">buildings", ">bias", ">scatter", "unsafe when", ""}, rows);
  if (rows.empty()) return html;
  html +=
      "<p class=\"quiet\">Bias is the geometric mean of computed over reference, and scatter the standard "
      "deviation of its logarithm. "
      "Values from one building are not independent, and the buildings are few: these figures describe the cases "
      "and set no safety "
      "factor.</p>\n<div class=\"figures\">";
  for (const Plot& plot : parity) html += html_image(images, &plot, plot.title);
  return html + "</div>\n";
}

std::string contents(const Run& run) {
  Rows rows;
  for (const CaseResult& c : run.cases) {
    std::string verdicts;
    for (size_t v = 0; v < verdict_names.size(); ++v) {
      const auto count = std::count_if(c.checks.begin(), c.checks.end(),
                                       [&](const Check& k) { return k.verdict == static_cast<Verdict>(v); });
      if (count > 0)
        verdicts += fmt::format("<span class=\"tight\">{} {}</span> ", count, html_badge(verdict_names[v]));
    }
    rows.push_back({html_link(run, c), escape_markup(c.title), verdicts});
  }
  for (const std::string& id : run.left_out) rows.push_back({escape_markup(id), "", "left out by --quick"});
  return "<h2 id=\"cases\">Cases</h2>\n" + html_table({"case", "title", "verdicts"}, rows);
}

}  // namespace

std::string to_html(const Run& run, const std::vector<Plot>& parity, const Images& images) {
  std::string html = fmt::format(
      R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width,initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>kiso validation report</title><style>{}</style></head><body>
<h1>kiso validation report</h1><p class="quiet">{}</p>
<nav><a href="#deviations">Deviations</a> <a href="#errata">Errata</a> <a href="#statistics">Statistics</a>
<a href="#tolerances">Stated tolerances</a> <a href="#coverage">Coverage</a> <a href="#cases">Cases</a></nav>
)",
      style, escape_markup(describe(run.build) + (run.solver.empty() ? "" : ", judging " + run.solver)));
  html += overview(run) + failures(run) + deviations(run) + errata(run) + statistics_section(run, parity, images);
  html += listed("tolerances", "Stated tolerances", {"reason", "checks"},
                 grouped(
                     run, [](const Check& c) { return c.reason; }, false));
  html += html_coverage(run) + contents(run);
  for (size_t i = 0; i < run.cases.size(); ++i) html += html_case(run.cases[i], i, run, images);
  return html + "</body></html>\n";
}

}  // namespace kiso
