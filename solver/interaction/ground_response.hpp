#pragma once

// What a foundation needs to know of its ground. The methods provide it.

#include "interaction/foundation.hpp"

namespace kiso {

struct Balance;

/// Of the linear solves of a balance against a ground.
struct SolveTolerances {
  double first = 1e-4;  ///< It need only tell which springs lift or slip, unless `soften` costs more than a solve.
  double least = 0;     ///< Nothing is gained below it.
};

/// What the ground does under the forces of all the foundation's interface springs.
class GroundResponse {
 public:
  virtual ~GroundResponse() = default;
  /// Its settlement at each interface spring is settle(forces) + offset() once `soften` has returned 0. The first
  /// is linear.
  virtual Vector settle(const Vector& forces) const = 0;
  virtual Vector offset() const { return {}; }
  /// The same at the present moduli, for any forces.
  virtual Vector settle_exactly(const Vector& forces) const { return settle(forces); }
  /// The settlement of a support's whole patch under unit pressure on itself.
  virtual double local_flexibility(size_t support) const = 0;
  /// The settlement at a pile's pieces under unit forces on them.
  virtual Matrix pile_flexibility(size_t support, size_t pile) const = 0;
  /// Brings the moduli and the offset nearer to what the forces call for. Returns the relative change, and 0 once
  /// they agree.
  virtual double soften(const Vector& forces) = 0;
  virtual SolveTolerances tolerances() const { return {}; }
  /// Readies it for other forces or piles, from its present moduli, which then need agree only to this share.
  virtual void start_again(double /*tolerance*/) {}
  /// Readies it for further situations, after the balance under the permanent loads. False if it suits only the
  /// loads that it was made for.
  virtual bool take_other_loads(const Vector& /*forces*/) { return false; }
  virtual std::vector<LayerState> layers(size_t support) const = 0;
  /// Empty unless it is of finite elements.
  virtual FemSummary summary(const Balance& /*found*/) const { return {}; }
};

/// What a design needs besides, of a ground whose response is tabulated for all the layouts' depth intervals.
class DepthInfluence {
 public:
  virtual ~DepthInfluence() = default;
  /// GroundResponse::settle with its matrix transposed.
  virtual Vector settle_transposed(const Vector& forces) const = 0;
  /// For each support, intervals × piles: the settlement at every depth interval of each pile, from all forces but
  /// that pile's own.
  virtual std::vector<Matrix> settle_intervals(const Vector& forces, bool transposed) const = 0;
  /// Intervals × depth intervals: that from its own.
  virtual Matrix own_flexibility(size_t support, size_t pile) const = 0;
};

}  // namespace kiso
