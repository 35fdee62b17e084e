#include "model/readers/load_test_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "model/readers/raft_reader.hpp"

namespace kiso {
namespace {

constexpr size_t max_tests = 50, max_readings = 1'000;

}  // namespace

std::vector<Point> read_first_loading(const std::vector<Field>& rows, const Field& owner) {
  std::vector<Point> readings{{0, 0}};
  bool at_peak = false;
  for (const Field& row : rows) {
    const Point reading{row["load"].number(units::force, Range::non_negative),
                        row["settlement"].number(units::displacement)};
    const bool held = at_peak && reading.x == readings.back().x;
    at_peak = held || reading.x > readings.back().x;
    if (!at_peak) continue;
    if (reading.y < 0)
      row["settlement"].fail(say("must be zero or more under load. Give a settlement as positive."));
    if (held) readings.pop_back();
    readings.push_back(reading);
  }
  if (readings.size() < 2 || readings.size() > max_readings)
    owner.fail(say("give from 1 to {} readings under rising load.", max_readings - 1));
  if (LoadTest{.readings = readings}.measured_at(readings.back().x / 2) <= 0)
    owner.fail(say("the settlement at half of the largest load must be above zero. Check the readings."));
  return readings;
}

LoadTest read_load_test(const Field& pile, const std::optional<Field>& defaults, const Field& test) {
  const auto with = [&](std::string_view key) -> const Field& {
    return !pile.has(key) && defaults && defaults->has(key) ? *defaults : pile;
  };
  const auto size = [&](std::string_view key, Unit unit) { return with(key)[key].number(unit, Range::positive); };
  LoadTest found{test.text_or("name"),
                 {.diameter = size("diameter", units::length),
                  .length = size("length", units::length),
                  .modulus = size("modulus", units::modulus),
                  .wall_thickness = with("wall_thickness").maybe("wall_thickness", units::length, Range::positive),
                  .installation = read_installation(with("installation")["installation"])},
                 pile.number_or("free_length", units::length, Range::non_negative, 0)};
  if (test.has("load") && test.one_of({"load", "curve"}) == "load") {
    found.largest_load = test["load"].number(units::force, Range::positive);
    return found;
  }
  const std::vector<Field> rows = test["curve"].rows(curve_columns);
  found.readings = read_first_loading(rows, test["curve"]);
  for (const Field& row : rows)
    found.last_settlement = std::max(found.last_settlement, row["settlement"].number(units::displacement));
  found.largest_load = found.readings.back().x;
  return found;
}

std::vector<LoadTest> read_site_tests(const Field& model, Shaft shaft) {
  std::vector<LoadTest> tests;
  if (!model.has("load_tests")) return tests;
  Names keys = tested_pile_keys;
  keys.insert(keys.end(), {"name", "curve"});
  for (const Field& table : model["load_tests"].items()) {
    LoadTest& test = tests.emplace_back(read_load_test(table.allow(keys), model.find("pile_defaults"), table));
    test.pile.shaft = shaft;
    if (test.name.empty()) test.name = fmt::format("test {}", tests.size());
  }
  if (tests.size() > max_tests) model["load_tests"].fail(say("give at most {} tests.", max_tests));
  return tests;
}

}  // namespace kiso
