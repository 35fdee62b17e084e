#pragma once

#include <array>
#include <complex>

namespace kiso {

/// Roots of ax³ + bx² + cx + d with a ≠ 0, by Cardano: real ones ascending, then any pair re + im, re − im.
std::array<std::complex<double>, 3> cubic_roots(double a, double b, double c, double d);

}  // namespace kiso
