#include "numerics/convolution.hpp"

#include <algorithm>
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

}  // namespace

struct Convolution::Plan {
  Eigen::FFT<double> fft{{},
                         Eigen::FFT<double>::Flag(Eigen::FFT<double>::HalfSpectrum | Eigen::FFT<double>::Unscaled)};
};

Convolution::Convolution(size_t nx, size_t ny)
    : nx_(nx), ny_(ny), px_(padded(nx)), py_(padded(ny)), plan_(std::make_unique<Plan>()) {}
Convolution::~Convolution() = default;

// A spectrum holds px/2 + 1 lines of py values.
Convolution::Spectrum Convolution::forward(const Vector& values, size_t nx, size_t ny) const {
  const size_t half = px_ / 2 + 1;
  Spectrum spectrum(half * py_), line(std::max(half, py_));
  Vector row(px_);
  for (size_t j = 0; j < ny; ++j) {
    std::copy_n(&values[j * nx], nx, row.begin());
    plan_->fft.fwd(line.data(), row.data(), px_);
    for (size_t i = 0; i < half; ++i) spectrum[i * py_ + j] = line[i];
  }
  for (size_t i = 0; i < half; ++i) {
    std::copy_n(&spectrum[i * py_], py_, line.begin());
    plan_->fft.fwd(&spectrum[i * py_], line.data(), py_);
  }
  return spectrum;
}

Vector Convolution::backward(Spectrum spectrum, size_t nx, size_t ny) const {
  const size_t half = px_ / 2 + 1;
  Spectrum line(std::max(half, py_));
  for (size_t i = 0; i < half; ++i) {
    std::copy_n(&spectrum[i * py_], py_, line.begin());
    plan_->fft.inv(&spectrum[i * py_], line.data(), py_);
  }
  Vector values(nx * ny), row(px_);
  const double scale = 1.0 / (px_ * py_);
  for (size_t j = 0; j < ny; ++j) {
    for (size_t i = 0; i < half; ++i) line[i] = spectrum[i * py_ + j];
    plan_->fft.inv(row.data(), line.data(), px_);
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

Vector Convolution::apply(const Spectrum& kernel, const Vector& sources) const {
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
