#pragma once

// One solid of bricks under several supports and their neighbours. docs/methods/several-rafts.md has the method.
//
// The linear response is that of layers, which are far quicker. What the bricks do differently enters as an offset.

#include "fem/coupled_solid.hpp"
#include "methods/shared_layers.hpp"

namespace kiso {

class SharedSolid : public GroundResponse {
 public:
  /// The foundation must outlive it. Throws MeshTooLarge.
  SharedSolid(const MeshedFoundation& foundation, const FemOptions& options);

  Vector settle(const Vector& forces) const override { return layers_.settle(forces); }
  Vector offset() const override;
  Vector settle_exactly(const Vector& forces) const override { return bricks_->respond_exactly(forces); }
  double local_flexibility(size_t support) const override { return layers_.local_flexibility(support); }
  Matrix pile_flexibility(size_t support, size_t pile) const override {
    return layers_.pile_flexibility(support, pile);
  }
  double soften(const Vector& forces) override;
  SolveTolerances tolerances() const override { return layers_.tolerances(); }
  /// Further situations are solved on the layers, with the difference from the bricks kept as it is now.
  bool take_other_loads(const Vector& forces) override;
  std::vector<LayerState> layers(size_t support) const override;
  FemSummary summary(const Balance& found) const override;

 private:
  /// The layers find the first forces, the bricks correct them, and the layers take further situations.
  enum class Phase { first_forces, on_bricks, further_situations };

  double soften_bricks(const Vector& forces);

  const MeshedFoundation& foundation_;
  std::unique_ptr<CoupledSolid> bricks_;
  Vector neighbours_;  ///< Their nodal loads.
  SharedLayers layers_;
  Phase phase_ = Phase::first_forces;
  Vector difference_;  ///< Between the bricks' settlement and the layers'.
  Vector agreed_;      ///< The forces for which the bricks last changed nothing.
  AndersonAcceleration anderson_{8};
  int passes_ = 0;
};

}  // namespace kiso
