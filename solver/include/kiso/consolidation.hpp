#pragma once

// One-dimensional consolidation of clay under elastic stresses. docs/methods/consolidation.md has the equations.

#include "kiso/ground.hpp"

namespace kiso {

/// What changes the effective stress besides the loads and the excavation.
struct SiteChange {
  double fill = 0;                    ///< A pressure over the whole site.
  std::optional<double> water_depth;  ///< The water table in the end.
  std::vector<Point> pore_pressures;  ///< The pore pressure in the end, as Ground::pore_pressures.
  /// True if the water's pressure on the base has been taken off the loads. Otherwise they are weights.
  bool loads_are_net = false;
  double design_life = 50 * 365.25;  ///< In days. Clay with a secondary_index, and organic soil, creep for so long.
};

/// The ground with its water as the change leaves it.
Ground in_the_end(Ground ground, const SiteChange& change);

struct ConsolidationOptions {
  SiteChange change;
  std::vector<double> times;  ///< In days after everything has changed at once. They need each clay's cv.
  bool drained_base = false;  ///< Whether water leaves through the bottom of the last layer.
};

/// A thin slice of clay, with the stresses at its middle.
struct ClaySlice {
  double top = 0, bottom = 0;  ///< Below the ground surface.
  size_t layer = 0;
  double stress_before =
      0;  ///< Effective. This and the yield stress are zero where mv needs no weights and has none.
  double yield_stress = 0;
  double stress_increase = 0;
  double compression = 0;
  bool voids_closed = false;  ///< Its law would compress it by more than its voids, which is all that it gives.
  double secondary = 0;       ///< What creep adds to its compression.
};

struct Consolidation {
  std::vector<double> at_points;  ///< The final settlement, without the elastic part.
  std::vector<ClaySlice> slices;  ///< Under the first point.
  std::vector<double> history;    ///< The first point's settlement at each time.
  std::vector<double> secondary;  ///< What creep adds at each point, by the end of the design life.
};

/// The layers need no moduli. By default each group of touching loads at the foundation level is dug out on its
/// own.
Consolidation solve_consolidation(const Ground& ground, const Loads& loads, const std::vector<Probe>& points,
                                  const ConsolidationOptions& options = {});

}  // namespace kiso
