#include "fem/layer_solver.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "numerics/parallel.hpp"

namespace kiso {
namespace {

/// The next wavenumber whose phase, which grows by 2 atan(kh/2) a cell, comes to `phase` at the far end.
double wavenumber(const Axis& axis, double phase, double k) {
  for (int iteration = 0; iteration < 200; ++iteration) {
    double reached = 0, rate = 0;
    for (size_t c = 0; c < axis.cells(); ++c) {
      const double h = axis.size(c);
      reached += 2 * std::atan(k * h / 2);
      rate += h / (1 + k * k * h * h / 4);
    }
    k += (phase - reached) / rate;  // the phase is concave in k, so this rises to the root
    if (phase - reached < 1e-12 * phase) break;
  }
  return k;
}

LayerSolver::Basis make_basis(const Axis& axis) {
  const size_t count = axis.nodes(), stride = whole_lanes(count);
  const LayerSolver::Waves blank{Vector(count * stride), Vector(count * stride)};
  LayerSolver::Basis basis{blank, blank, Vector(stride, 1), Vector(stride)};
  double k = 0;
  for (size_t m = 0; m < count; ++m) {
    const bool sawtooth = m + 1 == count;
    if (m > 0 && !sawtooth) k = wavenumber(axis, m * std::numbers::pi, k);
    Vector phases{0};
    double means = 0, slopes = 0;
    for (size_t c = 0; c < axis.cells(); ++c) {
      phases.push_back(phases[c] + (sawtooth ? std::numbers::pi : 2 * std::atan(k * axis.size(c) / 2)));
      const double from = std::cos(phases[c]), to = std::cos(phases[c + 1]);
      means += (from + to) * (from + to) / 4 * axis.size(c);
      slopes += (to - from) * (to - from) / axis.size(c);
    }
    const double scale = 1 / std::sqrt(means + axis.spread * slopes);
    basis.mean[m] = scale * std::sqrt(means);
    basis.slope[m] = scale * std::sqrt(slopes);
    for (size_t i = 0; i < count; ++i) {
      basis.cosines.of_node[i * stride + m] = basis.cosines.of_wave[m * stride + i] = scale * std::cos(phases[i]);
      if (!sawtooth && i + 1 < count)
        basis.sines.of_node[i * stride + m] = basis.sines.of_wave[m * stride + i] = scale * std::sin(phases[i]);
    }
  }
  return basis;
}

/// The stiffness of one layer of bricks for a pair of waves in each lane, between its two levels (0 top, 1 bottom).
struct Slab {
  Lanes ax, dx;
  double ay, dy, h, lambda, mu;

  KISO_INLINE void block(int row, int column, Lanes* out) const {
    const double r = 2 * row - 1, c = 2 * column - 1, mass = mu * h * (row == column ? 2 : 1) / 6,
                 bar = mu * r * c / h;
    const Lanes in_x = dx * (ay / 2), in_y = ax * (dy / 2), in_z = ax * (ay / h), shear_x = ax * dx * (mu / 2);
    const double shear_y = ay * dy * mu / 2, bulk = lambda * h;
    out[0] = bulk * in_x * in_x + mass * (2 * dx * dx + dy * dy) + bar;
    out[4] = bulk * in_y * in_y + mass * (dx * dx + 2 * dy * dy) + bar;
    out[8] = bulk * r * c * in_z * in_z + mass * (dx * dx + dy * dy) + 2 * bar;
    out[1] = out[3] = bulk * in_x * in_y + mass * ay * dy * ax * dx;
    out[2] = bulk * c * in_x * in_z - r * shear_x;
    out[6] = bulk * r * in_x * in_z - c * shear_x;
    out[5] = bulk * c * in_y * in_z - r * shear_y;
    out[7] = bulk * r * in_y * in_z - c * shear_y;
  }
};

struct Row {
  const Mesh& mesh;
  const LayerSolver::Basis &x, &y;
  const Vector &lambda, &mu;
  size_t wave;  ///< Along y.

  KISO_INLINE Slab slab(size_t first, size_t k) const {
    return {lanes(&x.mean[first]),
            lanes(&x.slope[first]),
            y.mean[wave],
            y.slope[wave],
            mesh.z.size(k),
            lambda[k],
            mu[k]};
  }
  KISO_INLINE size_t pivot(size_t first, size_t k) const {
    return 6 * ((wave * mesh.z.cells() + k) * mesh.stride() + first);
  }
};

constexpr size_t symmetric[9] = {0, 1, 2, 1, 3, 4, 2, 4, 5};

KISO_INLINE void times_pivot(const double* pivot, const Lanes* v, Lanes* out) {
#pragma GCC unroll 3
  for (size_t a = 0; a < 3; ++a) {
    out[a] = lanes(pivot + lane_count * symmetric[3 * a]) * v[0] +
             lanes(pivot + lane_count * symmetric[3 * a + 1]) * v[1] +
             lanes(pivot + lane_count * symmetric[3 * a + 2]) * v[2];
  }
}

KISO_VECTORISED void factorise_row(const Row& row, double* pivots) {
  for (size_t first = 0; first < row.mesh.stride(); first += lane_count) {
    Lanes above[9] = {};
    for (size_t k = 0; k < row.mesh.z.cells(); ++k) {
      const Slab slab = row.slab(first, k);
      Lanes d[9], coupling[9];
      slab.block(0, 0, d);
      for (size_t n = 0; n < 9; ++n) d[n] += above[n];
      const Lanes cofactors[6] = {d[4] * d[8] - d[5] * d[5], d[2] * d[5] - d[1] * d[8], d[1] * d[5] - d[2] * d[4],
                                  d[0] * d[8] - d[2] * d[2], d[1] * d[2] - d[0] * d[5], d[0] * d[4] - d[1] * d[1]};
      const Lanes scale = 1 / (d[0] * cofactors[0] + d[1] * cofactors[1] + d[2] * cofactors[2]);
      double* pivot = pivots + row.pivot(first, k);
      for (size_t n = 0; n < 6; ++n) store(pivot + n * lane_count, scale * cofactors[n]);
      slab.block(1, 1, above);
      slab.block(1, 0, coupling);
      for (size_t b = 0; b < 3; ++b) {
        Lanes moved[3];
        times_pivot(pivot, coupling + 3 * b, moved);
        for (size_t a = 0; a < 3; ++a)
          above[3 * a + b] -=
              coupling[3 * a] * moved[0] + coupling[3 * a + 1] * moved[1] + coupling[3 * a + 2] * moved[2];
      }
    }
  }
}

// Level by level, so that the memory is read in order and the waves of a level do not wait for one another.
KISO_VECTORISED void solve_row(const Row& given, const double* pivots, double* field) {
  const Row row = given;
  const size_t block = row.mesh.block(), levels = row.mesh.z.cells(), stride = row.mesh.stride();
  Lanes v[3], moved[3], coupling[9];
  for (size_t k = 0; k + 1 < levels; ++k) {
    double *level = field + row.mesh.index(0, row.wave, k), *next = field + row.mesh.index(0, row.wave, k + 1);
    const double *pivot = pivots + row.pivot(0, k), *means = row.x.mean.data(), *slopes = row.x.slope.data();
    Slab slab = row.slab(0, k);
    for (size_t first = 0; first < stride; first += lane_count) {
      slab.ax = lanes(means + first);
      slab.dx = lanes(slopes + first);
      slab.block(1, 0, coupling);
      for (size_t a = 0; a < 3; ++a) v[a] = lanes(level + first + a * block);
      times_pivot(pivot + 6 * first, v, moved);
      for (size_t a = 0; a < 3; ++a) {
        double* at = next + first + a * block;
        store(at, lanes(at) - (coupling[3 * a] * moved[0] + coupling[3 * a + 1] * moved[1] +
                               coupling[3 * a + 2] * moved[2]));
      }
    }
  }
  for (size_t k = levels; k-- > 0;) {
    double *level = field + row.mesh.index(0, row.wave, k), *next = field + row.mesh.index(0, row.wave, k + 1);
    const double *pivot = pivots + row.pivot(0, k), *means = row.x.mean.data(), *slopes = row.x.slope.data();
    Slab slab = row.slab(0, k);
    for (size_t first = 0; first < stride; first += lane_count) {
      slab.ax = lanes(means + first);
      slab.dx = lanes(slopes + first);
      slab.block(0, 1, coupling);
      for (size_t a = 0; a < 3; ++a) moved[a] = lanes(next + first + a * block);
      for (size_t a = 0; a < 3; ++a)
        v[a] = lanes(level + first + a * block) -
               (coupling[3 * a] * moved[0] + coupling[3 * a + 1] * moved[1] + coupling[3 * a + 2] * moved[2]);
      times_pivot(pivot + 6 * first, v, moved);
      for (size_t a = 0; a < 3; ++a) store(level + first + a * block, moved[a]);
    }
  }
}

}  // namespace

LayerSolver::LayerSolver(const Mesh& mesh)
    : mesh_(mesh), x_(make_basis(mesh.x)), y_(make_basis(mesh.y)), pivots_(6 * mesh.plane() * mesh.z.cells()) {}

void LayerSolver::factorise(Vector lambda, Vector mu) {
  lambda_ = std::move(lambda);
  mu_ = std::move(mu);
  parallel_for(mesh_.y.nodes(), 300.0 * mesh_.block(), [&](size_t wave) {
    factorise_row({mesh_, x_, y_, lambda_, mu_, wave}, pivots_.data());
  });
}

void LayerSolver::transform(const Vector& in, Vector& out, size_t component, size_t level, bool to_waves) const {
  const size_t nx = mesh_.x.nodes(), ny = mesh_.y.nodes(), stride = mesh_.stride();
  const size_t start = component * mesh_.block() + level * mesh_.plane();
  // Loads mostly lie on a few rows of nodes, and the others need no work.
  size_t first = 0, end = level == mesh_.z.cells() ? 0 : ny;
  const auto is_empty = [&](size_t row) {
    return std::all_of(&in[start + row * stride], &in[start + row * stride] + nx,
                       [](double value) { return value == 0; });
  };
  while (first < end && is_empty(first)) ++first;
  while (first < end && is_empty(end - 1)) --end;
  // Displacement along an axis vanishes at that axis's rollers, so it is a sum of sines.
  const Waves &along_x = component == 0 ? x_.sines : x_.cosines, &along_y = component == 1 ? y_.sines : y_.cosines;
  thread_local Vector half;
  half.resize(mesh_.plane());
  multiply((to_waves ? along_x.of_node : along_x.of_wave).data(), in.data() + start + first * stride, stride,
           half.data(), stride, nx, end - first);
  multiply(half.data(), (to_waves ? along_y.of_wave : along_y.of_node).data() + first, whole_lanes(ny), &out[start],
           stride, end - first, ny);
}

void LayerSolver::solve_waves(Vector& field) const {
  parallel_for(mesh_.y.nodes(), 150.0 * mesh_.block(), [&](size_t wave) {
    solve_row({mesh_, x_, y_, lambda_, mu_, wave}, pivots_.data(), field.data());
  });
}

void LayerSolver::solve(const Vector& loads, Vector& displacements) const {
  displacements.resize(mesh_.field_size());
  const double work = 2.0 * (mesh_.x.nodes() + mesh_.y.nodes()) * mesh_.field_size();
  parallel_for(3 * mesh_.z.nodes(), work, [&](size_t n) { transform(loads, displacements, n % 3, n / 3, true); });
  solve_waves(displacements);
  parallel_for(3 * mesh_.z.nodes(), work,
               [&](size_t n) { transform(displacements, displacements, n % 3, n / 3, false); });
}

void LayerSolver::solve_part(const Vector& loads, Vector& displacements, size_t axis, size_t levels) const {
  displacements.resize(mesh_.field_size());
  const double work = 2.0 * (mesh_.x.nodes() + mesh_.y.nodes()) * mesh_.plane() * levels;
  parallel_for(3 * mesh_.z.nodes(), work, [&](size_t n) {
    if (n % 3 == axis && n / 3 < levels) return transform(loads, displacements, axis, n / 3, true);
    std::fill_n(&displacements[n % 3 * mesh_.block() + n / 3 * mesh_.plane()], mesh_.plane(), 0.0);
  });
  solve_waves(displacements);
  parallel_for(levels, work, [&](size_t level) { transform(displacements, displacements, axis, level, false); });
}

}  // namespace kiso
