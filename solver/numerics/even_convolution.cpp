#include "numerics/even_convolution.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace kiso {
namespace {

/// to += along_x × from × along_yᵀ
void add_both_ways(const Matrix& along_x, const Matrix& along_y, const double* from, double* to) {
  const size_t rows = along_x.rows();
  Vector line(rows);
  for (size_t j = 0; j < along_y.columns(); ++j) {
    std::ranges::fill(line, 0.0);
    bool is_empty = true;
    for (size_t i = 0; i < along_x.columns(); ++i) {
      const double value = from[i + j * along_x.columns()];
      is_empty = is_empty && value == 0;
      for (size_t row = 0; row < rows && value != 0; ++row) line[row] += value * along_x(row, i);
    }
    for (size_t column = 0; column < along_y.rows() && !is_empty; ++column) {
      const double weight = along_y(column, j);
      for (size_t row = 0; row < rows; ++row) to[row + column * rows] += weight * line[row];
    }
  }
}

}  // namespace

EvenConvolution::Axis::Axis(size_t nodes)
    : forward(2 * (nodes - 1), nodes), inverse(nodes, 2 * (nodes - 1)), of_kernel(2 * (nodes - 1), nodes) {
  const size_t last = nodes - 1;
  const auto times_in_period = [&](size_t index) { return index == 0 || index == last ? 1.0 : 2.0; };
  for (size_t wave = 0; wave < 2 * last; ++wave) {
    // The cosines come first, and then the sines.
    const size_t frequency = wave <= last ? wave : wave - last;
    for (size_t node = 0; node < nodes; ++node) {
      const double angle = std::numbers::pi * static_cast<double>(frequency * node) / static_cast<double>(last);
      forward(wave, node) = wave <= last ? std::cos(angle) : std::sin(angle);
      inverse(node, wave) = forward(wave, node) * times_in_period(frequency) / static_cast<double>(2 * last);
      of_kernel(wave, node) = times_in_period(node) * std::cos(angle);
    }
  }
}

void EvenConvolution::transform(const double* values, double* spectrum) const {
  std::fill_n(spectrum, size(), 0.0);
  add_both_ways(x_.forward, y_.forward, values, spectrum);
}

void EvenConvolution::spectrum_of_kernel(const double* kernel, double* spectrum) const {
  std::fill_n(spectrum, size(), 0.0);
  add_both_ways(x_.of_kernel, y_.of_kernel, kernel, spectrum);
}

void EvenConvolution::add_inverse(const double* spectrum, double* values) const {
  add_both_ways(x_.inverse, y_.inverse, spectrum, values);
}

}  // namespace kiso
