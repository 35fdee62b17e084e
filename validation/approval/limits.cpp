#include "validation/approval/limits.hpp"

#include <fmt/core.h>

#include <cmath>

namespace kiso {
namespace {

/// The usual limits, each with the results that it may mean. It bounds the largest of them in size.
const std::vector<std::pair<std::string_view, Names>> usual{
    {"settlement", {"max_settlement", "peak_settlement", "settlement"}},
    {"distortion", {"max_distortion"}},
    {"pressure", {"max_pressure"}},
    {"pile_force", {"max_pile_force", "min_pile_force", "max_axial_force", "columns.max_axial_force"}}};

JudgedLimit judge(const Field& limit, const Results& results) {
  const std::string& name = limit.node().key;
  const auto found = limited_value(results, name);
  if (!found) {
    Names names;
    for (const auto& [known, meanings] : usual) {
      if (limited_value(results, known)) names.push_back(known);
    }
    for (const Series& value : results.values) names.push_back(value.name);
    limit.fail(fmt::format("this {} analysis gives no such result. {}", results.analysis, suggest(name, names)));
  }
  const bool table = limit.is(Node::Kind::table);
  const std::string_view side = table ? limit.allow({"at_least", "at_most"}).one_of({"at_least", "at_most"}) : "";
  if (!table && (name.ends_with("_capacity") || name.ends_with("_ratio") || name.starts_with("min_")))
    limit.fail("say which way this limit holds, as in { at_least = 1 } or { at_most = 1 }.");
  const double allowed = (table ? limit[side] : limit).number({found->unit}, Range::positive);
  return {name, found->name, found->unit, found->shown, found->numbers[0], allowed, side == "at_least"};
}

}  // namespace

std::optional<Series> limited_value(const Results& results, std::string_view name) {
  const auto known =
      std::find_if(usual.begin(), usual.end(), [&](const auto& entry) { return entry.first == name; });
  if (known == usual.end()) {
    const Series* value = name.find('.') == std::string_view::npos ? results.find(name) : nullptr;
    return value != nullptr ? std::optional(*value) : std::nullopt;
  }
  std::optional<Series> largest;
  for (const std::string_view meaning : known->second) {
    const Series* series = results.find(meaning);
    for (size_t i = 0; series != nullptr && i < series->numbers.size(); ++i) {
      const double size = std::abs(series->numbers[i]);
      if (!largest || size > largest->numbers[0]) largest = {series->name, series->unit, series->shown, {size}};
    }
  }
  return largest;
}

std::vector<JudgedLimit> judge_limits(const Field& model, const Results& results) {
  std::vector<JudgedLimit> judged;
  const auto table = model.find("limits");
  if (table && !table->is(Node::Kind::table)) table->fail("must be a table of limits.");
  for (size_t i = 0; table && i < table->node().items.size(); ++i)
    judged.push_back(judge((*table)[table->node().items[i].key], results));
  for (const Series& value : results.values) {
    if (value.name.ends_with("utilisation") && !(table && table->has(value.name)))
      judged.push_back({value.name, value.name, value.unit, value.shown, value.numbers[0], 1});
  }
  if (judged.empty()) model.fail("there is nothing to check. Add a [limits] table, as in settlement = \"20 mm\".");
  return judged;
}

}  // namespace kiso
