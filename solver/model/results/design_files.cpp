#include "model/results/design_files.hpp"

#include <algorithm>

#include "io/workbook_writer.hpp"
#include "model/results/plan_drawing.hpp"

namespace kiso {
namespace {

using SheetRow = decltype(WrittenSheet::rows)::value_type;

double for_a_schedule(double value, bool is_place) {
  return std::stod(fmt::format(fmt::runtime(is_place ? "{:.3f}" : "{:.4g}"), value));
}

/// Those of these columns that the table has, after the number of each row if it has no name.
WrittenSheet sheet_of(const Results& results, const std::string& name, const std::string& table,
                      const Names& columns) {
  WrittenSheet sheet{name};
  const std::vector<const Series*> all = results.table(table);
  sheet.rows.resize(all.empty() ? 0 : all[0]->size());
  if (columns[0] != "name") sheet.headings = {"name"};
  for (size_t row = 0; row < sheet.rows.size() && columns[0] != "name"; ++row)
    sheet.rows[row] = {static_cast<double>(row + 1)};
  for (const std::string_view column : columns) {
    const Series* series = results.find(fmt::format("{}.{}", table, column));
    if (series == nullptr) continue;
    const bool has_unit = series->words.empty() && series->shown != "-";
    sheet.headings.push_back(has_unit ? fmt::format("{} ({})", column, series->shown) : std::string(column));
    const std::vector<double> numbers = series->as_shown();
    for (size_t row = 0; row < sheet.rows.size(); ++row) {
      if (numbers.empty())
        sheet.rows[row].emplace_back(series->words[row].text());
      else
        sheet.rows[row].emplace_back(for_a_schedule(numbers[row], series->shown == "m"));
    }
  }
  return sheet;
}

WrittenSheet sheet_of_checks(const Results& results) {
  WrittenSheet sheet{"checks",
                     {"support", "limit state", "verdict", "utilisation", "demand", "resistance", "unit",
                      "load case", "borehole"}};
  const auto cell = [](std::optional<double> value) {
    return value ? SheetRow::value_type(for_a_schedule(*value, false)) : "";
  };
  for (const auto* rows : {&results.schedule, &results.on_sand}) {
    for (const ScheduleRow& row : *rows) {
      if (row.verdict != Standing::not_applicable)
        sheet.rows.push_back({row.support.text(), row.name,
                              std::string(standing_names[static_cast<size_t>(row.verdict)]),
                              cell(row.utilisation()), cell(row.demand), cell(row.resistance), row.unit,
                              row.load_case.text(), row.borehole});
    }
  }
  return sheet;
}

std::string schedule_of(const Results& results) {
  std::vector<WrittenSheet> sheets{
      sheet_of(results, "supports", "rafts",
               {"name", "type", "x", "y", "width", "length", "thickness", "level", "piles", "load", "settlement"}),
      sheet_of(results, "piles", "piles",
               {"support", "x", "y", "count", "diameter", "length", "level", "force", "max_force", "min_force",
                "moment", "shear"}),
      sheet_of(results, "beams", "beams",
               {"name", "x0", "y0", "x1", "y1", "sagging", "hogging", "shear", "torsion"}),
      sheet_of_checks(results)};
  std::erase_if(sheets, [](const WrittenSheet& sheet) { return sheet.rows.empty(); });
  return workbook_of(sheets);
}

}  // namespace

void attach_design(Results& results, const Node& model) {
  results.attachments.insert(results.attachments.end(),
                             {{design_file, [model](const Results&) { return to_toml(model); }, true},
                              {schedule_file, schedule_of, true},
                              {plan_file, plan_as_dxf, true}});
}

void throw_near_miss(const Message& shortfall, const Node& model) {
  const auto text = [model](const Results&) { return fmt::format("{}\n{}", nearest_heading, to_toml(model)); };
  throw NearMiss(say("no design in the range meets the limits. {} Widen the range, or relax that limit", shortfall),
                 {{nearest_file, text, true}});
}

}  // namespace kiso
