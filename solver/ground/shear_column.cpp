#include "ground/shear_column.hpp"

#include <numbers>

#include "ground/strain_law.hpp"
#include "numerics/marks.hpp"
#include "numerics/require.hpp"

namespace kiso {

double cerruti_corner(double a, double b, double depth, double poisson) {
  if (std::isinf(depth)) return 0;
  const double z = depth, radius = std::sqrt(a * a + b * b + z * z);
  const double along_edge = a * std::asinh(b / std::hypot(a, z));
  const double potential = along_edge + b * std::asinh(a / std::hypot(b, z)) - z * std::atan2(a * b, z * radius);
  const double dilation = along_edge + z * (std::atan2(z * b, a * radius) - std::atan2(b, a));
  return (2 * potential - along_edge + (1 - 2 * poisson) * dilation) / (4 * std::numbers::pi);
}

ShearColumn::ShearColumn(const Ground& ground, const Profile& profile, const Vector& cuts, double along,
                         double across) {
  for (const Stratum& stratum : profile) {
    Vector levels{stratum.top, stratum.bottom};
    add_marks(levels, cuts, 1e-6);
    const auto movement = [&](double depth) {
      const double centre = 4 * cerruti_corner(along / 2, across / 2, depth, stratum.poisson),
                   edge = 2 * cerruti_corner(along, across / 2, depth, stratum.poisson);
      return (centre + edge) / (2 * along * across) * (2 + 2 * stratum.poisson) / stratum.modulus;
    };
    const double strain =
        ground.stiffness == Stiffness::linear ? HUGE_VAL : reference_strain(ground, stratum.layer);
    for (size_t i = 1; i < levels.size(); ++i) {
      depths_.push_back(levels[i - 1]);
      moduli_.push_back(stratum.modulus);
      flexibilities_.push_back(movement(levels[i - 1]) - movement(levels[i]));
      half_movements_.push_back(strain * (levels[i] - levels[i - 1]));
    }
  }
  if (std::isfinite(profile.back().bottom)) {
    // The rigid base, as a level that a pile's tip may stand on.
    depths_.push_back(profile.back().bottom);
    moduli_.push_back(moduli_.back());
    flexibilities_.push_back(0);
    half_movements_.push_back(HUGE_VAL);
  }
  ratios_.assign(depths_.size(), 1);
}

size_t ShearColumn::level_at(double depth) const {
  return std::upper_bound(depths_.begin(), depths_.end(), depth + 2e-6) - depths_.begin() - 1;
}

Vector ShearColumn::displace(const Vector& forces) const {
  Vector displacements(forces.size());
  double shear = 0;
  for (size_t i = 0; i < forces.size(); ++i) {
    shear += forces[i];
    displacements[i] = shear * flexibilities_[i] / ratios_[i];
  }
  for (size_t i = forces.size() - 1; i-- > 0;) displacements[i] += displacements[i + 1];
  return displacements;
}

double ShearColumn::soften(const Vector& forces) {
  double shear = 0, change = 0;
  for (size_t i = 0; i < forces.size(); ++i) {
    shear += forces[i];
    const double ratio = 1 / (1 + std::abs(shear * flexibilities_[i]) / ratios_[i] / half_movements_[i]);
    change = std::max(change, std::abs(ratio / ratios_[i] - 1));
    ratios_[i] = ratio;
  }
  return change;
}

}  // namespace kiso
