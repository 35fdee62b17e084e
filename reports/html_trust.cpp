// The report's first screen: can this method be trusted for this quantity?

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "reports/html_parts.hpp"
#include "reports/markup.hpp"
#include "reports/wording.hpp"
#include "validation/run/trust.hpp"

namespace kiso {
namespace {

using Cells = std::vector<std::string>;
using TrustTable = std::map<std::string, std::map<std::string, TrustCell>>;

/// A method that misses more of what happened than this, in per cent, errs on the unsafe side.
constexpr double telling_misses = 8;

/// In the order of EvidenceRank.
const Names strength_names{"measured", "other program", "closed form", "source's arithmetic", "own second code"};

/// Those that are named first come first, and the rest in their own order.
std::vector<std::string> in_order(const std::set<std::string>& present, const Names& first) {
  std::vector<std::string> all(present.begin(), present.end());
  std::ranges::stable_sort(all, {}, [&](const std::string& name) {
    return std::ranges::find(first, name) - first.begin() + (name == "other" ? 1 : 0);
  });
  return all;
}

using TestSets = std::map<std::string, std::vector<const CaseResult*>>;

std::vector<std::string> topics_of(const TrustTable& table, const TestSets& sets = {}) {
  std::set<std::string> topics;
  for (const auto& [topic, cases] : sets) topics.insert(topic);
  for (const auto& [topic, row] : table) topics.insert(topic);
  return in_order(
      topics, {"bearing", "pile resistance", "liquefaction", "settlement of a pile", "properties of clay",
               "consolidation", "settlement", "distortion", "pile force", "moment and shear", "contact pressure"});
}

std::vector<std::string> methods_of(const TrustTable& table) {
  std::set<std::string> methods;
  for (const auto& [topic, row] : table) {
    for (const auto& [method, cell] : row) methods.insert(method);
  }
  methods.erase("");
  return in_order(methods, {"fem", "layered", "simplified"});
}

std::string anchor_of(const std::string& topic, const std::string& method) {
  return escape_markup(replace_all("trust-" + topic + "-" + method, " ", "-"));
}

std::string figures_of(const TrustCell& cell) {
  std::string text = fmt::format("<b>{}</b>", strength_names[static_cast<size_t>(cell.strength)]);
  const auto& accuracy = cell.accuracy;
  const bool measured = cell.strength == EvidenceRank::measurement;
  if (measured && accuracy) text += ", " + counted(accuracy->buildings, "site");
  text += fmt::format("<br>{} of {} agree{}", cell.within, cell.strongest, measured || accuracy ? "" : ", no site");
  if (!accuracy) return text;
  if (accuracy->count != cell.strongest) text += fmt::format(", {} in bias", accuracy->count);
  return text +
         fmt::format("<br>bias {:.2f}, scatter {}", accuracy->bias, with_limits(accuracy->scatter, {}).text());
}

std::string caution_of(const TrustCell& cell) {
  const ErrsUnsafely unsafe = errs_unsafely(cell.accuracy);
  if (cell.failing > 0) return "<strong>" + counted(cell.failing, "failing check") + "</strong>";
  if (unsafe == ErrsUnsafely::yes) return "<strong>errs on the unsafe side</strong>";
  if (errs_unsafely(cell.against_programs) == ErrsUnsafely::yes) return "unsafe against programs";
  return unsafe == ErrsUnsafely::maybe ? "may err on the unsafe side" : "";
}

std::string cell_html(const std::string& topic, const std::string& method, const TrustCell& cell) {
  const std::string caution = caution_of(cell);
  const char* style = !caution.empty() ? "unsafe" : cell.strength == EvidenceRank::measurement ? "measured" : "";
  return fmt::format(R"(<a class="cell {}" href="#{}" data-quantity="{}" data-method="{}">{}{}</a>)", style,
                     anchor_of(topic, method), escape_markup(topic), escape_markup(method), figures_of(cell),
                     caution.empty() ? "" : "<br>" + caution);
}

std::string figures_of(const TestFigures& figures) {
  return replace_all(escape_markup(in_brief(figures).text()), ", false", "<br>false");
}

std::string set_html(const Run& run, const CaseResult& c) {
  const TestSet& set = c.test_set.value();
  const ErrsUnsafely unsafe = errs_unsafely(set);
  const bool fails = std::ranges::any_of(c.checks, &Check::failed);
  const bool misses = set.figures.misses && set.figures.misses->percent() > telling_misses;
  const char* caution = fails                                   ? "<br><strong>fails its check</strong>"
                        : unsafe == ErrsUnsafely::yes || misses ? "<br><strong>errs on the unsafe side</strong>"
                        : unsafe == ErrsUnsafely::maybe         ? "<br>may err on the unsafe side"
                                                                : "";
  return fmt::format(R"(<a class="cell {}" href="#case-{}"><b>{}</b><br>{}{}<br>{}{}</a>)",
                     *caution != 0 ? "unsafe" : "measured", &c - run.cases.data(), escape_markup(c.title),
                     counted(set.figures.count, "test"), set.ran ? "" : ", <i>recorded</i>",
                     figures_of(set.figures), caution);
}

/// A quantity with one method has no columns, and neither have the tables of tests.
std::string rows_html(const Run& run, const std::string& topic, const std::map<std::string, TrustCell>& cells,
                      const std::vector<const CaseResult*>& sets, const std::vector<std::string>& methods) {
  std::string across, by_method;
  for (const CaseResult* c : sets) across += set_html(run, *c);
  if (cells.contains("")) across += cell_html(topic, "", cells.at(""));
  for (size_t i = 0; !cells.empty() && !cells.contains("") && i < methods.size(); ++i) {
    const std::string& method = methods[i];
    by_method += "<td>" +
                 (cells.contains(method)                ? cell_html(topic, method, cells.at(method))
                  : methods_for(topic).contains(method) ? "<small>no evidence</small>"
                                                        : "<small>–</small>") +
                 "</td>";
  }
  if (!across.empty())
    across = fmt::format(R"(<td colspan="{}"><div class="across">{}</div></td>)",
                         std::max<size_t>(methods.size(), 1), across);
  const bool has_both = !across.empty() && !by_method.empty();
  return fmt::format("<tr><td{}>{}</td>{}{}{}</tr>\n", has_both ? R"( rowspan="2")" : "", escape_markup(topic),
                     across, has_both ? "</tr>\n<tr>" : "", by_method);
}

std::string method_by_quantity(const Run& run, TrustTable table, TestSets sets) {
  const std::vector<std::string> methods = methods_of(table);
  std::string with_one, with_several, headings;
  for (const std::string& topic : topics_of(table, sets))
    (table[topic].empty() || table[topic].contains("") ? with_one : with_several) +=
        rows_html(run, topic, table[topic], sets[topic], methods);
  for (const std::string& method : methods) headings += "<th>" + escape_markup(method) + "</th>";
  if (!with_one.empty())
    with_one.insert(
        0, fmt::format(R"(<tr><th>quantity</th><th colspan="{}">evidence, where there is one method</th></tr>)",
                       std::max<size_t>(methods.size(), 1)));
  if (!with_several.empty()) with_several.insert(0, "<tr><th>quantity</th>" + headings + "</tr>");
  const bool any_recorded =
      std::ranges::any_of(run.cases, [](const CaseResult& c) { return c.test_set && !c.test_set->ran; });
  return R"(<h2>Method by quantity</h2><div class="scroll"><table>)" + with_one + with_several +
         "</table></div>\n" +
         (any_recorded && !sets.empty()
              ? "<p class=\"quiet\"><i>Recorded</i>: this run did not have the data, so the figures are those that "
                "the case records. Give their folder as <code>--data</code>.</p>"
              : "") +
         "<p class=\"quiet\">Each cell has its strongest evidence, and a dash means that there is no such method. "
         "Blue is measured. Only a measurement shows that a method "
         "predicts the ground; the rest show that it is computed rightly. Bias is computed over reference, with "
         "each site weighing alike, and a scatter of 0.69 is a factor of two. They leave out wrong signs, and "
         "results whose unsafe side is not that of most. Orange is a warning: a method errs on the unsafe side if "
         "the 95 % confidence limits of its bias lie wholly there, and may if they reach beyond tolerance.</p>";
}

std::string least_to_most(const std::set<double>& ratios) {
  if (ratios.empty()) return "";
  const std::string least = fmt::format("{:.2f}", *ratios.begin()), most = fmt::format("{:.2f}", *ratios.rbegin());
  return least == most ? least : least + "–" + most;
}

/// Every measured settlement and heave of a building counts, so that no one figure flatters it.
std::string buildings(const Run& run, std::vector<std::string> methods) {
  std::erase(methods, "as_published");  // no design is made by it
  std::map<std::string, std::map<std::string, std::set<double>>> ratios;
  for (const CaseResult& c : run.cases) {
    for (const Check& check : c.checks) {
      const double measured = check.expected.value_or(0);
      if (check.kind == Kind::measured && is_evidence(check) && !check.in_series && check.unit == "mm" &&
          measured != 0)
        ratios[c.building.empty() ? c.id : c.building][check.method].insert(check.computed.value_or(0) / measured);
    }
  }
  Cells marked{"building"};
  for (const std::string& method : methods) marked.push_back(">" + escape_markup(method));
  std::vector<Cells> rows;
  for (auto& [building, by_method] : ratios) {
    Cells& row = rows.emplace_back(1, escape_markup(building));
    for (const std::string& method : methods) row.push_back(least_to_most(by_method[method]));
  }
  return rows.empty()
             ? ""
             : "<h2>Buildings: computed over measured</h2>" + html_table(Names(marked.begin(), marked.end()), rows);
}

std::string papers(const Run& run) {
  struct Reproduced {
    size_t agreeing = 0, all = 0, unexplained = 0;
    std::set<std::string> questions;
  };
  std::map<std::string, Reproduced> counts;
  for (const SourceLocation& location : run.locations) counts[location.source];
  for (const CaseResult& c : run.cases) {
    const auto paper = counts.find(c.source);
    for (const Check& check : c.checks) {
      if (paper == counts.end()) continue;
      Reproduced& count = paper->second;
      count.unexplained += check.unexplained() ? 1 : 0;
      if (check.unexplained()) count.questions.insert(check.question());
      if (check.kind == Kind::measured || !is_evidence(check)) continue;
      count.agreeing += check.verdict == Verdict::pass || check.verdict == Verdict::erratum ? 1 : 0;
      ++count.all;
    }
  }
  std::vector<Cells> rows;
  for (const auto& [source, count] : counts) {
    if (count.all == 0) continue;
    rows.push_back(
        {escape_markup(source), fmt::format("{} of {}", count.agreeing, count.all),
         fmt::format(R"(<span class="bar"><i style="width:{}%"></i></span>)", 100 * count.agreeing / count.all),
         std::to_string(count.unexplained), std::to_string(count.questions.size())});
  }
  return rows.empty() ? ""
                      : "<h2>How much of each paper is reproduced</h2>" +
                            html_table({"paper", ">passes and<br>errata", "", ">rows not<br>explained",
                                        ">open<br>questions"},
                                       rows);
}

}  // namespace

std::string html_trust(const Run& run, const RunPlots& plots, const Images& images) {
  const TrustTable table = trust_table(run);
  const TestSets sets = test_sets(run);
  if (table.empty() && sets.empty()) return "";
  std::string html = R"(<div class="first"><div class="trust">)" + method_by_quantity(run, table, sets) +
                     R"(</div><div class="beside">)";
  for (const Plot& plot : plots.measured) html += html_image(images, &plot, plot.title);
  if (run.count([](const Check& check) {
        return check.kind == Kind::measured && (is_evidence(check) || check.in_series);
      }) == 0)
    html += "<p><strong>Nothing in this run is compared with a measurement.</strong></p>";
  return html + buildings(run, methods_of(table)) + papers(run) + "</div></div>\n";
}

std::string html_trust_details(const Run& run) {
  constexpr size_t most_links = 200;
  const TrustTable table = trust_table(run);
  std::vector<Cells> rows;
  Cells anchors;
  for (const std::string& topic : topics_of(table)) {
    for (const auto& [method, cell] : table.at(topic)) {
      std::set<const CaseResult*> cases;
      std::string links;
      for (const CheckInCase& one : cell.checks) {
        if (cases.insert(one.source).second && cases.size() <= most_links)
          links += html_link(run, *one.source) + " ";
      }
      rows.push_back({escape_markup(topic), escape_markup(method), std::to_string(cell.checks.size()),
                      cell.accuracy ? with_limits(cell.accuracy->bias, cell.accuracy->bias_limits).text() : "",
                      links});
      anchors.push_back("id=\"" + anchor_of(topic, method) + "\"");
    }
  }
  return "<h2>The cases behind each cell</h2>\n" +
         html_table({"quantity", "method", ">checks", ">bias", "cases"}, rows, anchors);
}

}  // namespace kiso
