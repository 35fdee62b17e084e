#include <cmath>

#include "model/analyses/analysis.hpp"
#include "model/analyses/raft_results.hpp"
#include "model/readers/raft_reader.hpp"
#include "model/results/fem_files.hpp"

namespace kiso {
namespace {

/// The largest settlement on grids of a half and a quarter of the spacing, and Richardson's extrapolation.
void add_refinement(Results& results, NamedRaftModel model, double settlement) {
  std::vector<double> spacings{model.raft.spacing}, settlements{settlement};
  for (int level = 0; level < 2; ++level) {
    model.raft = refined(model.raft);
    spacings.push_back(model.raft.spacing);
    settlements.push_back(solve_raft(model, model.options).max_settlement);
  }
  results.add("refinement.spacing", units::length, spacings);
  results.add("refinement.settlement", units::displacement, settlements);
  results.charts.push_back({Chart::Kind::along,
                            "Largest settlement as the grid is refined",
                            {{"refinement.spacing", "refinement.settlement"}}});
  const double ratio = (settlements[0] - settlements[1]) / (settlements[1] - settlements[2]);
  if (!(ratio > 1 && std::isfinite(ratio))) {
    results.warnings.emplace_back(
        "The settlement does not converge evenly over the three grids, so no order is given.");
    return;
  }
  results.add("observed_order", units::none, std::log2(ratio));
  results.add("extrapolated_settlement", units::displacement,
              settlements[2] - (settlements[1] - settlements[2]) / (ratio - 1));
}

}  // namespace

Task read_raft(const Field& model, Method method) {
  const NamedRaftModel raft = read_raft_model(model, method);
  const bool refine = model["raft"].flag_or("refine", false),
             compare = model["raft"].flag_or("compare_with_fem", false);
  return [=](Results& results, const SolveOptions& options) {
    RaftOptions how = raft.options;
    how.fem = for_run(how.fem, options);
    const RaftResult result = solve_raft(raft, how);
    add_raft(results, raft, result);
    add_fem(results, result.fem);
    if (compare)
      results.add("fem_max_settlement", units::displacement,
                  solve_raft(raft, {.method = Method::fem, .fem = how.fem}).max_settlement);
    if (refine) add_refinement(results, raft, result.max_settlement);
  };
}

}  // namespace kiso
