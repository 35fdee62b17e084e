#pragma once

// The exact layered ground under a foundation. Forces are spread evenly over patches, lengths of shaft and tips,
// and settlements are the means over the same parts, so the response is reciprocal.

#include <memory>

#include "ground/strain_law.hpp"
#include "interaction/ground_response.hpp"
#include "methods/layered_geometry.hpp"

namespace kiso {

class LayeredGround : public GroundResponse, public DepthInfluence {
 public:
  /// `states` hold the moduli that loading starts from, one for each stratum.
  LayeredGround(const MeshedSupport& support, Profile profile, std::vector<LayerState> states);

  Vector settle(const Vector& forces) const override;
  double local_flexibility(size_t /*support*/) const override { return local_; }
  Matrix pile_flexibility(size_t /*support*/, size_t pile) const override;
  double soften(const Vector& forces) override;
  void start_again(double tolerance) override { iteration_.start_again(tolerance); }
  std::vector<LayerState> layers(size_t /*support*/) const override { return states_; }

  /// On strain-dependent ground: the mean settlement of each stratum's top, under the strain weights.
  Vector settle_strata(const Vector& forces) const;

  Vector settle_transposed(const Vector& forces) const override { return settle(forces); }
  std::vector<Matrix> settle_intervals(const Vector& forces, bool transposed) const override;
  Matrix own_flexibility(size_t /*support*/, size_t pile) const override { return own_[kind_of_[pile]]; }

 private:
  void tabulate();
  void add_raft_and_piles(const Vector& forces, const Matrix& on_intervals, Vector& settlements,
                          Matrix& at_intervals) const;
  Matrix from_others(const Vector& forces, const Matrix& on_intervals, Vector& settlements) const;

  const MeshedSupport* support_;
  Profile profile_;
  std::vector<LayerState> states_;
  bool softens_;
  LayeredGeometry geometry_;
  std::vector<DepthInterval> intervals_;  ///< The layout's, then the top of each stratum if the ground softens.
  Vector moduli_;
  StrainIteration iteration_;
  Vector weighted_quarters_;  ///< The strain weights.
  Matrix weighted_piles_;     ///< Table weights from each pile (rows) to them.

  // For the present moduli.
  Matrix tables_;
  Convolution::Spectrum kernel_;
  double local_ = 0;
  Matrix to_surface_, from_surface_;  ///< Table nodes × depth intervals, and its transpose.
  Matrix between_;           ///< Intervals × (depth intervals for each table node that lies between piles).
  std::vector<Matrix> own_;  ///< Intervals × depth intervals, for each kind of pile.
  std::vector<size_t> kind_of_;
};

}  // namespace kiso
