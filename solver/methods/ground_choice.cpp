#include "methods/ground_choice.hpp"

#include <fmt/core.h>

#include "ground/loads.hpp"
#include "interaction/checks.hpp"
#include "interaction/whole.hpp"
#include "messages/say.hpp"
#include "methods/fem_ground.hpp"
#include "methods/layered_ground.hpp"
#include "methods/shared_solid.hpp"
#include "methods/simplified_ground.hpp"
#include "numerics/require.hpp"

namespace kiso {

namespace {

Profile profile_under(const MeshedSupport& support, Method method) {
  const Rectangle& box = support.grid.box;
  const Ground& ground = support.model.ground;
  const Profile profile = initial_profile(ground, box);
  return !is_papers(method) && ground.stiffness == Stiffness::strain_dependent
             ? subdivided(profile, std::min(box.width(), box.length()))
             : profile;
}

/// With `own_solid`, the support has finite elements to itself, and needs no tables of the layers.
MeshedSupport set_up_support(const RaftModel& model, const RaftOptions& options, bool own_solid) {
  RaftGrid grid = make_grid(model.raft);
  std::vector<Message> warnings = check(model, grid, options.method);
  const bool papers = is_papers(options.method),
             by_area = !papers && !(own_solid && meshes_match(grid, options.fem));
  MeshedSupport support = mesh_support(model, std::move(grid), lay_out(model.ground, model.piles, papers), by_area);
  support.warnings = std::move(warnings);
  if (support.layout.snapped > 1e-3 && !own_solid)
    support.warnings.push_back(
        say("The piles have so many lengths that the ground sees tips up to {:.2f} m lower than they are.",
            support.layout.snapped));
  support.profile = profile_under(support, options.method);
  support.excavated = relieve(model.ground, support.profile, excavated_load(model.ground, support.grid.box));
  return support;
}

void check_apart(const Foundation& foundation) {
  const std::vector<Support>& supports = foundation.supports;
  std::vector<Rectangle> boxes;
  for (size_t s = 0; s < supports.size() && supports.size() > 1; ++s) {
    require(!supports[s].raft.plan.rings().empty(), "{} needs a plan", foundation.name_of(s));
    boxes.push_back(supports[s].raft.plan.bounds());
  }
  for (size_t a = 0; a < boxes.size(); ++a) {
    for (size_t b = 0; b < a; ++b) {
      const Rectangle shared = overlap(boxes[a], boxes[b]);
      if (shared.width() > 1e-9 && shared.length() > 1e-9 &&
          plans_overlap(supports[a].raft.plan, supports[b].raft.plan))
        throw InputError(say("{} overlaps {}: move one, or join them into one outline", foundation.name_of(a),
                             foundation.name_of(b)));
    }
  }
}

/// The places of each support's columns: those of the permanent loads, or of all the stages.
std::vector<std::vector<Point>> column_places(const Building& building) {
  std::vector<std::vector<Point>> places(building.foundation.supports.size());
  for (const Situation& situation : building.situations) {
    for (size_t s = 0; s < places.size(); ++s) {
      for (const ColumnLoad& column : situation.loadings[s].loads.columns) {
        if (std::ranges::count(places[s], column.at) == 0) places[s].push_back(column.at);
      }
    }
    if (!situation.stage) break;
  }
  return places;
}

}  // namespace

MeshedFoundation set_up(const Building& building, const RaftOptions& options, size_t situation) {
  check(building);
  check_apart(building.foundation);
  MeshedFoundation foundation{.supports = std::vector<MeshedSupport>(building.foundation.supports.size()),
                              .neighbours = building.site.neighbours,
                              .change = building.site.change};
  for (size_t s = 0; s < foundation.size(); ++s) foundation.names.push_back(building.foundation.name_of(s));
  if (foundation.shares_ground()) {
    require(!is_papers(options.method), "several rafts, or neighbours, need the layered or the fem method");
    check(building.site.ground, options.method);
    check(foundation.neighbours);
  }
  const bool own_solid = options.method == Method::fem && !foundation.shares_ground();
  foundation.each([&](size_t s) {
    foundation.supports[s] = set_up_support(model_of(building, s, situation), options, own_solid);
  });
  lay_out_spans(foundation, column_places(building));
  return foundation;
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

std::unique_ptr<GroundResponse> make_ground(const MeshedFoundation& foundation, const RaftOptions& options) {
  const bool by_fem = options.method == Method::fem;
  if (foundation.shares_ground() && by_fem) return std::make_unique<SharedSolid>(foundation, options.fem);
  if (foundation.shares_ground()) return std::make_unique<SharedLayers>(foundation);
  const MeshedSupport& only = foundation.supports[0];
  if (by_fem) return std::make_unique<FemGround>(only, only.profile, only.excavated, options.fem);
  if (options.method == Method::layered) return std::make_unique<LayeredGround>(only, only.profile, only.excavated);
  return std::make_unique<SimplifiedGround>(only, only.profile, only.excavated, options.method);
}

}  // namespace kiso
