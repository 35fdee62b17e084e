#pragma once

// The one law by which a pile's shaft and tip slip through the ground around them. That ground's own elasticity is
// not in it. docs/methods/load-transfer.md has the equations.

namespace kiso {

/// Slip against the force that is added to `carried`. It is not recovered: between the two extremes that the force
/// has had, nothing slips.
struct SlipCurve {
  double limit = 0;
  double slip_at_limit = 0;  ///< With 0 nothing ever slips.
  double carried = 0, least = 0, most = 0;

  bool slips() const { return slip_at_limit > 0; }
  double slip(double force) const;
  /// The slope of `slip`.
  double compliance(double force) const;
  /// The force under which the slip and a spring of compliance `elastic` together give `movement`.
  double force_for(double movement, double elastic) const;
  /// The curve for what follows, once `force` has been added.
  SlipCurve after(double force) const;
};

}  // namespace kiso
