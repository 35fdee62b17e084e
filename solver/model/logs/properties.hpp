#pragma once

// What a log may have measured, beside N.

#include <array>
#include <cstddef>

#include "io/units.hpp"

namespace kiso {

enum class Property {
  vs,
  unit_weight,
  qu,
  vp,
  qc,
  fs,
  fines,
  friction_angle,
  cohesion,
  void_ratio,
  compression_index,
  yield_stress,
  mv,
  cv
};

struct PropertySpec {
  std::string_view name;  ///< A layer's key.
  Unit unit;
  double least = 0, most = 0;  ///< Beyond these a value is a sentinel, or is in another unit.
};

/// In the order of Property. A cone's zero drifts, so it may read a little below nothing.
inline constexpr std::array<PropertySpec, 14> logged_properties{{{"vs", units::velocity, 20, 5000},
                                                                 {"unit_weight", units::unit_weight, 8, 35},
                                                                 {"qu", units::pressure, 1, 5e5},
                                                                 {"vp", units::velocity, 50, 8000},
                                                                 {"qc", units::pressure, -500, 1.5e5},
                                                                 {"fs", units::pressure, -50, 5000},
                                                                 {"fines", units::percent, 0, 100},
                                                                 {"friction_angle", units::angle, 5, 60},
                                                                 {"cohesion", units::pressure, 0, 900},
                                                                 {"void_ratio", units::none, 0.1, 30},
                                                                 {"compression_index", units::none, 0.005, 20},
                                                                 {"yield_stress", units::pressure, 1, 9000},
                                                                 {"mv", {"1/kPa"}, 1e-6, 0.1},
                                                                 {"cv", {"m2/d"}, 1e-6, 100}}};

inline const PropertySpec& spec_of(Property property) { return logged_properties[static_cast<size_t>(property)]; }

inline bool is_cone(Property property) { return property == Property::qc || property == Property::fs; }

}  // namespace kiso
