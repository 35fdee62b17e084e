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

std::string outcome(const Run& run) {
  std::string html = fmt::format(
      "<div class=\"gate {0}\"><strong>The run {0}.</strong> {1}", run.passed() ? "passed" : "failed",
      run.passed() ? "Nothing is worse than it is known to be. That does not make a method right: see the table."
                   : R"(See <a href="#failures">what fails it</a>.)");
  for (const std::string& remark : texts_of(remarks(run))) html += " " + escape_markup(remark);
  return html + "</div>\n";
}

std::string verdicts_section(const Run& run) {
  return "<h2 id=\"verdicts\">Verdicts</h2>\n<p>" + tally(run).text() + "</p><div class=\"pair\">" +
         verdict_counts(run, "kind of reference", &Check::kind) +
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
      if (check.failed())
        rows.push_back(
            {html_badge(name_of(check.verdict)), html_link(run, c), escape_markup(describe(check).text())});
    }
  }
  return rows.empty() ? "" : "<h2>Failing checks</h2>\n" + html_table({"", "case", "check"}, rows);
}

std::string what_moved(const Run& run, const RunPlots& plots, const Images& images) {
  Rows rows;
  for (const CaseResult& c : run.cases) {
    for (const Check& check : c.checks) {
      if (!check.pinned || !check.computed) continue;
      const double expected = check.expected.value_or(0);
      rows.push_back(
          {html_badge("drift"), html_link(run, c), escape_markup(check.quantity + " (" + check.where + ")"),
           escape_markup(describe_move(*check.pinned, *check.computed, check.unit).text()),
           (std::abs(*check.computed - expected) < std::abs(*check.pinned - expected) ? "towards " : "away from ") +
               escape_markup(check.typed)});
    }
  }
  for (const Moved& moved : run.moved)
    rows.push_back({html_badge("drift"), escape_markup(moved.case_id),
                    escape_markup(moved.quantity + " (" + moved.model + ")"), escape_markup(moved.change.text()),
                    ""});
  for (const Vanished& gone : run.vanished)
    rows.push_back({html_badge("vanished"), escape_markup(gone.case_id),
                    escape_markup(gone.quantity + " (" + gone.where + ")"), "", ""});
  if (rows.empty()) return "";
  std::string html = "<h2 id=\"moved\">What moved against the baseline</h2>\n<div class=\"figures\">";
  for (const Plot& plot : plots.moved) html += html_image(images, &plot, plot.title + ": before and after");
  return html + "</div>" + html_table({"", "case", "quantity", "change", "the reference"}, rows);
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
  std::ranges::stable_sort(groups, std::greater(), [](const auto& group) {
    size_t count = 0;
    for (const auto& [c, checks] : group.second) count += checks.size();
    return count;
  });
  Rows rows;
  for (const auto& [key, cases] : groups) {
    std::string list;
    size_t count = 0, following = 0;
    for (const auto& [c, checks] : cases) {
      for (const Check* check : checks) {
        following += with_values && !check->follows.empty() ? 1 : 0;
        list += fmt::format("<div>{} <code>{}</code> <span class=\"tight\">{} {}</span></div>", html_link(run, *c),
                            escape_markup(check->quantity),
                            with_values ? (check->computed ? shown_value(*check->computed, *check) : "none") +
                                              " for " + escape_markup(check->typed)
                                        : "± " + rounded(check->tolerance, 2),
                            escape_markup(check->unit == "-" ? "" : check->unit));
      }
      count += checks.size();
    }
    rows.push_back(
        {key, count > 3 ? fmt::format("<details><summary class=\"tight\">{} in {}</summary>{}</details>{}",
                                      counted(count, "check"), counted(cases.size(), "case"), list,
                                      following > 0 ? fmt::format("{} of them are taken to follow from the others.",
                                                                  following)
                                                    : "")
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
          return c.verdict == Verdict::deviation && c.unexplained() == unexplained
                     ? c.question() + (c.proof_name.empty() ? "" : " Proof: " + c.proof)
                     : "";
        },
        true);
  };
  const Names headings{"finding", "computed for expected"};
  return listed("unexplained",
                fmt::format("Unexplained deviations: {}, and {}", counted(run.count(&Check::unexplained), "row"),
                            counted(run.open_questions(), "open question")),
                headings, of(true)) +
         listed("deviations", "Deviations whose cause a run has shown", headings, of(false));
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
                    std::to_string(s.count), std::to_string(s.buildings), with_limits(s.bias, s.bias_limits).text(),
                    with_limits(s.scatter, s.scatter_limits).text(),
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
  return "<h2 id=\"cases\">Cases</h2>\n" + html_filters(run) + "<div id=\"contents\">" +
         html_table({"case", "title", "verdicts"}, rows) + "</div>\n";
}

std::string tolerances(const Run& run) {
  const Rows defaults{
      {"exact", "one part in a million",
       "What rounding leaves of a direct or a converged solve. A discretised method may state up to 2 %."},
      {"printed", "half a unit of the last digit", "The source's own rounding."},
      {"numerical", "10 %",
       "A judgement: what meshes, boundaries and inputs that are read from a paper leave between two sound "
       "programs."},
      {"measured", "25 %",
       "A judgement of what is useful in design. It is no statistic: see the scatter, which is mostly larger."}};
  return "<h2 id=\"tolerances\">Tolerances</h2>\n" +
         html_table({"reference", "default tolerance", "its basis"}, defaults) +
         listed("stated", "Stated tolerances", {"reason", "checks"},
                grouped(
                    run, [](const Check& c) { return c.reason; }, false));
}

}  // namespace

std::string to_html(const Run& run, const RunPlots& plots, const Images& images) {
  std::string html = fmt::format(
      R"(<!DOCTYPE html>
<html lang="en">{}<body>
<header><h1>kiso validation report</h1><p class="quiet">{}</p>
<nav><a href="#cases">Search the checks</a> <a href="#unexplained">Deviations</a> <a href="#errata">Errata</a>
<a href="#statistics">Statistics</a> <a href="#tolerances">Tolerances</a> <a href="#coverage">Coverage</a></nav></header>
)",
      html_head(),
      escape_markup(describe(run.build).text() + (run.solver.empty() ? "" : ", judging " + run.solver)));
  html += outcome(run) + html_trust(run, plots, images) + "<div id=\"failures\">" + failures(run) +
          what_moved(run, plots, images) + "</div>\n";
  html += verdicts_section(run) + deviations(run) + errata(run) + statistics_section(run, plots.parity, images);
  html += html_trust_details(run) + tolerances(run) + html_coverage(run) + contents(run);
  for (size_t i = 0; i < run.cases.size(); ++i) html += html_case(run.cases[i], i, run, images);
  return html + "</body></html>\n";
}

}  // namespace kiso
