#include "validation/run/statistics.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

namespace kiso {
namespace {

/// "settlement" for points.settlement[2]. Measurements are few, so their largest and smallest count together.
std::string family(const Check& check) {
  std::string name = check.quantity.substr(0, check.quantity.find_first_of("[) "));
  name = name.substr(name.find('.') + 1);
  const bool extreme = name.starts_with("max_") || name.starts_with("min_");
  if (check.quantity.find(" / ") != std::string::npos) return check.quantity;
  return check.kind == Kind::measured && extreme ? name.substr(4) : name;
}

std::string unsafe_side(std::string_view quantity) {
  const auto has = [&](std::string_view word) { return quantity.find(word) != std::string_view::npos; };
  if (has("capacity") || has("modulus") || has("resistance")) return "high";
  return has("share") || has("min_") || has(" / ") ? "either" : "low";
}

void summarise(Statistic& statistic) {
  const size_t n = statistic.count = statistic.computed.size();
  double mean = 0, squares = 0;
  for (size_t i = 0; i < n; ++i) mean += std::log(statistic.computed[i] / statistic.reference[i]) / n;
  for (size_t i = 0; i < n; ++i)
    squares += std::pow(std::log(statistic.computed[i] / statistic.reference[i]) - mean, 2);
  statistic.bias = std::exp(mean);
  if (n > 1) statistic.scatter = std::sqrt(squares / (n - 1));
}

}  // namespace

std::vector<Statistic> statistics(const Run& run) {
  std::map<std::tuple<Kind, std::string, std::string>, std::pair<Statistic, std::set<std::string>>> groups;
  for (const CaseResult& c : run.cases) {
    for (const Check& check : c.checks) {
      if (check.kind < Kind::numerical || check.verdict == Verdict::calibration || !check.computed ||
          !check.expected)
        continue;
      const double reference = check.corrected.value_or(*check.expected);
      if (!(*check.computed * reference > 0)) continue;
      const std::string quantity = family(check);
      auto& [statistic, buildings] = groups[{check.kind, quantity, check.method}];
      if (statistic.computed.empty()) {
        statistic = {.kind = check.kind,
                     .method = check.method,
                     .quantity = quantity,
                     .unsafe = unsafe_side(quantity),
                     .unit = check.unit};
      }
      const double factor = convert(1, check.unit, statistic.unit).value_or(1);
      statistic.reference.push_back(std::abs(reference) * factor);
      statistic.computed.push_back(std::abs(*check.computed) * factor);
      if (!c.building.empty() || check.kind == Kind::measured)
        buildings.insert(c.building.empty() ? c.id : c.building);
    }
  }
  std::vector<Statistic> all;
  for (auto& [key, group] : groups) {
    group.first.buildings = group.second.size();
    summarise(group.first);
    all.push_back(std::move(group.first));
  }
  return all;
}

std::vector<Plot> parity_plots(const std::vector<Statistic>& all) {
  std::vector<Plot> plots;
  for (auto first = all.begin(); first != all.end();) {
    const auto end = std::find_if(first, all.end(), [&](const Statistic& s) {
      return s.kind != first->kind || s.quantity != first->quantity;
    });
    const bool measured = first->kind == Kind::measured;
    const std::string unit = first->unit.empty() || first->unit == "-" ? "" : " (" + first->unit + ")";
    Plot plot{fmt::format("{} against {}", first->quantity, measured ? "measurements" : "other programs"),
              "reference" + unit, "computed" + unit, false, true};
    double low = first->reference[0], high = low;
    for (auto s = first; s != end; ++s) {
      Curve& curve = plot.curves.emplace_back(Curve{Curve::Style::points, s->method, s->reference, s->computed});
      const double factor = convert(1, s->unit, first->unit).value_or(1);
      for (auto* axis : {&curve.x, &curve.y}) {
        for (double& value : *axis) {
          value *= factor;
          low = std::min(low, value);
          high = std::max(high, value);
        }
      }
    }
    low /= 1.3;
    high *= 1.3;
    const double band = measured ? 0.25 : 0.10;
    for (const double slope : {1.0, 1 + band, 1 - band}) {
      plot.curves.push_back({Curve::Style::guide,
                             slope == 1 ? fmt::format("equal, ± {:g} %", 100 * band) : "",
                             {low, high},
                             {slope * low, slope * high}});
    }
    plots.push_back(std::move(plot));
    first = end;
  }
  return plots;
}

}  // namespace kiso
