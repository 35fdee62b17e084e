// The report's list of each source's tables and locations, with the cases that hold them.

#include <fmt/core.h>

#include "reports/html_parts.hpp"
#include "reports/markup.hpp"
#include "reports/wording.hpp"

namespace kiso {

std::string html_coverage(const Run& run) {
  constexpr size_t most_links = 12;
  Coverage coverage(run.locations);
  std::map<std::string, const CaseResult*> cases;
  for (const CaseResult& c : run.cases) {
    if (c.problem.empty()) coverage.add(c.id, c.source, c.checks);
    cases[c.id] = &c;
  }
  const bool whole = run.whole && run.shard.count == 1;
  std::string html = "<h2 id=\"coverage\">Coverage of the sources</h2>\n";
  if (!whole) html += "<p class=\"quiet\">This run has a part of the cases, so only their places are shown.</p>\n";
  for (const auto& [source, places] : coverage.sources(whole)) {
    std::vector<std::vector<std::string>> rows;
    bool gaps = false;
    for (const Covered& place : places) {
      std::string links = place.cases.empty() ? "<span class=\"badge fail\">no case</span>" : "";
      if (place.cases.size() > most_links) {
        links = counted(place.cases.size(), "case");
      } else {
        for (const std::string& id : place.cases) links += html_link(run, *cases.at(id)) + " ";
      }
      gaps = gaps || place.cases.empty();
      rows.push_back({"<span class=\"tight\">" + escape_markup(place.where) + "</span>", escape_markup(place.what),
                      std::to_string(place.checks), std::to_string(place.recorded), links});
    }
    html += fmt::format("<details{}><summary><strong>{}</strong>: {}</summary>{}</details>\n", gaps ? " open" : "",
                        escape_markup(source.empty() ? "no source" : source), tally(places),
                        html_table({"where", "what", ">computed", ">recorded", "cases"}, rows));
  }
  return html;
}

}  // namespace kiso
