#include <algorithm>
#include <cmath>

#include "kiso/load_test.hpp"
#include "messages/say.hpp"
#include "numerics/dense.hpp"

namespace kiso {
namespace {

constexpr int curve_steps = 16;
/// Readings below this share of the largest load are mostly the bedding of the gauges.
constexpr double least_fitted_share = 0.2;
/// The factors stay within these, and their inverses.
constexpr double largest_factor = 10, largest_stiffness = 100;
/// The capacity stays this far above the largest load that a pile has carried.
constexpr double least_reserve = 1.001;
constexpr int max_fit_steps = 60;
/// Steps in the logarithms of the factors: for a derivative, the longest, and that which ends the fit.
constexpr double probe = 1e-4, longest_step = 0.5, last_step = 1e-4;

std::optional<double> capacity_of(const Ground& ground, const LoadTest& test, const Calibration& calibration) {
  return predict(ground, test, {}, {}, calibration).capacity;
}

/// ln(computed / measured) at each reading, weighted so that every test counts alike. `at` has the logarithms of
/// the factors on stiffness and resistance.
Vector residuals(const Ground& ground, const std::vector<LoadTest>& tests, Point at) {
  Vector all;
  for (const LoadTest& test : tests) {
    Vector loads, measured;
    for (const auto& [load, settlement] : test.readings) {
      if (load < least_fitted_share * test.largest_load || settlement <= 0) continue;
      loads.push_back(load);
      measured.push_back(settlement);
    }
    const LoadCurve curve = predict(ground, test, loads, {}, {std::exp(at.x), std::exp(at.y)});
    for (size_t i = 0; i < loads.size(); ++i)
      all.push_back(std::log(curve.settlements[i].value_or(HUGE_VAL) / measured[i]) /
                    std::sqrt(loads.size() * tests.size()));
  }
  return all;
}

/// Gauss and Newton's step. A factor that it would take below `least` stays there, and the other moves alone.
Point newton_step(const Ground& ground, const std::vector<LoadTest>& tests, Point at, const Vector& now,
                  double least) {
  constexpr double damping = 1e-6;
  Vector by_x = residuals(ground, tests, {at.x + probe, at.y}),
         by_y = residuals(ground, tests, {at.x, at.y + probe});
  for (size_t i = 0; i < now.size(); ++i) {
    by_x[i] = (by_x[i] - now[i]) / probe;
    by_y[i] = (by_y[i] - now[i]) / probe;
  }
  const double xx = dot(by_x, by_x) + damping, xy = dot(by_x, by_y), yy = dot(by_y, by_y) + damping;
  const double y =
      std::clamp((xy * dot(by_x, now) - xx * dot(by_y, now)) / (xx * yy - xy * xy),
                 std::max(least - at.y, -longest_step), std::min(std::log(largest_factor) - at.y, longest_step));
  return {std::clamp(-(dot(by_x, now) + xy * y) / xx, -longest_step, longest_step), y};
}

}  // namespace

double LoadTest::measured_at(double load) const {
  const auto above = std::ranges::lower_bound(readings.begin() + 1, readings.end() - 1, load, {}, &Point::x);
  return std::lerp(above[-1].y, above->y, (load - above[-1].x) / (above->x - above[-1].x));
}

bool LoadTest::failed() const {
  return last_settlement >= pile.diameter / 10 || last_settlement > 2 * measured_at(0.9 * largest_load);
}

void Calibration::apply(Ground& ground) const {
  for (Layer& layer : ground.layers) layer.modulus *= stiffness;
}

void Calibration::apply(std::vector<Pile>& piles) const {
  for (Pile& pile : piles) pile.resistance_factor *= resistance;
}

LoadCurve predict(const Ground& ground, const LoadTest& test, const std::vector<double>& loads,
                  const RaftOptions& options, const Calibration& calibration) {
  Ground changed = ground;
  std::vector<Pile> piles{test.pile};
  calibration.apply(changed);
  calibration.apply(piles);
  LoadCurve curve = solve_load_test(changed, piles[0], loads, options);
  const double axial_stiffness = test.pile.modulus * section_area(test.pile.diameter, test.pile.wall_thickness);
  for (size_t i = 0; i < loads.size(); ++i) {
    if (auto& settlement = curve.settlements[i]) *settlement += loads[i] * test.free_length / axial_stiffness;
  }
  return curve;
}

std::vector<Point> predicted_curve(const Ground& ground, const LoadTest& test, const RaftOptions& options,
                                   const Calibration& calibration) {
  const double end =
      std::min(test.largest_load, capacity_of(ground, test, calibration).value_or(HUGE_VAL) / least_reserve);
  Vector loads;
  for (int step = 0; step <= curve_steps; ++step) loads.push_back(end * step / curve_steps);
  const LoadCurve curve = predict(ground, test, loads, options, calibration);
  std::vector<Point> points;
  for (size_t i = 0; i < loads.size(); ++i) points.push_back({loads[i], curve.settlements[i].value_or(0)});
  return points;
}

Calibration calibrate(const Ground& ground, const std::vector<LoadTest>& tests) {
  const double bound = std::log(largest_factor);
  double least = -bound;
  for (const LoadTest& test : tests)
    least = std::max(
        least, std::log(least_reserve * test.largest_load / capacity_of(ground, test, {}).value_or(HUGE_VAL)));
  Point at{0, std::max(least, 0.0)};
  for (int steps = 0; steps < max_fit_steps && std::abs(at.x) < std::log(largest_stiffness) && least < bound;
       ++steps) {
    const Vector now = residuals(ground, tests, at);
    Point step = newton_step(ground, tests, at, now, least);
    for (; std::hypot(step.x, step.y) > last_step; step = {step.x / 2, step.y / 2}) {
      const Vector next = residuals(ground, tests, {at.x + step.x, at.y + step.y});
      if (dot(next, next) < dot(now, now)) break;
    }
    if (std::hypot(step.x, step.y) <= last_step) return {std::exp(at.x), std::exp(at.y), std::sqrt(dot(now, now))};
    at = {at.x + step.x, at.y + step.y};
  }
  throw NoSolution(
      say("no plausible factors fit the load tests: check their units, the piles' moduli and the ground, or leave "
          "out calibrate"));
}

}  // namespace kiso
