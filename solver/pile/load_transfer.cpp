#include "pile/load_transfer.hpp"

#include <algorithm>
#include <cmath>

namespace kiso {
namespace {

/// On first loading the slip grows as the cube of the share of the limit that is mobilised.
double first_slip(const SlipCurve& curve, double force) {
  const double share = force / curve.limit;
  return curve.slip_at_limit * share * share * share;
}

}  // namespace

double SlipCurve::slip(double force) const {
  if (!slips()) return 0;
  const double total = carried + force;
  return first_slip(*this, total) - first_slip(*this, std::clamp(total, least, most));
}

double SlipCurve::compliance(double force) const {
  const double total = carried + force;
  if (!slips() || (total > least && total < most)) return 0;
  return 3 * slip_at_limit * total * total / (limit * limit * limit);
}

double SlipCurve::force_for(double movement, double elastic) const {
  const double unslipped = carried + movement / elastic, extreme = std::clamp(unslipped, least, most);
  if (!slips() || unslipped == extreme) return movement / elastic;
  // The mobilised share m solves m³ + p m = q, which has one real root.
  const double p = elastic * limit / slip_at_limit;
  const double q = (elastic * unslipped + first_slip(*this, extreme)) / slip_at_limit;
  const double u = std::cbrt(std::abs(q) / 2 + std::sqrt(q * q / 4 + p * p * p / 27)), v = p / (3 * u);
  return limit * q / (u * u + u * v + v * v) - carried;
}

SlipCurve SlipCurve::after(double force) const {
  const double total = carried + force;
  return {limit, slip_at_limit, total, std::min(least, total), std::max(most, total)};
}

}  // namespace kiso
