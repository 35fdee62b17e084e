#include "model/analyses/site_tests.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace kiso {
namespace {

/// The tolerance of a measurement, as in docs/evidence.md.
constexpr double tolerated_excess = 1.25;

void question(Results& results, const Ground& ground, const LoadTest& test, double design_force) {
  const std::vector<double> loads{test.working_load(), std::min(design_force, test.largest_load)};
  const LoadCurve predicted = predict(ground, test, loads);
  for (size_t i = 0; i < loads.size(); ++i) {
    const double measured = test.measured_at(loads[i]), expected = predicted.settlements[i].value_or(HUGE_VAL);
    if (loads[i] < loads[0] || measured <= tolerated_excess * expected) continue;
    results.warn(
        "test_settled:" + test.name,
        say("The load test {} settled {} mm under {} kN, where {} mm are predicted. Correct the ground to suit it.",
            excerpt(test.name), rounded(1000 * measured, 3), rounded(loads[i]), rounded(1000 * expected, 3)));
    break;
  }
  if (test.failed() && test.largest_load < predicted.capacity.value_or(HUGE_VAL))
    results.warn("test_failed:" + test.name, say("The load test {} failed at {} kN, below the predicted capacity. "
                                                 "Lower the layers' strengths to suit it.",
                                                 excerpt(test.name), rounded(test.largest_load)));
}

/// The largest force on any of the design's piles that is no larger than the tested one, or 0 if there is none.
double force_on_like_piles(const Results& results, const std::vector<Pile>& piles, const Pile& tested) {
  constexpr double alike = 1.05;
  const std::vector<double>& permanent = results.find("piles.force")->numbers;
  double like = 0, any = 0;
  for (size_t p = 0; p < piles.size(); ++p) {
    any = std::max(any, permanent[p] / piles[p].count);
    if (piles[p].diameter <= alike * tested.diameter && piles[p].length <= alike * tested.length)
      like = std::max(like, permanent[p] / piles[p].count);
  }
  // Load cases are taken to raise every pile's force as they do the largest.
  return like > 0 ? like * std::max(results.find("max_pile_force")->numbers[0] / any, 1.0) : 0;
}

/// What the tests themselves say of the design's piles, without any prediction.
void add_verdict_of_tests(Results& results, const SiteTests& site) {
  std::pair<double, Message> settlement, utilisation;
  const auto keep_worse = [](std::pair<double, Message>& worst, double value, const Message& where) {
    if (worst.second.empty() || value > worst.first) worst = {value, where};
  };
  for (const LoadTest& test : site.tests) {
    const double force = force_on_like_piles(results, site.piles, test.pile);
    if (force == 0) continue;
    const Message where = say("in the load test {}", excerpt(test.name));
    keep_worse(settlement, test.measured_at(std::min(force, test.largest_load)), where);
    if (test.failed()) keep_worse(utilisation, force / test.largest_load, where);
    if (!test.failed() && force > test.largest_load)
      results.remark(say("The load test {} stops short of the {} kN that a pile like it carries.",
                         excerpt(test.name), rounded(force)));
  }
  for (const auto& [name, found] :
       {std::pair{"tested_settlement", settlement}, {"tested_utilisation", utilisation}}) {
    if (found.second.empty()) continue;
    results.add(name, found.first);
    results.at(found.second);
  }
}

/// The columns of one table are equally long, so a shorter curve repeats its last point.
void add_curves(Results& results, const Ground& ground, const SiteTests& site, const Calibration& calibration) {
  std::vector<std::vector<std::vector<Point>>> curves;
  size_t rows = 0;
  for (const LoadTest& test : site.tests) {
    auto& own = curves.emplace_back(std::vector{test.readings, predicted_curve(ground, test)});
    if (site.calibrate) own.push_back(predicted_curve(ground, test, {}, calibration));
    rows = std::max({rows, own[0].size(), own[1].size()});
  }
  const Names kinds{"measured", "predicted", "calibrated"};
  for (size_t t = 0; t < curves.size(); ++t) {
    Chart& chart = results.charts.emplace_back(Chart{Chart::Kind::along, say("Load test: {}", site.tests[t].name)});
    for (size_t k = 0; k < curves[t].size(); ++k) {
      std::vector<Point>& curve = curves[t][k];
      curve.resize(rows, curve.back());
      const std::string stem = fmt::format("load_curves.{}_{}_", kinds[k], t + 1);
      results.add(stem + "load", curve, &Point::x);
      results.add(stem + "settlement", curve, &Point::y);
      chart.traces.push_back({stem + "load", stem + "settlement", spoken(kinds[k]), k > 0});
    }
  }
}

}  // namespace

SiteTests read_load_tests(const Field& model, const std::vector<Pile>& piles, Method method) {
  if (model.has("load_tests") && piles.empty()) model["load_tests"].fail(say("the design has no piles. Add them."));
  const Shaft shaft =
      piles.empty() || (is_papers(method) && piles[0].shaft == Shaft::nonlinear) ? Shaft::slip : piles[0].shaft;
  SiteTests site{read_site_tests(model, shaft), model.has("calibrate") && model["calibrate"].flag(), piles};
  if (site.calibrate && site.tests.empty()) model["calibrate"].fail(say("needs [[load_tests]]. Add them."));
  return site;
}

void add_load_tests(Results& results, const Ground& ground, const SiteTests& site,
                    const std::function<double(const Calibration&)>& settle) {
  if (site.tests.empty()) return;
  // The law was fitted to single piles on the moduli at small strain.
  Ground linear = ground;
  linear.stiffness = Stiffness::linear;
  linear.blocks.clear();
  std::vector<std::string> names;
  std::vector<double> loads, settlements;
  for (const LoadTest& test : site.tests) {
    LoadCurve predicted;
    try {
      predicted = predict(linear, test, {test.working_load()});
    } catch (const InputError& error) {
      throw InputError(say("the load test {}: {}", excerpt(test.name), error.message));
    }
    question(results, linear, test, std::max(results.find("max_pile_force")->numbers[0], 0.0));
    // A pile that is far stronger than predicted is compared at the largest load that both carry.
    const Point at = predicted.settlements[0] ? Point{test.working_load(), *predicted.settlements[0]}
                                              : predicted_curve(linear, test).back();
    names.push_back(test.name);
    loads.push_back(at.x);
    settlements.push_back(at.y);
  }
  add_verdict_of_tests(results, site);
  results.add_words("load_tests.name", names);
  results.add("load_tests.largest_load", site.tests, &LoadTest::largest_load);
  results.add("load_tests.load", loads);
  results.add("load_tests.measured", site.tests,
              [&](const LoadTest& test) { return test.measured_at(loads[&test - site.tests.data()]); });
  results.add("load_tests.predicted", settlements);

  const Calibration calibration = site.calibrate ? calibrate(linear, site.tests) : Calibration{};
  add_curves(results, linear, site, calibration);
  if (!site.calibrate) return;
  add_calibration(results, calibration, site.tests);
  try {
    results.add("calibrated_settlement", settle(calibration));
  } catch (const NoSolution& error) {
    throw NoSolution(say("when calibrated to the load tests: {}", error.message));
  }
  results.at(say("when calibrated to the load tests"));
}

Glossary site_test_glossary() {
  const Glossary own{
      .results = {settlement(
                      "calibrated_settlement",
                      "With `calibrate`: the largest settlement under the fitted factors. The limit holds for it "
                      "too, and no other result takes them.")
                      .limited_as("settlement"),
                  settlement("tested_settlement",
                             "The most that a tested pile settled under the force of a pile no larger than it. The "
                             "limit holds for it too.")
                      .limited_as("settlement"),
                  utilisation("tested_utilisation", "That force over the load at which a tested pile failed."),
                  words("load_tests.name", "The name of the test."),
                  neutral("load_tests.largest_load", units::force, "Its largest load."),
                  neutral("load_tests.load", units::force,
                          "Half of that, or the predicted capacity if that is less."),
                  neutral("load_tests.measured", units::displacement, "The settlement that was measured under it."),
                  settlement("load_tests.predicted", "The settlement that is predicted, without calibration."),
                  neutral("load_curves.*_load", units::force,
                          "The load, on a test's measured, predicted or calibrated curve."),
                  settlement("load_curves.*_settlement", "The settlement under it.")},
      .tables = {{"load_tests", Shown::printed, "each of the site's load tests"},
                 {"load_curves", Shown::drawn, "each point of their curves"}}};
  return own.with(calibration_glossary(), "load_test");
}

}  // namespace kiso
