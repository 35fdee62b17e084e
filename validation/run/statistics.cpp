#include "validation/run/statistics.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <boost/math/distributions/chi_squared.hpp>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>
#include <numeric>
#include <set>

#include "model/analyses/analysis.hpp"
#include "validation/cases/judge.hpp"
#include "validation/cases/quantity.hpp"
#include "validation/cases/series.hpp"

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

/// Each value has a weight, and the weights add up to the number of observations.
void summarise(Statistic& statistic, const std::vector<double>& weights) {
  const size_t n = statistic.computed.size();
  statistic.count = n;
  const double observations = std::round(std::accumulate(weights.begin(), weights.end(), 0.0));
  const auto error = [&](size_t i) { return std::log(statistic.computed[i] / statistic.reference[i]); };
  double mean = 0, squares = 0;
  for (size_t i = 0; i < n; ++i) mean += weights[i] * error(i) / observations;
  for (size_t i = 0; i < n; ++i) squares += weights[i] * std::pow(error(i) - mean, 2);
  statistic.bias = std::exp(mean);
  if (observations < 2) return;
  const double scatter = std::sqrt(squares / (observations - 1)),
               independent = statistic.kind == Kind::measured ? statistic.buildings : n;
  statistic.scatter = scatter;
  if (independent < 2) return;
  constexpr double tail = 0.025;
  const double freedom = independent - 1;
  const double margin = student_quantile(freedom, 1 - tail) * scatter / std::sqrt(independent);
  const auto scatter_at = [&](double share) {
    return scatter * std::sqrt(freedom / quantile(boost::math::chi_squared(freedom), share));
  };
  statistic.bias_limits = {std::exp(mean - margin), std::exp(mean + margin)};
  statistic.scatter_limits = {scatter_at(1 - tail), scatter_at(tail)};
}

}  // namespace

double student_quantile(double freedom, double share) { return quantile(boost::math::students_t(freedom), share); }

const Analysis* analysis_of(const CaseResult& c, const Check& check) {
  const auto model = std::ranges::find(c.models, check.model, &ModelRecord::name);
  return model == c.models.end() ? nullptr : find_analysis(model->analysis);
}

Unsafe unsafe_side(const CaseResult& c, const Check& check) {
  const Analysis* analysis = analysis_of(c, check);
  const ResultSpec* spec = analysis != nullptr ? analysis->glossary.result(sole_result(check.quantity)) : nullptr;
  return spec != nullptr ? spec->unsafe : Unsafe::either;
}

bool is_evidence(const Check& check) {
  return check.computed && check.expected && check.verdict != Verdict::calibration && check.echo.empty() &&
         !is_of_whole_series(check) && !check.side;
}

void Sample::add(const CaseResult& c, const Check& check) {
  const double reference = check.corrected.value_or(check.expected.value_or(0)),
               computed = check.computed.value_or(0);
  if (!(computed * reference > 0)) return;
  if (gathered_.computed.empty()) {
    gathered_ = {.kind = check.kind,
                 .method = check.method,
                 .quantity = family(check),
                 .unit = check.unit,
                 .series = check.in_series ? c.id : ""};
  }
  if (const Unsafe side = unsafe_side(c, check); side != Unsafe::either) sides_.insert(side);
  const double factor = convert(1, check.unit, gathered_.unit).value_or(1);
  gathered_.reference.push_back(std::abs(reference) * factor);
  gathered_.computed.push_back(std::abs(computed) * factor);
  if (!c.building.empty() || check.kind == Kind::measured)
    buildings_.push_back(!c.building.empty() ? c.building : check.in_series ? c.id + check.model : c.id);
}

std::optional<Statistic> Sample::summary() const {
  if (gathered_.computed.empty()) return std::nullopt;
  Statistic statistic = gathered_;
  statistic.buildings = std::set(buildings_.begin(), buildings_.end()).size();
  statistic.unsafe = name_of(sides_.size() == 1 ? *sides_.begin() : Unsafe::either);
  summarise(statistic, std::vector(statistic.computed.size(), 1.0));
  return statistic;
}

std::optional<Statistic> Sample::summary_by_site() const {
  std::optional<Statistic> statistic = summary();
  if (!statistic || statistic->kind != Kind::measured || statistic->buildings < 2) return statistic;
  const std::multiset values(buildings_.begin(), buildings_.end());
  std::vector<double> weights;
  weights.reserve(buildings_.size());
  for (const std::string& building : buildings_) weights.push_back(1.0 / values.count(building));
  summarise(*statistic, weights);
  return statistic;
}

std::vector<Statistic> statistics(const Run& run) {
  std::map<std::tuple<Kind, std::string, std::string, std::string>, Sample> samples;
  for (const CaseResult& c : run.cases) {
    for (const Check& check : c.checks) {
      if (check.kind >= Kind::numerical && is_evidence(check))
        samples[{check.kind, family(check), check.method, check.in_series ? c.id : ""}].add(c, check);
    }
  }
  std::vector<Statistic> all;
  for (const auto& [key, sample] : samples) {
    if (auto statistic = sample.summary()) all.push_back(std::move(*statistic));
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
      Curve& curve = plot.curves.emplace_back(
          Curve{Curve::Style::points, s->series.empty() ? s->method : s->series, s->reference, s->computed});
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
    const double band = usual_tolerance(first->kind);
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
