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
    figures.maps.push_back({chart.title + (label.empty() ? "" : ", " + label), axis_label(*value),
                            numbers(results, value->table() + ".x"), numbers(results, value->table() + ".y"),
                            value->as_shown(), numbers(results, "piles.x"), numbers(results, "piles.y"),
                            value->table() == "piles" || value->table() == "layout",
                            numbers(results, "outline.ring"), numbers(results, "outline.x"),
                            numbers(results, "outline.y")});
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

}  // namespace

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
                             [&](const Plot& p) { return p.title == chart.title; });
    if (plot == figures.plots.end()) {
      plot = figures.plots.insert(plot, {chart.title, "", "", down || value->name.ends_with("settlement")});
    }
    (down ? plot->y_label : plot->x_label) = axis_label(*position);
    (down ? plot->x_label : plot->y_label) = axis_label(*value);
    const std::vector<double> at = position->as_shown();
    const std::string name =
        label.empty() || trace.label.empty() ? label + trace.label : trace.label + ", " + label;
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

Plot difference_plot(const std::vector<Check>& checks) {
  Plot plot{"Difference from the reference", "row of the table", "(computed − reference) / tolerance"};
  Curve inside{Curve::Style::points, "within tolerance"},
      outside{Curve::Style::reference, "outside (cut off at ±5)"};
  for (size_t i = 0; i < checks.size(); ++i) {
    const Check& check = checks[i];
    if (!check.computed || !check.expected || check.tolerance == 0) continue;
    const double difference = (*check.computed - *check.expected) / check.tolerance;
    Curve& curve = std::abs(difference) <= 1 + 1e-9 ? inside : outside;
    curve.x.push_back(i + 1);
    curve.y.push_back(std::clamp(difference, -5.0, 5.0));
  }
  for (const Curve& curve : {inside, outside}) {
    if (!curve.x.empty()) plot.curves.push_back(curve);
  }
  if (plot.curves.empty()) return plot;
  for (const double side : {-1, 1}) {
    plot.curves.push_back(
        {Curve::Style::guide, side > 0 ? "tolerance" : "", {0, checks.size() + 1.0}, {side, side}});
  }
  return plot;
}

}  // namespace kiso
