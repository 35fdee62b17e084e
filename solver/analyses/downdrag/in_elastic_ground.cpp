#include "analyses/downdrag/in_elastic_ground.hpp"

#include "interaction/balance.hpp"
#include "methods/ground_choice.hpp"
#include "numerics/polyline.hpp"

namespace kiso {

std::vector<PileLevel> in_elastic_ground(Ground ground, const DraggedPile& dragged,
                                         const std::vector<Point>& friction, double end_bearing,
                                         const std::vector<Point>& ground_settlement) {
  // It is driven, as the paper's were. It is laid out as bonded, since its limits are the downdrag's own and not
  // those of the thesis.
  const Pile pile{.diameter = dragged.diameter,
                  .length = dragged.length,
                  .modulus = dragged.modulus.value_or(0),
                  .wall_thickness = dragged.wall_thickness,
                  .installation = Installation::driven,
                  .shaft = Shaft::bonded};
  const double head = ground.foundation_depth;
  ground.stiffness = Stiffness::linear;
  RaftModel model = pile_alone(std::move(ground), pile, Method::layered);
  model.loads.columns[0].force = dragged.head_load;
  MeshedFoundation foundation = set_up(building_of(model), {});
  MeshedSupport& cap = foundation.supports[0];

  PileMesh& mesh = cap.layout.meshes[0];
  const size_t tip = mesh.size() - 1, first = cap.patches();
  const auto friction_to = [&](size_t i) { return interpolate(friction, head + mesh.depths[i]); };
  cap.imposed.resize(first);
  for (size_t i = 0; i <= tip; ++i) {
    mesh.springs[i] =
        nonlinear_spring(pile, i == tip ? end_bearing : friction_to(i + 1) - friction_to(i), i == tip);

    cap.imposed.push_back(interpolate(ground_settlement, head + mesh.middle(i)));
  }
  attach_piles(cap);
  const BedSolution solution = balance(foundation, *make_ground(foundation, {})).supports[0].solution;

  std::vector<Point> forces{{head, dragged.head_load}};
  std::vector<Point> settlements{{head, cap.grid.read(cap.heads[0], solution.unknowns)}};
  for (size_t i = 0; i < tip; ++i) {
    const double above = forces.back().y, below = above - solution.forces[first + i];
    const double shortening = (above + below) / 2 * (mesh.depths[i + 1] - mesh.depths[i]) / mesh.axial_stiffness;
    forces.push_back({head + mesh.depths[i + 1], below});
    settlements.push_back({head + mesh.depths[i + 1], settlements.back().y - shortening});
  }
  std::vector<PileLevel> levels;
  levels.reserve(friction.size());
  for (const auto& [depth, sum] : friction)
    levels.push_back({depth, interpolate(forces, depth), interpolate(ground_settlement, depth),
                      interpolate(settlements, depth)});
  return levels;
}

}  // namespace kiso
