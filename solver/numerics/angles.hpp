#pragma once

#include <cmath>
#include <numbers>

namespace kiso {

constexpr double radians(double degrees) { return degrees * std::numbers::pi / 180; }

/// Rankine's Kp = tan²(45° + φ/2), for φ in radians.
inline double passive_coefficient(double angle) { return (1 + std::sin(angle)) / (1 - std::sin(angle)); }

}  // namespace kiso
