#pragma once

// Liquefaction of sand under water, by the Architectural Institute of Japan's method of 2019.

#include "kiso/ground.hpp"

namespace kiso {

/// A standard penetration test.
struct BlowCount {
  double depth = 0;
  double n_value = 0;
  std::optional<double> fines;  ///< In per cent. By default the layer's, or else 0.
  /// How far above and below it may stand for the ground. By default that is as far as its layer goes.
  std::optional<double> reach;
};

/// The reach of a test in a model file, and the most that the limit states allow it.
inline constexpr double test_reach = 1;

/// In per cent. Ground with more is judged only if it has little plasticity, or little clay.
inline constexpr double most_fines_of_sand = 35;

/// The defaults are those for housing land in Japan.
struct Earthquake {
  double magnitude = 7.5;
  double acceleration = 2;  ///< The peak at the ground surface, in m/s².
};

struct LiquefactionLevel {
  double depth = 0;
  double top = 0, bottom = 0;  ///< The ground that it stands for.
  size_t layer = 0;
  double total_stress = 0, effective_stress = 0;
  double n_value = 0, fines = 0, corrected_n = 0;
  bool fines_known = false;
  double load = 0, resistance = 0;  ///< Ratios of cyclic shear stress to effective stress.
  double strain = 0;                ///< γcy, if it liquefies. It compresses by as much afterwards.

  double safety_factor() const { return resistance / load; }
};

struct Liquefaction {
  std::vector<LiquefactionLevel> levels;  ///< Only where the ground is susceptible.
  double index = 0;                       ///< PL.
  double settlement = 0;                  ///< Dcy: the sum of the strains times their thicknesses.
};

/// A test stands for the ground halfway to the next, within its reach. The rest of a layer is judged about every
/// metre, by its own N. Throws MissingData, naming a layer without data.
Liquefaction solve_liquefaction(const Ground& ground, std::vector<BlowCount> tests,
                                const Earthquake& earthquake = {});

}  // namespace kiso
