#include <fmt/core.h>

#include <algorithm>

#include "reports/html_parts.hpp"
#include "reports/markup.hpp"
#include "reports/wording.hpp"
#include "validation/run/trust.hpp"

namespace kiso {
namespace {

constexpr size_t rows_shown_at_once = 30;

std::string inputs_table(const CaseResult& c) {
  if (c.inputs.empty())
    return c.models.empty() || c.test_set ? "" : "<p class=\"quiet\">Every input is printed in the source.</p>\n";
  std::vector<std::vector<std::string>> rows;
  for (const Assumption& input : c.inputs) {
    const double factor = convert(1, input.unit, input.shown).value_or(1);
    const std::string unit = input.shown.empty() || input.shown == "-" ? "" : " " + escape_markup(input.shown);
    std::string keys, range;
    for (const std::string& key : input.keys) keys += "<code>" + escape_markup(key) + "</code> ";
    if (input.range) {
      const auto [low, high] = *input.range;
      range = input.scale ? fmt::format("× {} to {}", rounded(low), rounded(high))
                          : fmt::format("{} to {}{}", rounded(low * factor), rounded(high * factor), unit);
    }
    rows.push_back({keys, std::string(name_of(input.evidence)),
                    input.nominal && !input.scale && input.range ? rounded(*input.nominal * factor) + unit : "",
                    range, escape_markup(input.why)});
  }
  rows.erase(std::unique(rows.begin(), rows.end()), rows.end());
  return html_table({"input not printed", "evidence", ">value", ">range", "why"}, rows);
}

std::string data_list(const CaseResult& c) {
  if (!c.test_set || !c.test_set->has_outside_data()) return "";
  std::string html = "<p class=\"quiet\">Data: " + escape_markup(c.test_set->origin);
  for (const auto& [name, checksum] : c.test_set->checksums)
    html +=
        fmt::format("<br><code>{}</code>, SHA-256 <code>{}</code>", escape_markup(name), escape_markup(checksum));
  return html +
         "<br>Columns: " + escape_markup(join(Names(c.test_set->columns.begin(), c.test_set->columns.end()))) +
         "</p>\n";
}

std::string checks_table(const CaseResult& c) {
  std::vector<std::string> notes, attributes;
  std::vector<std::vector<std::string>> rows;
  for (const Check& check : c.checks) {
    std::string marks;
    const std::string corrected = check.corrected ? fmt::format("Erratum {}: the corrected value is {}.",
                                                                check.erratum, rounded(*check.corrected, 7))
                                                  : "";
    for (const std::string& text :
         {check.message.text(), check.verdict == Verdict::deviation ? check.explanation().text() : check.finding,
          check.follows.empty() || !check.unexplained() ? "" : "It is taken to follow from this: " + check.follows,
          check.proved ? "Proof: " + check.proof : "", corrected, check.recorded, check.echo, check.note,
          check.reason.empty() ? "" : "Stated tolerance: " + check.reason}) {
      if (text.empty()) continue;
      const size_t index = std::find(notes.begin(), notes.end(), text) - notes.begin();
      if (index == notes.size()) notes.push_back(text);
      marks += fmt::format(" <sup>{}</sup>", index + 1);
    }
    std::string envelope =
        check.envelope ? rounded((*check.envelope)[0], 3) + " to " + rounded((*check.envelope)[1], 3) : "";
    if (check.unsolved_samples > 0) envelope += fmt::format(", {} unsolved", check.unsolved_samples);
    attributes.push_back(fmt::format(
        R"(data-verdict="{}{}" data-method="{}" data-quantity="{}" data-kind="{}")", name_of(check.verdict),
        check.misses()        ? " miss"
        : check.unexplained() ? " unexplained"
                              : "",
        escape_markup(check.method), escape_markup(topic_of(c, check)), name_of(check.kind)));
    const bool judged = check.recorded.empty() && check.expected;
    rows.push_back({escape_markup(check.where), "<code>" + escape_markup(check.quantity) + "</code>",
                    c.models.size() > 1 ? escape_markup(fs::path(check.model).stem().string()) : "",
                    escape_markup(check.typed), check.computed ? shown_value(*check.computed, check) : "",
                    check.kiso ? shown_value(*check.kiso, check) : "",
                    check.proved ? shown_value(*check.proved, check) : "", escape_markup(check.unit),
                    shown_difference(check), judged && !check.side ? rounded(check.tolerance, 2) : "", envelope,
                    std::string(name_of(check.kind)), judged ? std::string(name_of(check.evidence)) : "",
                    "<span class=\"tight\">" + html_badge(name_of(check.verdict)) +
                        (check.misses() ? html_badge("miss") : "") + (check.pinned ? html_badge("drift") : "") +
                        marks + "</span>"});
  }
  std::string html =
      html_table({"where", "quantity", "model", ">expected", ">computed", ">kiso", ">by its proof", "unit",
                  ">difference", ">tolerance", ">envelope", "reference", "inputs", "verdict"},
                 rows, attributes);
  if (notes.empty()) return html;
  html += "<ol class=\"notes\">";
  for (const std::string& note : notes) html += "<li>" + escape_markup(note) + "</li>";
  return html + "</ol>\n";
}

std::string models_list(const CaseResult& c) {
  std::string html;
  for (const ModelRecord& model : c.models) {
    if (model.text.empty() && model.warnings.empty() && c.models.size() > rows_shown_at_once) continue;
    html += fmt::format("<details class=\"model\"><summary><code>{}</code>: {}, method {}</summary>",
                        escape_markup(model.name), escape_markup(model.analysis), escape_markup(model.method));
    if (!model.text.empty()) html += "<pre>" + escape_markup(model.text) + "</pre>";
    for (const std::string& warning : model.warnings)
      html += "<p class=\"quiet\">Warning: " + escape_markup(warning) + "</p>";
    html += "</details>\n";
  }
  return html;
}

}  // namespace

std::string html_case(const CaseResult& c, size_t number, const Run& run, const Images& images) {
  const auto citation = run.sources.find(c.source);
  std::string html = fmt::format(
      "<section id=\"case-{}\" data-source=\"{}\"><h3>{}</h3>\n<p class=\"quiet\"><code>{}</code> · {}{}</p>\n",
      number, escape_markup(c.source), escape_markup(c.title), escape_markup(c.id),
      escape_markup(citation == run.sources.end() ? c.source : citation->second),
      c.building.empty() ? "" : " · " + escape_markup(c.building));
  if (!c.about.empty()) html += "<p>" + replace_all(escape_markup(trim(c.about)), "\n\n", "</p><p>") + "</p>\n";
  if (const std::string summary = series_summary(c).text(); !summary.empty())
    html += "<p><strong>" + escape_markup(summary) + "</strong></p>\n";
  html += data_list(c) + inputs_table(c) + models_list(c) + "<div class=\"figures\">";
  for (const Plot& plot : c.figures.plots) html += html_image(images, &plot, plot.title);
  for (const PlanMap& map : c.figures.maps) html += html_image(images, &map, map.title);
  const bool open = c.checks.size() <= rows_shown_at_once ||
                    std::any_of(c.checks.begin(), c.checks.end(), std::mem_fn(&Check::fails_the_run));
  return html + fmt::format("</div><details class=\"checks\"{}><summary>{}</summary>{}</details></section>\n",
                            open ? " open" : "", counted(c.checks.size(), "check"), checks_table(c));
}

}  // namespace kiso
