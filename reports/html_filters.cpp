// The page's head, and the form that its script works.

#include <fmt/core.h>

#include <set>

#include "reports/html_parts.hpp"
#include "reports/markup.hpp"
#include "validation/cases/hash.hpp"
#include "validation/run/trust.hpp"

namespace kiso {
namespace {

/// As a content security policy names a script.
std::string script_hash(const std::string& script) {
  const std::string hex = sha256(script);
  std::string bytes;
  for (size_t i = 0; i < hex.size(); i += 2) bytes += static_cast<char>(std::stoi(hex.substr(i, 2), nullptr, 16));
  const std::string address = data_address("", bytes);
  return "sha256-" + address.substr(address.find(',') + 1);
}

std::string choice_of(std::string_view name, const std::set<std::string>& values) {
  std::string html = fmt::format(R"(<label>{0} <select name="{0}"><option value="">any</option>)", name);
  for (const std::string& value : values)
    html += value.empty() ? "" : fmt::format(R"(<option value="{0}">{0}</option>)", escape_markup(value));
  return html + "</select></label>\n";
}

}  // namespace

std::string html_head() {
  const std::string script = read_file(data_folder() / "page" / "filters.js", 1);
  return fmt::format(
      R"(<head><meta charset="utf-8"><meta name="viewport" content="width=device-width,initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src '{}'">
<title>kiso validation report</title><style>{}</style><script id="filtering">{}</script></head>)",
      script_hash(script), read_file(data_folder() / "page" / "report.css", 1), script);
}

std::string html_filters(const Run& run) {
  std::set<std::string> verdicts, kinds, sources, methods, topics;
  for (const CaseResult& c : run.cases) {
    sources.insert(c.source);
    for (const Check& check : c.checks) {
      verdicts.insert({std::string(name_of(check.verdict)), check.misses() ? "miss" : "",
                       check.unexplained() ? "unexplained" : ""});
      kinds.emplace(name_of(check.kind));
      methods.insert(check.method);
      topics.insert(topic_of(c, check));
    }
  }
  return R"(<form id="filters" hidden><input type="search" name="search" placeholder="Search" aria-label="Search">)" +
         choice_of("verdict", verdicts) + choice_of("kind", kinds) + choice_of("source", sources) +
         choice_of("method", methods) + choice_of("quantity", topics) +
         R"(<button type="button">Show all</button><output></output></form>)";
}

}  // namespace kiso
