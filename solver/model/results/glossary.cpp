#include "model/results/glossary.hpp"

#include <algorithm>
#include <array>

#include "io/text.hpp"

namespace kiso {

std::string_view name_of(Unsafe side) { return std::array{"low", "high", "either"}[static_cast<size_t>(side)]; }

ResultSpec ResultSpec::called(Message words) const {
  ResultSpec spec = *this;
  spec.label = std::move(words);
  return spec;
}

ResultSpec ResultSpec::limited_as(std::string_view key) const {
  ResultSpec spec = *this;
  spec.usual_limit = key;
  return spec;
}

ResultSpec ResultSpec::or_in(Unit other) const {
  ResultSpec spec = *this;
  spec.other_unit = other;
  return spec;
}

ResultSpec demand(std::string_view name, Unit unit, std::string_view meaning) {
  return {name, unit, Unsafe::low, meaning};
}

ResultSpec resistance(std::string_view name, Unit unit, std::string_view meaning) {
  return {name, unit, Unsafe::high, meaning};
}

ResultSpec neutral(std::string_view name, Unit unit, std::string_view meaning) {
  return {name, unit, Unsafe::either, meaning};
}

ResultSpec settlement(std::string_view name, std::string_view meaning) {
  return {
      .name = name, .unit = units::displacement, .unsafe = Unsafe::low, .meaning = meaning, .is_downward = true};
}

ResultSpec slope(std::string_view name, std::string_view meaning) {
  return {.name = name, .unit = units::none, .unsafe = Unsafe::low, .meaning = meaning, .largest_limit = 0.02};
}

ResultSpec utilisation(std::string_view name, std::string_view meaning) {
  return {.name = name, .unit = units::share, .unsafe = Unsafe::low, .meaning = meaning, .is_utilisation = true};
}

ResultSpec diagnostic(std::string_view name, Unit unit, std::string_view meaning) {
  return {.name = name, .unit = unit, .unsafe = Unsafe::either, .meaning = meaning, .is_diagnostic = true};
}

ResultSpec words(std::string_view name, std::string_view meaning) { return neutral(name, {""}, meaning); }

Glossary Glossary::with(const Glossary& other, std::string_view page) const {
  Glossary both = *this;
  for (ResultSpec spec : other.results) {
    if (spec.page.empty()) spec.page = page;
    both.results.push_back(spec);
  }
  both.tables.insert(both.tables.end(), other.tables.begin(), other.tables.end());
  return both;
}

const ResultSpec* Glossary::result(std::string_view name) const {
  auto found = std::ranges::find(results, name, &ResultSpec::name);
  if (found == results.end())
    found = std::ranges::find_if(results, [&](const ResultSpec& spec) { return glob_match(spec.name, name); });
  return found == results.end() ? nullptr : &*found;
}

const TableSpec* Glossary::table(std::string_view name) const {
  const auto found = std::ranges::find(tables, name, &TableSpec::name);
  return found == tables.end() ? nullptr : &*found;
}

}  // namespace kiso
