#pragma once

#include "interaction/ground_response.hpp"
#include "methods/clay_bed.hpp"

namespace kiso {

/// An elastic ground with the consolidation of the clay under every support added.
class ConsolidatingGround : public GroundResponse {
 public:
  /// The foundation and the elastic ground must outlive it. The clay is that of `clay`.
  ConsolidatingGround(const MeshedFoundation& foundation, GroundResponse& elastic, const Ground& clay);

  Vector settle(const Vector& forces) const override;
  Vector offset() const override;
  double local_flexibility(size_t support) const override { return elastic_.local_flexibility(support); }
  Matrix pile_flexibility(size_t support, size_t pile) const override {
    return elastic_.pile_flexibility(support, pile);
  }
  double soften(const Vector& forces) override;
  SolveTolerances tolerances() const override { return elastic_.tolerances(); }
  std::vector<LayerState> layers(size_t support) const override { return elastic_.layers(support); }

  /// The clay's part in the settlement of each support's interface springs.
  PerSupport compression() const;

 private:
  void stress_one_another(const PerSupport& forces);
  /// As ClayBed::linearise, for the worst of the beds.
  double linearise(const Vector& forces);
  /// Moves the forces at which the clay is linearised some of the way to these.
  void step_towards(const Vector& forces);

  const MeshedFoundation& foundation_;
  GroundResponse& elastic_;
  std::vector<AreaLoad> beside_;
  std::vector<std::unique_ptr<ClayBed>> beds_;
  Vector pressed_;      ///< The forces by which the supports last stressed one another's clay.
  Vector about_;        ///< Those at which it was last linearised.
  Vector step_;         ///< From the ones before those to their solution.
  double share_ = 0.5;  ///< How much of that step was taken.
  int passes_ = 0;
};

}  // namespace kiso
