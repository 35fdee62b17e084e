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

/// The largest settlement on grids of a half and a quarter of the spacing, and Richardson's extrapolation.
void add_refinement(Results& results, RaftGroup group, const RaftOptions& options, double settlement) {
  Raft& raft = group.rafts[0].raft;
  std::vector<double> spacings{raft.spacing}, settlements{settlement};
  for (int level = 0; level < 2; ++level) {
    raft = refined(raft);
    spacings.push_back(raft.spacing);
    settlements.push_back(solve_rafts(group, {}, options)[0].rafts[0].max_settlement);
  }
  results.add("refinement.spacing", spacings);
  results.add("refinement.settlement", settlements);
  results.charts.push_back({Chart::Kind::along,
                            "Largest settlement as the grid is refined",
                            {{"refinement.spacing", "refinement.settlement"}}});
  const double ratio = (settlements[0] - settlements[1]) / (settlements[1] - settlements[2]);
  if (!(ratio > 1 && std::isfinite(ratio))) {
    results.remark("The settlement does not converge evenly over the three grids, so no order is given.");
    return;
  }
  results.add("observed_order", std::log2(ratio));
  results.add("extrapolated_settlement", settlements[2] - (settlements[1] - settlements[2]) / (ratio - 1));
}

double settle_calibrated(RaftGroup group, const RaftOptions& options, const Calibration& calibration) {
  for (RaftModel& model : group.rafts) calibration.apply(model.ground, model.piles);
  const std::vector<LoadCaseResult> found = solve_rafts(group, {}, options);
  return std::ranges::max_element(found[0].rafts, {}, &RaftResult::max_settlement)->max_settlement;
}

/// By default the finite elements take several rafts only up to these sizes, which take some seconds.
constexpr size_t most_rafts_by_default = 50;
constexpr double most_unknowns_by_default = 4e6;

Task read_raft(const Field& model, Method method) {
  const auto table = model.find("raft");
  const bool refine = table && table->flag_or("refine", false),
             compare = table && table->flag_or("compare_with_fem", false);
  const bool by_default = model.reading().defaults.contains("method");
  Building building = read_building(model, method, {.fem_too = compare});
  const bool several = building.group.rafts.size() > 1 || model.has("neighbours");
  if (building.group.rafts.size() > 1 && by_default)
    building.whole.options.fem.max_unknowns =
        building.group.rafts.size() > most_rafts_by_default ? 0 : most_unknowns_by_default;

  const SiteTests site_tests = read_load_tests(model, building.whole.piles, method);

  return [=](Results& results, const SolveOptions& options) {
    const NamedRaftModel& raft = building.whole;
    RaftOptions how = raft.options;
    how.fem = for_run(how.fem, options);
    how.fem.keep_field = how.fem.keep_field && !several;
    const RaftResult result = add_building(results, building, how);
    add_fem(results, result.fem);
    if (!several) remark_on_method(results, method, raft.ground, raft.box(), !raft.piles.empty());
    if (several && method == Method::layered && raft.ground.stiffness == Stiffness::strain_dependent)
      results.remark(
          "On strain-dependent ground the layered method is an approximation. With several rafts it mostly settles "
          "them more than the finite elements do.");
    if (compare)
      results.add(
          "fem_max_settlement",
          solve_rafts(building.group, {}, {.method = Method::fem, .fem = how.fem})[0].rafts[0].max_settlement);
    if (refine) add_refinement(results, building.group, raft.options, result.max_settlement);
    add_load_tests(results, raft.ground, site_tests, [&](const Calibration& calibration) {
      return settle_calibrated(building.group, raft.options, calibration);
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
  return {
      .name = "raft",
      .methods = {layered, simplified, as_published, fem},
      .keys = with_requirements({"ground", "raft", "rafts", "raft_defaults", "loads", "neighbours", "piles",
                                 "pile_defaults", "zones", "points", "mesh", "cases", "load_tests", "calibrate"}),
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
      .leaves_out = beyond_elasticity,
      .corrections = raft_corrections()};
}

}  // namespace kiso
