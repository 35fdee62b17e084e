#include "methods/sway_ground.hpp"

#include "methods/fem_ground.hpp"

namespace kiso {
namespace {

SolidGround solid_for(const MeshedSupport& support, const Profile& profile, size_t axis,
                      const FemOptions& options) {
  MeshNeeds needs = mesh_needs(support);
  (axis == 0 ? needs.mirror_x : needs.mirror_y) = false;
  const Ground& ground = support.model.ground;
  SolidGround solid(ground, profile, make_mesh(ground, profile, needs, options), options);
  solid.soften_in_shear(ground, profile);
  return solid;
}

}  // namespace

FemSwayGround::FemSwayGround(const MeshedSupport& support, const Profile& profile,
                             const std::vector<LateralBeam>& beams, size_t axis, const FemOptions& options)
    : ground_(solid_for(support, profile, axis, options), axis) {
  couple_patches(ground_, support);
  double area = 0;
  for (const ContactPatch& patch : support.grid.patches) area += patch.area;
  for (const ContactPatch& patch : support.grid.patches) shares_.push_back(patch.area / area);
  for (size_t p = 0; p < beams.size(); ++p) {
    const Pile& pile = support.model.piles[p];
    for (const double depth : beams[p].depths())
      ground_.add_point(around(ground_.solid(), pile, pile.diameter / 2, depth, depth), 0);
  }
}

}  // namespace kiso
