#include "model/analyses/calibration_results.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace kiso {
namespace {

constexpr double poor_misfit = 0.3;

}  // namespace

void add_calibration(Results& results, const Calibration& calibration, const std::vector<LoadTest>& tests) {
  results.add("stiffness_factor", calibration.stiffness);
  results.add("resistance_factor", calibration.resistance);
  results.add("calibration_misfit", calibration.misfit);
  results.remark(
      say("The factors on stiffness and resistance are a calibration. They were fitted to these load tests, so "
          "agreement with them is no evidence."));
  if (calibration.misfit > poor_misfit)
    results.warn("poor_fit", say("No one pair of factors fits the load tests well. Look at their curves, and at "
                                 "the ground under each."));
  if (std::ranges::all_of(tests, [](const LoadTest& test) { return test.readings.size() <= 3; }))
    results.warn("few_readings",
                 say("The load tests have too few readings to fit two factors. Give at least three under load."));
  if (std::ranges::none_of(tests, &LoadTest::failed))
    results.remark(
        say("No load test went to failure, so resistance_factor is an extrapolation, and proves no capacity."));
}

Glossary calibration_glossary() {
  return {.results = {
              resistance("stiffness_factor", units::none,
                         "With `calibrate`: the factor on the layers' moduli that fits the load tests best."),
              resistance("resistance_factor", units::none, "The factor on the limits of shaft and tip that does."),
              neutral("calibration_misfit", units::none,
                      "The root mean square of ln(computed / measured) that the fit leaves.")}};
}

}  // namespace kiso
