#pragma once

// The thesis's ground under a foundation (Nakanishi 2010, §2.1.1 and §2.2.1). Nodal forces settle it by
// Steinbrenner's layering. Piles feel that settlement along their shafts, but cause none.

#include "interaction/ground_response.hpp"
#include "numerics/convolution.hpp"
#include "numerics/iteration.hpp"

namespace kiso {

class SimplifiedGround : public GroundResponse, public DepthInfluence {
 public:
  SimplifiedGround(const MeshedSupport& support, Profile profile, const std::vector<LayerState>& states,
                   Method method);

  Vector settle(const Vector& forces) const override;
  double local_flexibility(size_t /*support*/) const override;
  Matrix pile_flexibility(size_t /*support*/, size_t pile) const override;
  double soften(const Vector& forces) override;
  /// The layers of the zone that carries most.
  std::vector<LayerState> layers(size_t /*support*/) const override;
  void start_again(double tolerance) override;

  Vector settle_transposed(const Vector& forces) const override;
  std::vector<Matrix> settle_intervals(const Vector& forces, bool transposed) const override;
  Matrix own_flexibility(size_t /*support*/, size_t /*pile*/) const override { return nothing_; }

 private:
  /// A part of the raft with its own moduli, which decide the settlement of its nodes and piles.
  struct Zone {
    Rectangle plan;
    std::vector<LayerState> states;
    std::vector<size_t> patches, piles;
    double area = 0, force = 0;
    Convolution::Spectrum kernel;    ///< Between different nodes.
    Matrix under_circle;             ///< Intervals × a patch of 1 to 4 quarters, under its own centre.
    Matrix under_point;              ///< Table nodes × depth intervals.
    Matrix under_point_by_interval;  ///< Its transpose.
  };
  void tabulate(Zone& zone) const;
  /// Intervals × piles: the settlement that the patches cause at the piles.
  Matrix beside_piles(const Vector& forces) const;
  size_t quarters(size_t patch) const;

  const MeshedSupport* support_;
  Profile profile_;
  Method method_;
  Convolution convolution_;
  RadialGrid radial_;
  std::vector<Zone> zones_;
  /// Pile by pile, for each patch. The patch that a pile stands in is not a point load to it, and has no
  /// weights.
  std::vector<RadialGrid::Stencil> distances_;
  std::vector<std::vector<size_t>> over_pile_;
  AndersonAcceleration anderson_{3};
  Vector pressures_;
  int rounds_ = 0;
  double tolerance_ = 1e-8;
  Matrix nothing_;
};

}  // namespace kiso
