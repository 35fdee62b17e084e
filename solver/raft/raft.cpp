#include "kiso/raft.hpp"

#include "numerics/require.hpp"
#include "raft/balance.hpp"
#include "raft/checks.hpp"
#include "raft/layered_ground.hpp"
#include "raft/simplified_ground.hpp"
#include "raft/summary.hpp"

namespace kiso {

RaftResult solve_raft(const RaftModel& model, const RaftOptions& options) {
  const bool layered = options.method == Method::layered;
  require(options.method != Method::fem, "this method is not available");
  RaftGrid grid = make_grid(model.raft);
  std::vector<std::string> warnings = check(model, grid, options.method);
  const Rectangle box = grid.box;
  const Foundation foundation =
      make_foundation(model, std::move(grid), lay_out(model.ground, model.piles, !layered), layered);
  check_statics(foundation);
  if (foundation.layout.snapped > 1e-3) {
    warnings.push_back(
        fmt::format("The piles have so many lengths that the ground sees tips up to {:.2f} m lower than they are.",
                    foundation.layout.snapped));
  }

  Profile profile = initial_profile(model.ground, box);
  if (layered && model.ground.stiffness == Stiffness::strain_dependent)
    profile = subdivided(profile, std::min(box.width(), box.length()));
  const std::vector<LayerState> states = relieve(model.ground, profile, excavated_load(model.ground, box));
  std::unique_ptr<GroundResponse> ground;
  if (layered) {
    ground = std::make_unique<LayeredGround>(foundation, profile, states);
  } else {
    ground = std::make_unique<SimplifiedGround>(foundation, profile, states, options.method);
  }
  const bool springs = !layered && options.spring_iteration;
  const Balance found = springs ? iterate_springs(foundation, *ground) : balance(foundation, *ground);

  RaftResult result = summarise(foundation, found.solution, found.scale);
  result.layers = ground->layers();
  result.iterations = found.convergence.iterations;
  result.residual = found.convergence.residual;
  result.warnings = std::move(warnings);
  return result;
}

}  // namespace kiso
