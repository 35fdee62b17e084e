#include <algorithm>
#include <cmath>

#include "model/analyses/analysis.hpp"
#include "model/analyses/building_results.hpp"
#include "model/analyses/explanations.hpp"
#include "model/analyses/fem_results.hpp"
#include "model/analyses/layer_results.hpp"
#include "model/analyses/method_cautions.hpp"
#include "model/analyses/raft_results.hpp"
#include "model/analyses/site_tests.hpp"

namespace kiso {
namespace {

/// Under the permanent loads.
double largest_settlement(Building building, const RaftOptions& options) {
  building.situations.resize(1);
  return solve_building(building, {.analysis = options, .faces = false})[0].foundation.whole.max_settlement;
}

/// The largest settlement on grids of a half and a quarter of the spacing, and Richardson's extrapolation.
void add_refinement(Results& results, Building building, const RaftOptions& options, double settlement) {
  Raft& raft = building.foundation.supports[0].raft;
  std::vector<double> spacings{raft.spacing}, settlements{settlement};
  for (int level = 0; level < 2; ++level) {
    raft = refined(raft);
    spacings.push_back(raft.spacing);
    settlements.push_back(largest_settlement(building, options));
  }
  results.add("refinement.spacing", spacings);
  results.add("refinement.settlement", settlements);
  results.charts.push_back({Chart::Kind::along,
                            say("Largest settlement as the grid is refined"),
                            {{"refinement.spacing", "refinement.settlement"}}});
  const double ratio = (settlements[0] - settlements[1]) / (settlements[1] - settlements[2]);
  if (!(ratio > 1 && std::isfinite(ratio))) {
    results.remark(say("The settlement does not converge evenly over the three grids, so no order is given."));
    return;
  }
  results.add("observed_order", std::log2(ratio));
  results.add("extrapolated_settlement", settlements[2] - (settlements[1] - settlements[2]) / (ratio - 1));
}

double settle_calibrated(Building building, const RaftOptions& options, const Calibration& calibration) {
  calibration.apply(building.site.ground);
  for (Support& support : building.foundation.supports) calibration.apply(support.piles);
  return largest_settlement(building, options);
}

Task read_raft(const Field& model, Method method) {
  const auto table = model.find("raft");
  const bool refine = table && table->flag_or("refine", false),
             compare = table && table->flag_or("compare_with_fem", false);

  const ReadBuilding building = read_building(model, method, {.fem_too = compare});
  if (model.has("load_tests") && model.has("boreholes"))
    model["load_tests"].fail(
        say("need the one log that they were made beside. Give them a load_test model of their own."));
  const SiteTests site_tests = read_load_tests(model, building.listed_piles(), method);
  return [=](Results& results, const SolveOptions& options) {
    const RaftOptions how = for_run(building, options);
    const BuildingRuns runs = solve_for_limit_states(building, building.requirements,
                                                     {.analysis = how,
                                                      .faces = options.design_forces,
                                                      .horizontal = building.horizontal,
                                                      .every_doubt = options.every_doubt,
                                                      .guess_clay = options.limit_states});
    const RaftResult result = (options.limit_states ? add_building : add_solved_building)(results, building, runs);
    add_fem(results, result.fem);
    remark_on_method(results, method, building);
    if (compare)
      results.add("fem_max_settlement", largest_settlement(building, {.method = Method::fem, .fem = how.fem}));
    if (refine) add_refinement(results, building, building.options, result.max_settlement);
    add_load_tests(results, building.site.ground, site_tests, [&](const Calibration& calibration) {
      return settle_calibrated(building, building.options, calibration);
    });
  };
}

Glossary raft_own_results() {
  return {
      .results =
          {
              neutral("observed_order", units::none,
                      "The order at which the largest settlement converges with the grid, with `refine`."),
              settlement("extrapolated_settlement",
                         "The largest settlement, extrapolated to an infinitely fine grid."),
              neutral("refinement.spacing", units::length, "The grid's spacing."),
              settlement("refinement.settlement", "The largest settlement on it."),
          },
      .tables =
          {
              {"refinement", Shown::printed, "each of the three grids of `refine`"},
          },
  };
}

}  // namespace

Analysis declare_raft() {
  using enum Method;
  return {.name = "raft",
          .methods = {layered, simplified, as_published, fem},
          .keys = with_foundation(
              {"beams", "beam_defaults", "neighbours", "zones", "cases", "lateral", "load_tests", "calibrate"}),
          .read = read_raft,
          .glossary = raft_glossary()
                          .with(raft_own_results())
                          .with(building_glossary())
                          .with(site_test_glossary())
                          .with(fem_glossary())
                          .with(fem_comparison_glossary())
                          .with(layer_glossary(), "stiffness"),
          .prefers_fem = true,
          .builds_on = {"settlement"},
          .shares_evidence_with = {"settlement", "stages", "stiffness"},
          .refinement = raft_refinement,
          .explain = explain_raft,
          .leaves_out = beyond_elasticity};
}

}  // namespace kiso
