#include "reports/dossier.hpp"

#include <fmt/core.h>

#include "io/encoding.hpp"
#include "model/analyses/analysis.hpp"
#include "reports/python.hpp"
#include "reports/translation.hpp"
#include "validation/cases/json_fields.hpp"
#include "validation/run/run_fields.hpp"

namespace kiso {
namespace {

std::string percent(double share) { return share < 10 ? fmt::format("{:.1f} %", 100 * share) : "over 1000 %"; }

/// Adds the Japanese of each text in it, and of each key that is a text, as the findings are.
void translate_all(const Json& json, Json& translations) {
  const auto add = [&](const std::string& text) {
    if (!translations.contains(text)) translations[text] = in_japanese(text);
  };
  if (json.is_string()) add(json);
  if (!json.is_structured()) return;
  for (const auto& item : json.items()) {
    if (json.is_object() && item.key().find(' ') != std::string::npos) add(item.key());
    translate_all(item.value(), translations);
  }
}

}  // namespace

void write_dossier(Json dossier, const fs::path& folder, const std::string& language) {
  const Results results = declared_results(dossier);
  Figures figures;
  for (const Chart& chart : results.charts) draw(figures, chart, results, "", {});
  Json factors = Json::object();
  for (const auto* list : {&results.values, &results.columns}) {
    for (const Series& series : *list) factors[series.name] = convert(1, series.unit, series.shown).value_or(1);
  }
  Json labels = Json::object();
  for (const ResultSpec& spec : results.glossary->results) {
    if (!spec.label.empty()) labels[std::string(spec.name)] = spec.label;
  }
  for (Json& paragraph : dossier["explanation"]) paragraph["ja"] = in_japanese(paragraph["en"].get<std::string>());
  dossier["leaves_out"]["ja"] = in_japanese(dossier["leaves_out"]["en"].get<std::string>());
  Json printed = Json::array();
  for (const TableSpec& table : results.glossary->tables) {
    if (table.shown == Shown::printed) printed.push_back(table.name);
  }
  dossier.update({{"printed_tables", printed},
                  {"plots", write_json(figures.plots)},
                  {"maps", write_json(figures.maps)},
                  {"factors", factors},
                  {"labels", labels}});
  write_file(folder / "results.json", dump(dossier) + "\n");
  Json translations = Json::object();
  if (language == "ja") translate_all(dossier, translations);
  const ScratchFolder scratch;
  write_file(scratch.path() / "translations.json", dump(translations));
  run_report_module("dossier",
                    {fs::absolute(folder).string(), language, (scratch.path() / "translations.json").string(),
                     (data_folder() / "locale").string()});
}

std::string dossier_summary(const Json& dossier) {
  std::string text;
  for (const Json& limit : dossier["limits"]) {
    const std::string shown = limit["shown"], where = limit["where"];
    const auto with_unit = [&](double value) {
      return rounded(convert(value, limit["unit"].get<std::string>(), shown).value_or(value)) +
             (shown == "-" ? "" : " " + shown);
    };
    text += fmt::format("{}  {}: {} against {}{}, {}{}\n", limit["verdict"].get<std::string>(),
                        limit["id"].get<std::string>(), with_unit(limit["value"]),
                        limit["at_least"] == true ? "at least " : "", with_unit(limit["limit"]),
                        percent(limit["utilisation"]), where.empty() ? "" : ", " + where);
  }
  for (const Json& state : dossier["limit_states"]) {
    if (state["verdict"] == "pass")
      text += fmt::format("pass  {}: {}\n", state["name"].get<std::string>(), state["figures"].get<std::string>());
  }
  for (const Json& reason : dossier["reasons"])
    text += fmt::format("{}: {}\n", reason["effect"].get<std::string>(), reason["text"].get<std::string>());
  for (const Json& failure : dossier["evidence"]["failures"])
    text += "this build fails: " + failure.get<std::string>() + "\n";
  const bool approved = dossier["approval"] == "approved", rejected = dossier["approval"] == "rejected";
  return printable(text) + (approved ? "Approved: the design meets its limits, and nothing is open.\n"
                            : rejected
                                ? "Rejected: the design cannot be approved.\n"
                                : "Conditional: nothing is exceeded, but the open points must be settled.\n");
}

}  // namespace kiso
