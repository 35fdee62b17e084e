#include <cmath>

#include "fem/bricks.hpp"
#include "kiso/grid_wall.hpp"
#include "numerics/marks.hpp"
#include "numerics/require.hpp"

namespace kiso {
namespace {

/// A quarter of the beam: x along it from midspan, y across it from its axis.
Mesh quarter_beam(const WallBay& bay) {
  const double half = bay.thickness / 2, end = bay.span_bays * bay.length / 2,
               size = std::min(half, bay.height / 4) / 2;
  Vector along{0, half, end};
  add_marks(along, {bay.length - half, bay.length + half}, size / 2);
  const std::vector<Refinement> fine{{0, half, size}};
  return {{graded_lines(along, fine, 1.2), size * size / 12},
          {graded_lines({0, half, bay.width / 2}, fine, 1.3), size * size / 12},
          {graded_lines({0, bay.height}, {{0, 0, size}}, 1.2)}};
}

/// The mean settlement of the crossing under a unit force on it, at unit modulus.
double settlement(const WallBay& bay, const Mesh& mesh, bool solid) {
  const double half = bay.thickness / 2;
  Material material(mesh);
  mesh.each_brick([&](size_t i, size_t j, size_t k) {
    const bool wall = mesh.y.middle(j) < half || std::abs(std::remainder(mesh.x.middle(i), bay.length)) < half;
    if (solid || wall) material.set(mesh.index(i, j, k), 1, bay.poisson);
  });
  Vector springs(mesh.field_size()), loads(mesh.field_size()), displacements(mesh.field_size());
  for (size_t k = 0; k < mesh.z.nodes(); ++k) {
    for (size_t i = 0; i < mesh.x.nodes(); ++i) springs[mesh.block() + mesh.index(i, 0, k)] = HUGE_VAL;
    for (size_t j = 0; j < mesh.y.nodes(); ++j) {
      // The support holds the whole end face: a knife edge would settle by an amount that depends on the mesh.
      springs[mesh.index(0, j, k)] = springs[mesh.vertical(mesh.index(mesh.x.cells(), j, k))] = HUGE_VAL;
    }
  }
  for (const auto& [j, across] : mesh.y.mean(0, half)) {
    for (const auto& [i, along] : mesh.x.mean(0, half)) loads[mesh.vertical(mesh.index(i, j, 0))] = along * across;
  }
  solve_supported(mesh, material, springs, loads, displacements, 1e-6);
  return dot(loads, displacements) / 4;
}

}  // namespace

double equivalent_modulus_ratio(const WallBay& bay) {
  require(positive(bay.thickness) && positive(bay.height) && positive(bay.width - bay.thickness) &&
              positive(bay.length - bay.thickness) && bay.poisson >= 0 && bay.poisson < 0.5 && bay.span_bays >= 1 &&
              bay.span_bays <= 4,
          "the walls need a height, a thickness below their spacing, a Poisson's ratio below 0.5, and a span of 1 "
          "to 4 bays");
  require(std::max({bay.width, bay.length, bay.height}) <= 100 * std::min(bay.thickness, bay.height),
          "the walls' spacing and height may be at most 100 times their thickness: check the units");
  const Mesh mesh = quarter_beam(bay);
  return settlement(bay, mesh, true) / settlement(bay, mesh, false);
}

}  // namespace kiso
