#include "reports/dossier.hpp"

#include <fmt/core.h>

#include "io/encoding.hpp"
#include "reports/python.hpp"
#include "validation/cases/json_fields.hpp"
#include "validation/run/run_fields.hpp"

namespace kiso {

void write_dossier(Json dossier, const fs::path& folder, const std::string& language) {
  const Results results = results_from_json(dossier);
  Figures figures;
  for (const Chart& chart : results.charts) draw(figures, chart, results, "", {});
  Json factors = Json::object();
  for (const auto* list : {&results.values, &results.columns}) {
    for (const Series& series : *list) factors[series.name] = convert(1, series.unit, series.shown).value_or(1);
  }
  dossier.update({{"plots", write_json(figures.plots)}, {"maps", write_json(figures.maps)}, {"factors", factors}});
  write_file(folder / "results.json", dump(dossier) + "\n");
  run_report_module("dossier", {fs::absolute(folder).string(), language});
}

std::string dossier_summary(const Json& dossier) {
  std::string text;
  for (const Json& limit : dossier["limits"]) {
    const std::string name = limit["name"], shown = limit["shown"];
    const auto with_unit = [&](double value) {
      return rounded(convert(value, limit["unit"].get<std::string>(), shown).value_or(value)) +
             (shown == "-" ? "" : " " + shown);
    };
    text +=
        fmt::format("{}  {}: {} against {}, {:.1f} %\n", limit["verdict"].get<std::string>(), name,
                    with_unit(limit["value"]), with_unit(limit["limit"]), 100 * limit["utilisation"].get<double>());
    for (const Json& other : limit["exceeded_by"]) {
      if (limit["verdict"] == "pass")
        text += fmt::format("      but not met under: {}\n", other.get<std::string>());
    }
  }
  const Json& evidence = dossier["evidence"];
  for (const Json& measure : evidence["range"]) {
    if (measure["inside"] == false)
      text += fmt::format("caution: {} is outside the range that the reference cases cover\n",
                          measure["measure"].get<std::string>());
  }
  for (const Json& warning : dossier["warnings"]) text += "warning: " + warning.get<std::string>() + "\n";
  for (const Json& failure : evidence["failures"]) text += "this build fails: " + failure.get<std::string>() + "\n";
  return printable(text) +
         (dossier["verdict"] == "pass" ? "The design meets its limits.\n" : "The design cannot be approved.\n");
}

}  // namespace kiso
