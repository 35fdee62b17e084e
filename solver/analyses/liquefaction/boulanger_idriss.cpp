// Boulanger and Idriss, CPT and SPT based liquefaction triggering procedures (2014).

#include <algorithm>
#include <cmath>

#include "analyses/liquefaction/triggering.hpp"
#include "ground/profile.hpp"

namespace kiso {
namespace {

constexpr double atmosphere = 101;
constexpr double most_overburden_factor = 1.7, most_magnitude_factor = 2.2, most_stress_factor = 1.1,
                 most_stress_slope = 0.3;
/// The curves end at this (N1)60cs and this qc1Ncs, where sand is too dense to liquefy.
constexpr double densest_blows = 37.5, densest_cone = 211;
/// The exponent of the cone's overburden factor holds between these.
constexpr double loosest_for_exponent = 21, densest_for_exponent = 254;
/// The overburden factor and the corrected resistance depend on each other, and so many passes settle both.
constexpr int passes = 30;
/// The rods stand out of the hole by about this.
constexpr double rods_above_ground = 1.5;

/// Short rods pass less of the hammer's energy on.
double rod_factor(double depth) {
  const double length = depth + rods_above_ground;
  return length < 3 ? 0.75 : length < 4 ? 0.8 : length < 6 ? 0.85 : length < 10 ? 0.95 : 1;
}

/// CN
double overburden_factor(const LiquefactionLevel& level, double exponent) {
  return std::min(std::pow(atmosphere / level.effective_stress, exponent), most_overburden_factor);
}

/// Δ(N1)60, for fines in per cent.
double gain_in_blows(double fines) {
  return std::exp(1.63 + 9.7 / (fines + 0.01) - std::pow(15.7 / (fines + 0.01), 2));
}

/// Δqc1N
double gain_in_cone(double normalised, double fines) {
  return (11.9 + normalised / 14.6) * std::exp(1.63 - 9.7 / (fines + 2) - std::pow(15.7 / (fines + 2), 2));
}

/// What the sand's density decides.
struct Resistance {
  double ratio = 0;               ///< CRR, at magnitude 7.5 and one atmosphere.
  double most_for_magnitude = 0;  ///< MSFmax
  double stress_slope = 0;        ///< Cσ
};

LiquefactionLevel judged(LiquefactionLevel level, const Earthquake& earthquake, const Resistance& sand) {
  const double z = level.depth, magnitude = earthquake.magnitude;
  level.method = LiquefactionMethod::boulanger_idriss;
  level.depth_factor = std::exp(-1.012 - 1.126 * std::sin(z / 11.73 + 5.133) +
                                magnitude * (0.106 + 0.118 * std::sin(z / 11.28 + 5.142)));
  level.load = 0.65 * earthquake.acceleration / standard_gravity * level.total_stress / level.effective_stress *
               level.depth_factor;
  level.magnitude_factor = 1 + (std::min(sand.most_for_magnitude, most_magnitude_factor) - 1) *
                                   (8.64 * std::exp(-magnitude / 4) - 1.325);
  level.stress_factor =
      std::min(1 - std::min(sand.stress_slope, most_stress_slope) * std::log(level.effective_stress / atmosphere),
               most_stress_factor);
  level.resistance = sand.ratio * level.magnitude_factor * level.stress_factor;
  return level;
}

}  // namespace

LiquefactionLevel by_boulanger_idriss(LiquefactionLevel level, const Earthquake& earthquake) {
  const double n60 = level.n_value * level.energy_ratio / standard_energy * rod_factor(level.depth);
  const double for_fines = gain_in_blows(level.fines);
  double n = std::min(n60, densest_blows);
  for (int pass = 0; pass < passes; ++pass)
    n = std::min(overburden_factor(level, 0.784 - 0.0768 * std::sqrt(n)) * n60 + for_fines, densest_blows);
  level.corrected_n = n;
  return judged(
      level, earthquake,
      {.ratio = std::exp(n / 14.1 + std::pow(n / 126, 2) - std::pow(n / 23.6, 3) + std::pow(n / 25.4, 4) - 2.8),
       .most_for_magnitude = 1.09 + std::pow(n / 31.5, 2),
       .stress_slope = 1 / (18.9 - 2.55 * std::sqrt(n))});
}

LiquefactionLevel by_boulanger_idriss(LiquefactionLevel level, const Earthquake& earthquake, const Cone& cone) {
  double q = cone.resistance / atmosphere;
  for (int pass = 0; pass < passes; ++pass) {
    const double exponent =
        1.338 - 0.249 * std::pow(std::clamp(q, loosest_for_exponent, densest_for_exponent), 0.264);
    const double normalised = overburden_factor(level, exponent) * cone.resistance / atmosphere;
    q = normalised + gain_in_cone(normalised, level.fines);
  }
  level.corrected_cone = q;
  q = std::min(q, densest_cone);
  return judged(
      level, earthquake,
      {.ratio = std::exp(q / 113 + std::pow(q / 1000, 2) - std::pow(q / 140, 3) + std::pow(q / 137, 4) - 2.8),
       .most_for_magnitude = 1.09 + std::pow(q / 180, 3),
       .stress_slope = 1 / (37.3 - 8.27 * std::pow(q, 0.264))});
}

}  // namespace kiso
