#pragma once

// What a layer is taken to have where only its class, its N or its cone values are known.

#include <optional>

#include "kiso/ground.hpp"

namespace kiso {

double usual_poisson(Soil soil);
double usual_unit_weight(Soil soil);
/// The Japan Road Association's 80 N^⅓ in sand and gravel and 100 N^⅓ in clay, and 100 m/s where N is below 1.
double vs_from_n(Soil soil, double n_value);
/// Terzaghi and Peck's 12.5 N, for clay.
double qu_from_n(double n_value);

/// Osaki's √(20 N) + 15 degrees, and at most 40, for sand and gravel.
double friction_angle_from_n(double n_value);

double poisson_from_velocities(double vs, double vp);

struct Cone {
  double resistance = 0;           ///< qc, taken as corrected for the water's pressure.
  std::optional<double> friction;  ///< fs
};

/// Robertson and Cabal, Guide to Cone Penetration Testing, recalled. docs/methods/load-transfer.md has the
/// formulas.
struct ConeEstimate {
  Soil soil = Soil::sand;
  double n_value = 0, qu = 0, vs = 0;
};

double unit_weight_from(const Cone& cone);
/// The stresses are vertical, at the layer's middle. A cone without its friction needs the `soil`.
ConeEstimate estimate_from(const Cone& cone, std::optional<Soil> soil, double total_stress,
                           double effective_stress);

}  // namespace kiso
