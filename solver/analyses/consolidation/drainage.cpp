#include "analyses/consolidation/drainage.hpp"

#include <algorithm>
#include <complex>
#include <numbers>

namespace kiso {
namespace {

using Complex = std::complex<double>;

/// Talbot's contour gains about 0.6 digits for each point.
constexpr int contour_points = 12;

// In the Laplace transform each slice has an exact solution, u = u₀/s + A cosh λz + B sinh λz with λ² = s / cv. The
// flow through its faces is then linear in the pressures there, which gives a tridiagonal system.
Complex transformed_compression(const ClayBody& body, Complex s) {
  const size_t count = body.slices.size();
  std::vector<Complex> diagonal(count + 1), coupling(count), pressure(count + 1), storage(count);
  const Complex root = std::sqrt(s), over_root = 1.0 / root, over_s = 1.0 / s;
  for (size_t i = 0; i < count; ++i) {
    const auto& [thickness, mv, cv, initial] = body.slices[i];
    const Complex half = std::tanh(root * (thickness / (2 * std::sqrt(cv)))), flow = mv * std::sqrt(cv) * root;
    storage[i] = mv * std::sqrt(cv) * half * over_root;
    coupling[i] = flow * (1.0 - half * half) / (2.0 * half);
    for (const size_t face : {i, i + 1}) {
      diagonal[face] += coupling[i] + flow * half;
      pressure[face] += storage[i] * initial;
    }
  }
  const size_t first = body.top_drains ? 1 : 0, end = body.bottom_drains ? count : count + 1;
  if (body.top_drains) pressure.front() = 0;
  if (body.bottom_drains) pressure.back() = 0;
  for (size_t i = first; i < end; ++i) {
    if (i > first) {
      diagonal[i] -= coupling[i - 1] * coupling[i - 1] * diagonal[i - 1];
      pressure[i] += coupling[i - 1] * pressure[i - 1] * diagonal[i - 1];
    }
    diagonal[i] = 1.0 / diagonal[i];
  }
  for (size_t i = end; i-- > first;)
    pressure[i] = (pressure[i] + (i < count ? coupling[i] * pressure[i + 1] : 0)) * diagonal[i];

  Complex compression = 0;
  for (size_t i = 0; i < count; ++i)
    compression += storage[i] * (2 * body.slices[i].pressure * over_s - pressure[i] - pressure[i + 1]);
  return compression;
}

}  // namespace

// Abate and Valkó's fixed Talbot inversion.
double compression_at(const ClayBody& body, double time) {
  /// Beyond this time factor nothing is left, and the transform would only lose digits.
  constexpr double finished = 50;
  double whole = 0, storage = 0, resistance = 0;
  for (const auto& [thickness, mv, cv, initial] : body.slices) {
    whole += mv * initial * thickness;
    storage += mv * thickness;
    resistance += thickness / (mv * cv);
  }
  if (time <= 0) return 0;
  if (time > finished * storage * resistance) return whole;
  const double radius = 2.0 * contour_points / (5 * time);
  double sum = std::exp(radius * time) * transformed_compression(body, radius).real() / 2;
  for (int k = 1; k < contour_points; ++k) {
    const double angle = k * std::numbers::pi / contour_points, cotangent = 1 / std::tan(angle);
    const Complex s = radius * angle * Complex(cotangent, 1), slope(1, angle + (angle * cotangent - 1) * cotangent);
    sum += (std::exp(time * s) * transformed_compression(body, s) * slope).real();
  }
  return std::clamp(radius / contour_points * sum, 0.0, whole);
}

}  // namespace kiso
