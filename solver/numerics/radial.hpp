#pragma once

// Functions of distance, kept as tables on a logarithmic grid. A table holds r·g(r), which stays smooth where a
// point load's settlement g is singular. Any integral of g is then a set of weights on the table, and depends on
// the geometry alone.
// docs/methods/layers.md has the equations.

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "kiso/geometry.hpp"
#include "numerics/dense.hpp"

namespace kiso {

class RadialGrid {
 public:
  /// Distances below `nearest` are taken as that. A coarse grid interpolates to 1e-4, a fine one to 1e-5.
  RadialGrid(double nearest, double farthest, bool fine);

  size_t size() const { return size_; }
  double radius(size_t node) const;
  double nearest() const { return nearest_; }

  /// g(r) is the sum of weights[i] × table[first + i].
  struct Stencil {
    uint32_t first = 0;
    double weights[4] = {};
  };
  Stencil stencil(double r) const {
    r = std::max(r, nearest_);
    const double position = std::log(r) / step_ - first_;
    const auto node = static_cast<uint32_t>(std::clamp(position, 1.0, size_ - 3.0));
    const double t = position - node, scale = 1 / (6 * r);
    return {node - 1,
            {-t * (t - 1) * (t - 2) * scale, 3 * (t + 1) * (t - 1) * (t - 2) * scale,
             -3 * (t + 1) * t * (t - 2) * scale, (t + 1) * t * (t - 1) * scale}};
  }

  /// The wavenumbers at which to sample a kernel's spectrum, for ground whose depth scale is `depth`.
  Vector wavenumbers(double depth) const;
  /// The Hankel transform as a matrix of wavenumbers × nodes: the table of g(r) = ∫ h(k) J0(kr) dk / 2π is h times
  /// it.
  Matrix hankel(const Vector& wavenumbers) const;

 private:
  int stride_;
  double step_;  ///< Of the logarithm, between nodes.
  int first_;
  size_t size_;
  double nearest_;
};

/// Integrals of g over geometry, as rows of weights. Each row is built by the add functions and closed by end_row.
class RadialRows {
 public:
  explicit RadialRows(const RadialGrid& grid) : grid_(grid), open_(grid.size()), low_(grid.size()) {}

  void add(double r, double weight);
  /// The mean of g between a point and a rectangle.
  void add_mean(Point point, const Rectangle& area, double weight = 1);
  /// The mean of g between two rectangles.
  void add_mean(const Rectangle& a, const Rectangle& b, double weight = 1);
  /// The mean of g between two coaxial circles or discs of one radius. `discs` is how many of the two are discs.
  void add_coaxial(double radius, int discs, double weight = 1);
  void end_row();

  size_t size() const { return firsts_.size(); }

  std::span<const double> weights(size_t row) const {
    return {weights_.data() + starts_[row], starts_[row + 1] - starts_[row]};
  }
  double value(size_t row, const double* table) const {
    double sum = 0;
    table += firsts_[row];
    for (const double weight : weights(row)) sum += weight * *table++;
    return sum;
  }
  /// For the table that is one row of a matrix.
  double value(size_t row, const Matrix& tables, size_t table) const {
    double sum = 0;
    size_t node = firsts_[row];
    for (const double weight : weights(row)) sum += weight * tables(table, node++);
    return sum;
  }
  /// total += amount × row
  void accumulate(size_t row, double amount, double* total) const {
    total += firsts_[row];
    for (const double weight : weights(row)) *total++ += amount * weight;
  }
  /// Both at once for the rows from `first_row` on: values[i] += value(row, table), and total += amounts[i] × row.
  void exchange(size_t first_row, std::span<const double> amounts, const double* table, double* values,
                double* total) const;

 private:
  /// A density that is linear between two ends.
  struct Ramp {
    double from, to, at_from, at_to;
  };
  void integrate(const Ramp& x, const Ramp& y, double weight);

  RadialGrid grid_;
  Vector open_;
  size_t low_, high_ = 0;
  Vector weights_;
  std::vector<size_t> starts_{0};
  std::vector<uint16_t> firsts_;
};

}  // namespace kiso
