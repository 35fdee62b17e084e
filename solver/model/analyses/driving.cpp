#include <algorithm>

#include "kiso/pile.hpp"
#include "model/analyses/analysis.hpp"

namespace kiso {
namespace {

const Columns record_columns{{"name", {"id", "no", "pile", "杭番号", "番号", "くい番号"}, false},
                             {"set", {"s", "penetration", "貫入量"}},
                             {"rebound", {"k", "リバウンド", "リバウンド量"}},
                             {"required", {"load", "designload", "設計支持力", "許容耐力"}},
                             {"drop", {"h", "fall", "落下高さ"}}};

struct Record {
  std::string name;
  Blow blow;
  std::optional<double> required;
};

Record read_record(const Field& row, const Field& hammer, size_t index) {
  Record record{row.text_or("name", std::to_string(index + 1)),
                {.set = row["set"].number(units::displacement, Range::non_negative),
                 .rebound = row["rebound"].number(units::displacement, Range::non_negative)},
                row.maybe("required", units::force, Range::positive)};
  Blow& blow = record.blow;
  if (blow.set + blow.rebound == 0)
    row.fail("record " + excerpt(record.name) +
             " has a set and a rebound of zero, which would mean infinite resistance. Give what was measured.");
  if (std::max(blow.set, blow.rebound) >= 0.5)
    row.fail("record " + excerpt(record.name) +
             " moves half a metre or more in one blow. A bare number is in m: write \"2 mm\", or head the column "
             "\"set (mm)\".");
  blow.efficiency = hammer.maybe("efficiency", units::none, Range::fraction).value_or(blow.efficiency);
  if (hammer.one_of({"energy", "weight"}) == "energy") {
    blow.energy = hammer["energy"].number(units::moment, Range::positive);
  } else {
    // A diesel hammer's explosion doubles the ram's work.
    const double factor = hammer.choice_or("type", {"diesel", "drop"}, false) ? 1 : 2;
    blow.energy = factor * hammer["weight"].number(units::force, Range::positive) *
                  (row.has("drop") ? row : hammer)["drop"].number(units::length, Range::positive);
  }
  return record;
}

}  // namespace

Task read_driving(const Field& model, Method /*method*/) {
  const Field hammer = model["hammer"].allow({"energy", "weight", "drop", "type", "efficiency"});
  std::vector<Record> records;
  for (const Field& row : model.one_of({"pile", "records"}) == "pile"
                              ? std::vector{model["pile"].allow(names_of(record_columns))}
                              : model["records"].rows(record_columns)) {
    records.push_back(read_record(row, hammer, records.size()));
  }
  if (records.empty()) model["records"].fail("give at least one record.");
  return [=](Results& results, const SolveOptions&) {
    std::vector<std::string> names;
    std::vector<double> numbers;
    for (const Record& record : records) {
      names.push_back(record.name);
      numbers.push_back(static_cast<double>(names.size()));
    }
    results.add("energy", units::moment, records[0].blow.energy);
    results.add("records.number", units::none, numbers);
    results.add_words("records.name", names);
    results.add("records.set", units::displacement, records, [](const Record& r) { return r.blow.set; });
    results.add("records.rebound", units::displacement, records, [](const Record& r) { return r.blow.rebound; });
    const auto add_with_least = [&](const std::string& name, Unit unit, const auto& get) {
      results.add("records." + name, unit, records, get);
      const std::vector<double>& column = results.columns.back().numbers;
      results.add(name, unit, *std::min_element(column.begin(), column.end()));
    };
    for (const auto& formula : {std::pair{std::string("hiley"), &hiley_capacity}, {"code", &code_capacity}}) {
      add_with_least(formula.first + "_capacity", units::force,
                     [&](const Record& r) { return formula.second(r.blow); });
      if (std::any_of(records.begin(), records.end(), [](const Record& r) { return !r.required; })) continue;
      add_with_least(formula.first + "_ratio", units::none,
                     [&](const Record& r) { return formula.second(r.blow) / *r.required; });
    }
    results.charts.push_back({Chart::Kind::along,
                              "Allowable load of each pile",
                              {{"records.number", "records.hiley_capacity", "Hiley", false},
                               {"records.number", "records.code_capacity", "building code", false}}});
  };
}

}  // namespace kiso
