#include <fmt/core.h>

#include "model/analyses/analysis.hpp"
#include "model/analyses/calibration_results.hpp"
#include "model/analyses/explanations.hpp"
#include "model/readers/raft_reader.hpp"

namespace kiso {
namespace {

void add_working_point(Results& results, const Ground& ground, const LoadTest& test, const RaftOptions& options) {
  const LoadCurve found = predict(ground, test, {test.working_load()}, options);
  results.add("working_load", test.working_load());
  if (found.capacity) results.add("capacity", *found.capacity);
  if (!test.readings.empty()) results.add("measured_settlement", test.measured_at(test.working_load()));
  if (!found.settlements[0])
    throw NoSolution(say("the pile plunges: its capacity of {:.0f} kN is not above half of the largest load",
                         found.capacity.value_or(0)));
  results.add("settlement", *found.settlements[0]);
  if (!test.readings.empty() && test.failed() && test.largest_load < found.capacity.value_or(HUGE_VAL))
    results.warn("test_failed",
                 say("The pile failed at {:.0f} kN, below its computed capacity.", test.largest_load));
  if (test.largest_load >= found.capacity.value_or(HUGE_VAL))
    results.warn("plunges",
                 say("The pile is computed to plunge at {:.0f} kN, before the largest load.", *found.capacity));
}

Task read_test(const Field& model, Method method) {
  const ReadGround ground =
      read_ground(model["ground"], {.moduli = GroundUse::Moduli::small_strain, .method = method, .strength = true});
  model["ground"].ignores("excavation", say("on a load test"));
  Names keys = tested_pile_keys;
  keys.insert(keys.end(), {"shaft", "shaft_slip", "tip_slip"});
  const Field pile = model["pile"].allow(keys), table = model["test"].allow({"name", "curve", "load", "calibrate"});
  LoadTest test = read_load_test(pile, {}, table);
  test.pile.shaft = read_shaft(pile, method);
  if (test.pile.shaft == Shaft::nonlinear) {
    test.pile.transfer = {pile.maybe("shaft_slip", units::none, Range::positive),
                          pile.maybe("tip_slip", units::none, Range::positive)};
  }
  const bool fit = table.flag_or("calibrate", false);
  if (fit && test.readings.empty()) table["calibrate"].fail(say("needs a measured \"curve\". Add one."));

  return [=](Results& results, const SolveOptions& options) {
    const RaftOptions how{.method = method, .fem = {.refinement = options.mesh_refinement}};
    add_working_point(results, ground, test, how);
    const std::vector<Point> curve = predicted_curve(ground, test, how);
    results.add("curve.load", curve, &Point::x);
    results.add("curve.settlement", curve, &Point::y);
    Chart chart{
        Chart::Kind::along, say("Load and settlement"), {{"curve.load", "curve.settlement", say("computed")}}};
    if (!test.readings.empty()) {
      results.add("readings.load", test.readings, &Point::x);
      results.add("readings.settlement", test.readings, &Point::y);
      chart.traces.push_back({"readings.load", "readings.settlement", say("measured"), false});
    }
    if (fit) {
      const Calibration calibration = calibrate(ground, {test});
      add_calibration(results, calibration, {test});
      const std::vector<Point> fitted = predicted_curve(ground, test, {}, calibration);
      results.add("curve.calibrated_load", fitted, &Point::x);
      results.add("curve.calibrated_settlement", fitted, &Point::y);
      chart.traces.push_back({"curve.calibrated_load", "curve.calibrated_settlement", say("calibrated")});
    }
    results.charts.push_back(std::move(chart));
    results.range_of_application = {{"pile_diameter", test.pile.diameter},
                                    {"pile_slenderness", test.pile.length / test.pile.diameter}};
  };
}

Glossary load_test_results() {
  return {.results = {neutral("working_load", units::force, "Half of the largest load."),
                      settlement("settlement", "The settlement of the head under it.").limited_as("settlement"),
                      neutral("measured_settlement", units::displacement,
                              "The same, between the two nearest readings."),
                      resistance("capacity", units::force, "The limits of shaft and tip together."),
                      neutral("curve.load", units::force, "The load on the head."),
                      settlement("curve.settlement", "The settlement under it."),
                      neutral("curve.calibrated_load", units::force, "The load on the calibrated pile."),
                      settlement("curve.calibrated_settlement", "The settlement under it."),
                      neutral("readings.load", units::force, "The load on the head."),
                      settlement("readings.settlement", "The settlement that was measured.")},
          .tables = {{"curve", Shown::printed, "each step of load, up to the largest or the capacity"},
                     {"readings", Shown::printed, "each reading on first loading"}}};
}

const Paragraph load_test_leaves_out{
    say("Unloading, creep, the reaction piles, and the limit states of a foundation.")};

}  // namespace

Analysis declare_load_test() {
  return {.name = "load_test",
          .methods = {Method::layered, Method::fem},
          .keys = {"ground", "pile", "test"},
          .read = read_test,
          .glossary = load_test_results().with(calibration_glossary()),
          .plausible = {{"pile.shaft_slip", 1e-4, 0.1}, {"pile.tip_slip", 1e-3, 2}, {"test.load", 10, 2e5}},
          .builds_on = {"raft"},
          .explain = [](const Field& model,
                        Method method) { return followed_by(explain_ground(model, method), load_transfer); },
          .leaves_out = load_test_leaves_out};
}

}  // namespace kiso
