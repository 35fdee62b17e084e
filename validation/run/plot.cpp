#include "validation/run/plot.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace kiso {
namespace {

std::string axis_label(const Series& series) {
  const std::string name = replace_all(series.column(), "_", " ");
  return series.shown == "-" ? name : fmt::format("{} ({})", name, series.shown);
}

std::vector<double> numbers(const Results& results, const std::string& name) {
  const Series* series = results.find(name);
  return series != nullptr ? series->numbers : std::vector<double>();
}

void draw_map(Figures& figures, const Chart& chart, const Results& results, const std::string& label) {
  for (const Trace& trace : chart.traces) {
    const Series* value = results.find(trace.value);
    if (value == nullptr) continue;
    const TableSpec* table = results.glossary != nullptr ? results.glossary->table(value->table()) : nullptr;
    figures.maps.push_back({chart.title.text() + (label.empty() ? "" : ", " + label), axis_label(*value),
                            numbers(results, value->table() + ".x"), numbers(results, value->table() + ".y"),
                            value->as_shown(), numbers(results, "piles.x"), numbers(results, "piles.y"),
                            table != nullptr && table->of_piles, numbers(results, "outline.ring"),
                            numbers(results, "outline.x"), numbers(results, "outline.y")});
  }
}

std::string reference_label(Kind kind) {
  return std::array{"exact", "published", "other program", "measured"}[static_cast<size_t>(kind)];
}

void mark(Plot& plot, const std::string& label, double x, double y) {
  auto curve = std::find_if(plot.curves.begin(), plot.curves.end(),
                            [&](const Curve& c) { return c.style == Curve::Style::reference && c.label == label; });
  if (curve == plot.curves.end()) curve = plot.curves.insert(curve, {Curve::Style::reference, label});
  curve->x.push_back(x);
  curve->y.push_back(y);
}

Plot threshold_plot(std::vector<const Check*> tests) {
  /// A safety factor rises without bound.
  constexpr double most_thresholds = 3;
  std::ranges::stable_sort(tests, {}, &Check::computed);
  const double threshold = tests[0]->expected.value_or(0), top = most_thresholds * threshold;
  Plot plot{.title = "Yes or no: misses are above the line, and false alarms below",
            .x_label = "the tests, in the order of their results",
            .y_label = fmt::format("{}, up to {}", replace_all(tests[0]->quantity, "_", " "), rounded(top)),
            .curves = {{Curve::Style::reference, "it happened"}, {Curve::Style::points, "it did not"}}};
  for (size_t i = 0; i < tests.size(); ++i) {
    Curve& curve = plot.curves[tests[i]->raises_alarm ? 1 : 0];
    curve.x.push_back(i + 1.0);
    curve.y.push_back(std::min(tests[i]->computed.value_or(0), top));
  }
  std::erase_if(plot.curves, [](const Curve& curve) { return curve.x.empty(); });
  plot.curves.push_back({Curve::Style::guide, "threshold", {1, 1.0 * tests.size()}, {threshold, threshold}});
  return plot;
}

Plot range_plot(const std::vector<const Check*>& tests) {
  const std::string unit = tests[0]->unit == "-" ? "" : " (" + tests[0]->unit + ")";
  Plot plot{.title = "The ends of the range against what was measured",
            .x_label = "measured" + unit,
            .y_label = "computed" + unit,
            .logarithmic = true,
            .curves = {{Curve::Style::points, "lower end"}, {Curve::Style::reference, "upper end"}}};
  Interval span{HUGE_VAL, 0};
  for (const Check* test : tests) {
    Curve& curve = plot.curves[test->side == Side::at_most ? 0 : 1];
    curve.x.push_back(test->expected.value_or(0));
    curve.y.push_back(test->computed.value_or(0));
    span = {std::min(span[0], curve.x.back()), std::max(span[1], curve.x.back())};
  }
  plot.curves.push_back({Curve::Style::guide, "equal", {span[0], span[1]}, {span[0], span[1]}});
  return plot;
}

}  // namespace

std::vector<Plot> bound_plots(const std::vector<Check>& checks) {
  std::vector<const Check*> tests;
  for (const Check& check : checks) {
    if (check.in_series && check.side && check.computed) tests.push_back(&check);
  }
  if (tests.empty()) return {};
  const bool is_range = std::ranges::count(tests, Side::at_most, &Check::side) > 0;
  return {is_range ? range_plot(tests) : threshold_plot(tests)};
}

size_t draw(Figures& figures, const Chart& chart, const Results& results, const std::string& label,
            const std::vector<const Check*>& references) {
  if (chart.kind == Chart::Kind::map) {
    draw_map(figures, chart, results, label);
    return 0;
  }
  const bool down = chart.kind == Chart::Kind::down;
  size_t marked = 0;
  for (const Trace& trace : chart.traces) {
    const Series* position = results.find(trace.position);
    const Series* value = results.find(trace.value);
    if (position == nullptr || value == nullptr || position->numbers.size() != value->numbers.size()) continue;
    auto plot = std::find_if(figures.plots.begin(), figures.plots.end(),
                             [&](const Plot& p) { return p.title == chart.title.text(); });
    if (plot == figures.plots.end()) {
      const ResultSpec* spec = results.spec(value->name);
      plot =
          figures.plots.insert(plot, {chart.title.text(), "", "", down || (spec != nullptr && spec->is_downward)});
    }
    (down ? plot->y_label : plot->x_label) = axis_label(*position);
    (down ? plot->x_label : plot->y_label) = axis_label(*value);
    const std::vector<double> at = position->as_shown();
    const std::string name =
        label.empty() || trace.label.empty() ? label + trace.label.text() : trace.label.text() + ", " + label;
    plot->curves.push_back({trace.joined ? Curve::Style::line : Curve::Style::points,
                            name.empty() ? "computed" : name, down ? value->as_shown() : at,
                            down ? at : value->as_shown()});
    for (const Check* check : references) {
      const auto [series, row] = split_quantity(check->quantity);
      if (series != trace.value || !row || *row >= at.size() || !check->expected) continue;
      const auto expected = convert(*check->expected, check->unit, value->shown);
      if (!expected) continue;
      mark(*plot, reference_label(check->kind), down ? *expected : at[*row], down ? at[*row] : *expected);
      ++marked;
    }
  }
  return marked;
}

std::vector<Plot> comparison_plots(const std::vector<Check>& checks, size_t fewest) {
  std::map<std::string, std::vector<const Check*>> by_unit;
  for (const Check& check : checks) {
    if (check.computed && check.expected) by_unit[check.unit == "-" ? "" : check.unit].push_back(&check);
  }
  std::vector<Plot> plots;
  for (const auto& [unit, own] : by_unit) {
    if (own.size() < fewest) continue;
    const std::string in_unit = unit.empty() ? "" : " (" + unit + ")";
    Plot& plot = plots.emplace_back(
        Plot{std::string(comparison_title) + in_unit, "reference" + in_unit, "computed" + in_unit});
    std::array<Curve, 4> curves{{{Curve::Style::points, "within tolerance"},
                                 {Curve::Style::reference, "outside tolerance"},
                                 {Curve::Style::points, "before"},
                                 {Curve::Style::reference, "after"}}};
    Interval span{HUGE_VAL, -HUGE_VAL};
    for (const Check* check : own) {
      const auto put = [&, expected = check->expected.value_or(0)](Curve& curve, double value) {
        curve.x.push_back(expected);
        curve.y.push_back(value);
        span = {std::min({span[0], expected, value}), std::max({span[1], expected, value})};
      };
      if (check->pinned) put(curves[2], *check->pinned);
      put(curves[check->pinned ? 3 : check->agrees() ? 0 : 1], check->computed.value_or(0));
    }
    std::ranges::copy_if(curves, std::back_inserter(plot.curves),
                         [](const Curve& curve) { return !curve.x.empty(); });
    plot.logarithmic = span[0] > 0 && span[1] > 30 * span[0];
    plot.curves.push_back({Curve::Style::guide, "equal", {span[0], span[1]}, {span[0], span[1]}});
  }
  return plots;
}

}  // namespace kiso
