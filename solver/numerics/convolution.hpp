#pragma once

#include <complex>
#include <memory>

#include "numerics/dense.hpp"

namespace kiso {

/// Sums over a regular grid of a kernel that depends on the offset alone, by FFT. Arrays run along x first.
/// One object serves one thread.
class Convolution {
 public:
  using Spectrum = std::vector<std::complex<double>>;

  Convolution(size_t nx, size_t ny);
  ~Convolution();
  Convolution(const Convolution&) = delete;
  Convolution& operator=(const Convolution&) = delete;

  /// The spectrum of a kernel that is even in x and y, given at the nx × ny offsets that are not negative.
  Spectrum kernel(const Vector& at_offsets) const;
  /// The kernel's response at every point to the sources.
  Vector apply(const Spectrum& kernel, const Vector& sources) const;
  /// For each offset that is not negative, the sum of a × b over all pairs of points that far apart either way.
  Vector correlate(const Vector& a, const Vector& b) const;

 private:
  Vector apply_by_products(const Spectrum& kernel, const Vector& sources) const;
  Spectrum forward(const Vector& values, size_t nx, size_t ny) const;
  Vector backward(Spectrum spectrum, size_t nx, size_t ny) const;

  struct Plan;
  size_t nx_, ny_, px_, py_;
  std::unique_ptr<Plan> plan_;
};

}  // namespace kiso
