#pragma once

// Convolutions on a small grid, by kernels that are even along both axes. Such kernels are diagonal in a basis of
// sines and cosines, so many of them can be summed between one transform and its inverse.

#include "numerics/dense.hpp"

namespace kiso {

/// Values on the grid run along x first.
class EvenConvolution {
 public:
  /// Each side has at least two nodes.
  EvenConvolution(size_t nx, size_t ny) : x_(nx), y_(ny) {}

  /// The length of a spectrum.
  size_t size() const { return x_.forward.rows() * y_.forward.rows(); }
  void transform(const double* values, double* spectrum) const;
  /// From the kernel's value at each offset that is not negative. A convolution multiplies by this.
  void spectrum_of_kernel(const double* kernel, double* spectrum) const;
  void add_inverse(const double* spectrum, double* values) const;

 private:
  /// Waves × nodes, on a period of twice the side, in which no offset meets another but its own mirror image.
  struct Axis {
    explicit Axis(size_t nodes);
    Matrix forward, inverse, of_kernel;
  };

  Axis x_, y_;
};

}  // namespace kiso
