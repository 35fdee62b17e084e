#include "validation/cases/quantity.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "io/text.hpp"
#include "kiso/errors.hpp"

namespace kiso {
namespace {

/// A result without a stated unit is in m, kN and kPa, and of whatever dimension is asked for.
struct Operand {
  double value = 0;
  std::optional<Dimension> dimension;
};

Operand with_unit(double value, const Series& series) {
  if (series.unit == "?") return {value};
  const auto unit = parse_unit(series.unit);
  if (!unit) throw InputError(say("{} has the unknown unit {}", series.name, excerpt(series.unit)));
  return {value * unit->value, unit->dimension};
}

const Series& series_named(const Results& results, std::string_view name) {
  const Series* series = results.find(name);
  if (series != nullptr && !series->numbers.empty()) return *series;
  Names names;
  for (const auto* list : {&results.values, &results.columns}) {
    for (const Series& other : *list) names.push_back(other.name);
  }
  const auto meant = series == nullptr ? nearest(name, names) : std::nullopt;
  throw InputError(say("the results have no number {}{}", excerpt(name),
                       meant ? say(". Did you mean \"{}\"?", *meant) : Message()));
}

/// "bearing.demand", ".resistance", ".utilisation" or ".cases[1]".
Operand of_limit_state(const Results& results, std::string_view text) {
  const auto [name, row] = split_quantity(text);
  const std::string_view part = name.substr(name.find('.') + 1);
  const auto state = std::ranges::find(results.limit_states, name.substr(0, name.find('.')), &LimitState::name);
  if (state != results.limit_states.end() && state->demand && state->resistance) {
    if (!row && part == "utilisation") return with_unit(state->utilisation().value_or(0), {.unit = "-"});
    if (!row && (part == "demand" || part == "resistance"))
      return with_unit(part == "demand" ? *state->demand : *state->resistance, {.unit = state->unit});
    if (row && part == "cases" && *row < state->cases.size())
      return with_unit(state->cases[*row].second, {.unit = "-"});
  }
  throw InputError(
      say("the results have no number {}{}", excerpt(std::string(of_limit_states) + std::string(text)), Message()));
}

Operand term(const Results& results, std::string_view text) {
  if (const auto constant = parse_quantity(text)) return {constant->value, constant->dimension};
  if (text.starts_with(of_limit_states)) return of_limit_state(results, text.substr(of_limit_states.size()));
  for (const std::string_view function : {"max(", "min(", "sum(", "mean("}) {
    if (!text.starts_with(function) || !text.ends_with(')')) continue;
    const Series& series = series_named(results, text.substr(function.size(), text.size() - function.size() - 1));
    const std::vector<double>& all = series.numbers;
    const double sum = std::accumulate(all.begin(), all.end(), 0.0);
    if (function == "sum(" || !std::isfinite(sum)) return with_unit(sum, series);
    if (function == "mean(") return with_unit(sum / all.size(), series);
    return with_unit(
        function == "max(" ? *std::max_element(all.begin(), all.end()) : *std::min_element(all.begin(), all.end()),
        series);
  }
  const auto [name, row] = split_quantity(text);
  const Series& series = series_named(results, name);
  const bool is_column = name.find('.') != std::string_view::npos;
  if (is_column != row.has_value() || row.value_or(0) >= series.numbers.size()) {
    throw InputError(is_column ? say("{} has the rows [0] to [{}]", name, series.numbers.size() - 1)
                               : say("{} is one value and has no rows", name));
  }
  return with_unit(series.numbers[row.value_or(0)], series);
}

Operand combine(const Operand& a, char operation, const Operand& b) {
  if (operation == '+' || operation == '-') {
    if (a.dimension && b.dimension && *a.dimension != *b.dimension)
      throw InputError(say("the two terms have different dimensions"));
    return {operation == '+' ? a.value + b.value : a.value - b.value, a.dimension ? a.dimension : b.dimension};
  }
  const int sign = operation == '*' ? 1 : -1;
  Operand result{sign > 0 ? a.value * b.value : a.value / b.value};
  if (a.dimension && b.dimension) {
    result.dimension = {a.dimension->length + sign * b.dimension->length,
                        a.dimension->force + sign * b.dimension->force,
                        a.dimension->time + sign * b.dimension->time};
  }
  return result;
}

/// Sums of products, from left to right. `terms` counts those that are results.
Operand formula(const Results& results, std::string_view text, int& terms) {
  for (const auto& [first, second] : {std::pair{" + ", " - "}, {" * ", " / "}}) {
    // One more than npos is 0.
    const size_t end = std::max(text.rfind(first) + 1, text.rfind(second) + 1);
    if (end == 0) continue;
    const Operand left = formula(results, trim(text.substr(0, end)), terms);
    return combine(left, text[end], formula(results, trim(text.substr(end + 2)), terms));
  }
  terms += parse_quantity(text) ? 0 : 1;
  return term(results, text);
}

Operand expression(const Results& results, std::string_view text) {
  for (const Series& value : results.values) {
    if (value.name == text) return with_unit(value.numbers[0], value);
  }
  constexpr size_t longest = 1'000;
  int terms = 0;
  const Operand result = text.size() <= longest ? formula(results, text, terms) : Operand{};
  if (terms == 0) throw InputError(say("the quantity names no result"));
  return result;
}

}  // namespace

double evaluate(const Results& results, std::string_view quantity, std::string_view unit) {
  const Operand result = expression(results, quantity);
  const Quantity wanted = parse_unit(unit).value();
  if (result.dimension && *result.dimension != wanted.dimension) {
    throw InputError(say("wrong dimension: the result cannot be expressed in {}",
                         unit.empty() ? say("a bare number") : verbatim(unit)));
  }
  if (!std::isfinite(result.value / wanted.value)) throw InputError(say("the result is not a finite number"));
  return result.value / wanted.value;
}

std::string_view sole_result(std::string_view quantity) {
  if (quantity.find(' ') != std::string_view::npos) return "";
  if (quantity.ends_with(')')) {
    quantity.remove_suffix(1);
    quantity.remove_prefix(quantity.find('(') + 1);
  }
  return split_quantity(quantity).series;
}

}  // namespace kiso
