#pragma once

// Finite-element ground under a raft and its piles.

#include "fem/coupled_solid.hpp"
#include "interaction/balance.hpp"

namespace kiso {

class FemGround : public GroundResponse {
 public:
  FemGround(const MeshedSupport& support, const Profile& profile, std::vector<LayerState> states,
            const FemOptions& options);

  Vector settle(const Vector& forces) const override { return ground_.respond(forces); }
  Vector settle_exactly(const Vector& forces) const override { return ground_.respond_exactly(forces); }
  Vector offset() const override { return ground_.offset(); }
  double local_flexibility(size_t /*support*/) const override { return local_; }
  Matrix pile_flexibility(size_t /*support*/, size_t pile) const override;
  double soften(const Vector& forces) override { return ground_.soften(forces); }
  std::vector<LayerState> layers(size_t /*support*/) const override;

  FemSummary summary(const Balance& found) const override;

 private:
  const MeshedSupport* support_;
  std::vector<LayerState> states_;
  CoupledSolid ground_;
  double local_;
  Vector
      own_;  ///< Roughly each interface spring's compliance under its own force, for the springs that precondition.
};

MeshNeeds mesh_needs(const MeshedSupport& support);
/// Adds an interface spring for each patch. Returns about the displacement of one under unit stress on itself.
double couple_patches(CoupledSolid& ground, const MeshedSupport& support);
/// Adds an interface spring for each piece of a pile, and to `own` about its compliance under its own force.
void couple_pile(CoupledSolid& ground, const MeshedSupport& support, size_t pile, Vector& own);
/// The mean around the piles at a place, at `radius` from each one's axis.
Sampler around(const SolidGround& solid, const Pile& pile, double radius, double top, double bottom);

/// True if the mesh has a node under each of the raft's, so that the two are tied node to node.
bool meshes_match(const RaftGrid& grid, const FemOptions& options);

}  // namespace kiso
