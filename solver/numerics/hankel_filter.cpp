// A function that is smooth in ln x is the sum of its samples times a band-limited pulse, so each weight is the
// transform of one pulse. That follows from the Mellin transform ∫ x^iω J0(x) dx = 2^iω Γ((1+iω)/2) / Γ((1−iω)/2).

#include "numerics/hankel_filter.hpp"

#include <array>
#include <cmath>
#include <complex>
#include <numbers>

namespace kiso {
namespace {

using std::numbers::pi;

/// Below this J0 is 1 to rounding; above `highest` the pulse's transform has died away.
constexpr int lowest = -80, highest = 64;

/// The argument of Γ(z), by Stirling's series after moving z to the right.
double gamma_phase(std::complex<double> z) {
  double phase = 0;
  for (; std::abs(z) < 16; z += 1) phase -= std::arg(z);
  const std::complex<double> w = 1.0 / (z * z);
  return phase +
         ((z - 0.5) * std::log(z) - z + (1.0 / 12 - w * (1.0 / 360 - w * (1.0 / 1260 - w / 1680.0))) / z).imag();
}

std::array<double, highest - lowest + 1> make_weights() {
  constexpr double step = 0.125, nyquist = pi / hankel_step, taper = 3;
  std::array<double, highest - lowest + 1> weights{};
  for (int i = 0; i * step < nyquist + 6 * taper; ++i) {
    const double omega = i * step;
    const double size = hankel_step * step / pi * std::erfc((omega - nyquist) / taper) / (i == 0 ? 4 : 2);
    std::complex<double> term =
        std::polar(size, omega * (std::numbers::ln2 - lowest * hankel_step) + 2 * gamma_phase({0.5, omega / 2}));
    const std::complex<double> turn = std::polar(1.0, -omega * hankel_step);
    for (double& weight : weights) {
      weight += term.real();
      term *= turn;
    }
  }
  return weights;
}

}  // namespace

double hankel_weight(int j) {
  static const auto weights = make_weights();
  if (j < lowest) return hankel_step * std::exp(j * hankel_step);
  return j > highest ? 0 : weights[j - lowest];
}

}  // namespace kiso
