#include "numerics/cubic.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace kiso {

std::array<std::complex<double>, 3> cubic_roots(double a, double b, double c, double d) {
  // With x = t − shift the equation is t³ + 3pt + 2q = 0.
  const double shift = b / (3 * a);
  const double p = c / (3 * a) - shift * shift;
  const double q = shift * shift * shift + (d - shift * c) / (2 * a);
  const double discriminant = q * q + p * p * p;
  if (discriminant > 0) {
    const double u = -std::cbrt(q + std::copysign(std::sqrt(discriminant), q));
    const double v = -p / u;
    const std::complex<double> pair(-(u + v) / 2 - shift, std::abs(u - v) * std::numbers::sqrt3 / 2);
    return {u + v - shift, pair, std::conj(pair)};
  }
  const double radius = std::sqrt(-p);
  const double angle = radius > 0 ? std::acos(std::clamp(q / (p * radius), -1.0, 1.0)) / 3 : 0;
  const double along = radius * std::cos(angle), across = radius * std::numbers::sqrt3 * std::sin(angle);
  return {-along - across - shift, -along + across - shift, 2 * along - shift};
}

}  // namespace kiso
