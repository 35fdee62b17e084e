#include "methods/ground_choice.hpp"

#include <fmt/core.h>

#include "interaction/checks.hpp"
#include "methods/fem_ground.hpp"
#include "methods/layered_ground.hpp"
#include "methods/simplified_ground.hpp"

namespace kiso {

namespace {

Foundation lay_out_foundation(const RaftModel& model, const RaftOptions& options,
                              std::vector<std::string>& warnings) {
  RaftGrid grid = make_grid(model.raft);
  for (std::string& warning : check(model, grid, options.method)) warnings.push_back(std::move(warning));
  const bool papers = is_papers(options.method);
  const bool by_area = !papers && !(options.method == Method::fem && meshes_match(grid, options.fem));
  Foundation foundation =
      make_foundation(model, std::move(grid), lay_out(model.ground, model.piles, papers), by_area);
  if (foundation.layout.snapped > 1e-3 && options.method != Method::fem) {
    warnings.push_back(
        fmt::format("The piles have so many lengths that the ground sees tips up to {:.2f} m lower than they are.",
                    foundation.layout.snapped));
  }
  return foundation;
}

Profile profile_under(const Foundation& foundation, Method method) {
  const Rectangle& box = foundation.grid.box;
  const Ground& ground = foundation.model->ground;
  const Profile profile = initial_profile(ground, box);
  return !is_papers(method) && ground.stiffness == Stiffness::strain_dependent
             ? subdivided(profile, std::min(box.width(), box.length()))
             : profile;
}

}  // namespace

SetUp set_up(const RaftModel& model, const RaftOptions& options) {
  SetUp result;
  result.foundation = lay_out_foundation(model, options, result.warnings);
  result.profile = profile_under(result.foundation, options.method);
  result.excavated =
      relieve(model.ground, result.profile, excavated_load(model.ground, result.foundation.grid.box));
  return result;
}

RaftModel pile_alone(Ground ground, Pile pile, Method method) {
  // The finite elements take their mesh from the cap, which then gives cells of the pile's own width.
  const double half = pile.diameter * (method == Method::fem ? 12 : 0.5);
  ground.excavation = {.pressure = 0};
  pile.at = {};
  return {.ground = std::move(ground),
          .raft = {Region(Rectangle{-half, half, -half, half}), half, Rigid{}, false},
          .loads = {.columns = {{{}, 1}}},
          .piles = {pile}};
}

std::unique_ptr<GroundResponse> make_ground(const Foundation& foundation, const Profile& profile,
                                            const std::vector<LayerState>& states, const RaftOptions& options) {
  if (options.method == Method::layered) return std::make_unique<LayeredGround>(foundation, profile, states);
  if (options.method == Method::fem) return std::make_unique<FemGround>(foundation, profile, states, options.fem);
  return std::make_unique<SimplifiedGround>(foundation, profile, states, options.method);
}

}  // namespace kiso
