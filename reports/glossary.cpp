#include "reports/glossary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>

namespace kiso {
namespace {

std::string markdown_row(const ResultSpec& spec) {
  std::string unit(spec.unit.stored), meaning(spec.meaning);
  if (spec.other_unit) unit += fmt::format(" or {}", spec.other_unit->stored);
  if (!spec.usual_limit.empty()) meaning += fmt::format(" The limit `{}` bounds its size.", spec.usual_limit);
  if (spec.is_utilisation) meaning += " It is always limited to 1.";
  if (spec.is_diagnostic) meaning += " It is only a diagnostic.";
  const std::string side = std::array{"underestimated", "overestimated", ""}[static_cast<size_t>(spec.unsafe)];
  return fmt::format("| `{}` | {} | {} | {} |\n", spec.name, replace_all(unit, "*", "·"), side, meaning);
}

}  // namespace

std::string glossary_markdown(const Analysis& analysis) {
  std::string text = "| result | unit | unsafe if | meaning |\n|---|---|---|---|\n";
  std::map<std::string_view, std::vector<std::string>> borrowed;
  const TableSpec* open = nullptr;
  for (const ResultSpec& spec : analysis.glossary.results) {
    const size_t dot = spec.name.find('.');
    const TableSpec* table =
        dot == std::string_view::npos ? nullptr : analysis.glossary.table(spec.name.substr(0, dot));
    if (!spec.page.empty()) {
      const std::string name = fmt::format("`{}`", table != nullptr ? table->name : spec.name);
      if (std::ranges::count(borrowed[spec.page], name) == 0) borrowed[spec.page].push_back(name);
      continue;
    }
    if (table != nullptr && table != open)
      text += fmt::format("| **{}** | | | A table with a row for {}. |\n", table->name, table->rows);
    open = table;
    text += markdown_row(spec);
  }
  for (const auto& [page, names] : borrowed)
    text += fmt::format("\nIt also gives these, as [{0}]({0}.md#results) describes them: {1}.\n", page,
                        fmt::join(names, ", "));
  return text;
}

Json glossary_json(const Analysis& analysis) {
  Json results = Json::object(), methods = Json::array();
  for (const ResultSpec& spec : analysis.glossary.results) {
    results[std::string(spec.name)] = {{"unit", spec.unit.stored},
                                       {"unsafe", name_of(spec.unsafe)},
                                       {"diagnostic", spec.is_diagnostic},
                                       {"meaning", spec.meaning},
                                       {"page", spec.page.empty() ? analysis.name : spec.page}};
  }
  for (const Method method : analysis.methods) methods.push_back(method_names[static_cast<size_t>(method)]);
  Json aliases = Json::object();
  if (const Method meant = unaliased(analysis, Method::as_published);
      meant != Method::as_published && std::ranges::count(analysis.methods, meant) > 0) {
    methods.push_back("as_published");
    aliases["as_published"] = method_names[static_cast<size_t>(meant)];
  }
  return {{"methods", methods}, {"aliases", aliases}, {"results", results}};
}

}  // namespace kiso
