#pragma once

// Finite-element ground under a raft and its piles.
//
// The links' equations are solved against the direct solver's layers. What the true ground does differently,
// through softened bricks, blocks or free sides, enters as an offset that is iterated together with the strain law.

#include "fem/solid_ground.hpp"
#include "raft/spring_bed.hpp"

namespace kiso {

class FemGround : public GroundResponse {
 public:
  FemGround(const Foundation& foundation, const Profile& profile, std::vector<LayerState> states,
            const FemOptions& options);

  Vector settle(const Vector& forces) const override;
  Vector settle_exactly(const Vector& forces) const override;
  Vector offset() const override { return offset_; }
  double local_flexibility() const override { return local_; }
  Matrix pile_flexibility(size_t pile) const override;
  double soften(const Vector& forces) override;
  std::vector<LayerState> layers() const override;

  /// After the balance has been found.
  FemSummary summary(const BedSolution& solution, const std::vector<LinkState>& states, double scale) const;

 private:
  void add_bearings();
  void add_pile(size_t pile);
  const Vector& nodal_loads(const Vector& forces) const;
  Vector read(const Vector& displacements, const Vector& forces) const;

  const Foundation* foundation_;
  std::vector<LayerState> states_;
  SolidGround solid_;
  std::vector<Sampler> samplers_;  ///< Of each link.
  Vector unresolved_;              ///< The compliance of the ground right around each link, which the mesh misses.
  Vector resolved_;                ///< About that of the rest, for the springs that precondition.
  double local_ = 0;
  Vector displacements_, offset_;
  mutable Vector loads_, work_;
  Accelerator accelerator_{8};

  Convergence rounds_{0, 1};
};

/// True if the mesh has a node under each of the raft's, so that the two are tied node to node.
bool meshes_match(const RaftGrid& grid, const FemOptions& options);

}  // namespace kiso
