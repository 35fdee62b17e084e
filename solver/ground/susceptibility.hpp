#pragma once

// Which ground is judged for liquefaction, by the rule of the Architectural Institute of Japan.

#include <algorithm>
#include <cmath>

#include "kiso/liquefaction.hpp"

namespace kiso {

inline constexpr double deepest_liquefaction = 20;
/// Ground that is no sand is judged only if it has so little plasticity, or so little clay. Both are in per cent.
inline constexpr double most_plasticity = 15, most_clay_fraction = 10;

inline bool is_susceptible(const Layer& layer, std::optional<double> fines) {
  if (fines ? *fines <= most_fines_of_sand : layer.soil != Soil::clay) return true;
  return layer.plasticity_index.value_or(HUGE_VAL) <= most_plasticity ||
         layer.clay_fraction.value_or(HUGE_VAL) <= most_clay_fraction;
}

/// Whether it may be silty enough to need a plasticity index, and has none.
inline bool lacks_plasticity(const Layer& layer) {
  const bool is_plastic = layer.soil ? layer.soil == Soil::clay && !layer.silt : layer.qu.has_value();
  return !is_plastic && !layer.plasticity_index && !layer.clay_fraction;
}

/// Infinite without water.
inline double water_table(const Ground& ground) {
  if (ground.water_depth || ground.pore_pressures.empty()) return ground.water_depth.value_or(HUGE_VAL);
  const Point first = ground.pore_pressures[0];
  return std::max(first.x - first.y / ground.water_unit_weight, 0.0);
}

}  // namespace kiso
