#include "numerics/convolution.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <tuple>
#include <unsupported/Eigen/FFT>

namespace kiso {
namespace {

/// Room for every offset without wrapping: a multiple of 4 with small factors only, as Eigen's FFT is fastest at.
size_t padded(size_t count) {
  for (size_t size = (2 * count + 2) / 4 * 4;; size += 4) {
    size_t rest = size;
    for (const size_t factor : {2, 3, 5}) {
      while (rest % factor == 0) rest /= factor;
    }
    if (rest == 1) return size;
  }
}

/// Up to this many points along an axis, a transform is faster as a product of matrices than by the FFT.
constexpr size_t most_points_by_products = 160;

std::pair<Matrix, Matrix> hartley(size_t waves, size_t points) {
  Vector turn;
  for (size_t k = 0; k < waves; ++k) {
    const double angle = 2 * std::numbers::pi * k / waves;
    turn.push_back(std::cos(angle) + std::sin(angle));
  }
  Matrix forward(waves, points), backward(points, waves);
  for (size_t i = 0; i < points; ++i) {
    for (size_t k = 0; k < waves; ++k) forward(k, i) = backward(i, k) = turn[k * i % waves];
  }
  return {forward, backward};
}

/// Each thread has its own, since it keeps work space.
Eigen::FFT<double>& fft() {
  using Fft = Eigen::FFT<double>;
  thread_local Fft own{{}, Fft::Flag(Fft::HalfSpectrum | Fft::Unscaled)};
  return own;
}

}  // namespace

struct Convolution::Plan {
  /// Hartley's transforms along x and y, as wavenumbers × points, and their transposes. Empty on a large grid.
  Matrix along_x, along_y, back_x, back_y;
};

Convolution::Convolution(size_t nx, size_t ny)
    : nx_(nx), ny_(ny), px_(padded(nx)), py_(padded(ny)), plan_(std::make_unique<Plan>()) {
  if (std::max(nx, ny) > most_points_by_products) return;
  std::tie(plan_->along_x, plan_->back_x) = hartley(px_, nx);
  std::tie(plan_->along_y, plan_->back_y) = hartley(py_, ny);
}
Convolution::~Convolution() = default;

// A spectrum holds px/2 + 1 lines of py values.
Convolution::Spectrum Convolution::forward(const Vector& values, size_t nx, size_t ny) const {
  const size_t half = px_ / 2 + 1;
  Spectrum spectrum(half * py_), line(std::max(half, py_));
  Vector row(px_);
  for (size_t j = 0; j < ny; ++j) {
    std::copy_n(&values[j * nx], nx, row.begin());
    fft().fwd(line.data(), row.data(), px_);
    for (size_t i = 0; i < half; ++i) spectrum[i * py_ + j] = line[i];
  }
  for (size_t i = 0; i < half; ++i) {
    std::copy_n(&spectrum[i * py_], py_, line.begin());
    fft().fwd(&spectrum[i * py_], line.data(), py_);
  }
  return spectrum;
}

Vector Convolution::backward(Spectrum spectrum, size_t nx, size_t ny) const {
  const size_t half = px_ / 2 + 1;
  Spectrum line(std::max(half, py_));
  for (size_t i = 0; i < half; ++i) {
    std::copy_n(&spectrum[i * py_], py_, line.begin());
    fft().inv(&spectrum[i * py_], line.data(), py_);
  }
  Vector values(nx * ny), row(px_);
  const double scale = 1.0 / (px_ * py_);
  for (size_t j = 0; j < ny; ++j) {
    for (size_t i = 0; i < half; ++i) line[i] = spectrum[i * py_ + j];
    fft().inv(row.data(), line.data(), px_);
    for (size_t i = 0; i < nx; ++i) values[j * nx + i] = scale * row[i];
  }
  return values;
}

Convolution::Spectrum Convolution::kernel(const Vector& at_offsets) const {
  Vector wrapped(px_ * py_);
  for (size_t j = 0; j < ny_; ++j) {
    for (size_t i = 0; i < nx_; ++i) {
      for (const size_t row : {j, (py_ - j) % py_})
        wrapped[row * px_ + i] = wrapped[row * px_ + (px_ - i) % px_] = at_offsets[j * nx_ + i];
    }
  }
  return forward(wrapped, px_, py_);
}

// The kernel is even along both axes, so Hartley's real transform makes it diagonal as Fourier's does.
Vector Convolution::apply_by_products(const Spectrum& kernel, const Vector& sources) const {
  Vector half(px_ * ny_), waves(px_ * py_), values(nx_ * ny_);
  multiply(plan_->along_x.column(0), sources.data(), half.data(), px_, nx_, ny_);
  multiply(half.data(), plan_->back_y.column(0), waves.data(), px_, ny_, py_);
  const double scale = 1.0 / (px_ * py_);
  for (size_t j = 0; j < py_; ++j) {
    for (size_t i = 0; i < px_; ++i) waves[j * px_ + i] *= scale * kernel[std::min(i, px_ - i) * py_ + j].real();
  }
  multiply(waves.data(), plan_->along_y.column(0), half.data(), px_, py_, ny_);
  multiply(plan_->back_x.column(0), half.data(), values.data(), nx_, px_, ny_);
  return values;
}

Vector Convolution::apply(const Spectrum& kernel, const Vector& sources) const {
  if (plan_->along_x.rows() > 0) return apply_by_products(kernel, sources);
  Spectrum spectrum = forward(sources, nx_, ny_);
  for (size_t i = 0; i < spectrum.size(); ++i) spectrum[i] *= kernel[i].real();
  return backward(std::move(spectrum), nx_, ny_);
}

Vector Convolution::correlate(const Vector& a, const Vector& b) const {
  Spectrum spectrum = forward(a, nx_, ny_);
  const Spectrum other = forward(b, nx_, ny_);
  for (size_t i = 0; i < spectrum.size(); ++i) spectrum[i] *= std::conj(other[i]);
  const Vector wrapped = backward(std::move(spectrum), px_, py_);
  Vector folded(nx_ * ny_);
  for (size_t j = 0; j < py_; ++j) {
    for (size_t i = 0; i < px_; ++i) {
      const size_t x = std::min(i, px_ - i), y = std::min(j, py_ - j);
      if (x < nx_ && y < ny_) folded[y * nx_ + x] += wrapped[j * px_ + i];
    }
  }
  return folded;
}

}  // namespace kiso
