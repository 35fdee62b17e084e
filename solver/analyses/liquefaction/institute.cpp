// The Architectural Institute of Japan's method of 2019.

#include <algorithm>
#include <cmath>

#include "analyses/liquefaction/triggering.hpp"
#include "ground/profile.hpp"

namespace kiso {
namespace {

constexpr double reference_stress = 100;
/// The chart of ΔN ends at these fines.
constexpr double most_counted_fines = 50;

/// ΔN, for fines in per cent.
double blows_for_fines(double fines) {
  if (fines < 20) return fines < 5 ? 0 : fines < 10 ? 1.2 * fines - 6 : 0.2 * fines + 4;
  return 0.1 * std::min(fines, most_counted_fines) + 6;
}

}  // namespace

LiquefactionLevel by_institute(LiquefactionLevel level, const Earthquake& earthquake) {
  level.method = LiquefactionMethod::aij;
  const double blows = level.n_value * (level.energy_ratio / japanese_energy);
  level.corrected_n = blows * std::sqrt(reference_stress / level.effective_stress) + blows_for_fines(level.fines);
  const double root = std::sqrt(level.corrected_n);
  level.resistance = 0.45 * 0.57 * (0.16 * root + std::pow(0.2 * root, 14));
  level.load = 0.1 * (earthquake.magnitude - 1) * earthquake.acceleration / standard_gravity * level.total_stress /
               level.effective_stress * (1 - 0.015 * level.depth);
  return level;
}

}  // namespace kiso
