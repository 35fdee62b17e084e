#include "fem/bricks.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "numerics/conjugate_gradients.hpp"
#include "numerics/parallel.hpp"

namespace kiso {
namespace {

/// A component over a brick is a sum of 1, x, y, xy, z, xz, yz and xyz: the bits of these indices.
enum Term { X = 1, Y = 2, XY = 3, Z = 4, XZ = 5, YZ = 6, XYZ = 7 };

/// From the corners to their sums and differences, or the transpose of that.
template <bool transpose>
KISO_INLINE void butterflies(Lanes* v) {
#pragma GCC unroll 3
  for (int bit = 1; bit < 8; bit *= 2) {
#pragma GCC unroll 8
    for (int low = 0; low < 8; ++low) {
      if ((low & bit) != 0) continue;
      const Lanes a = v[low], b = v[low | bit];
      v[low] = transpose ? a - b : a + b;
      v[low | bit] = transpose ? a + b : b - a;
    }
  }
}

/// Adds the forces of one layer of bricks.
KISO_VECTORISED void layer_forces(const Mesh& mesh, const Material& material, const double* widths, size_t k,
                                  const double* in, double* out) {
  const size_t stride = mesh.stride(), plane = mesh.plane(), block = mesh.block();
  const double hz = mesh.z.size(k), ax = mesh.x.spread, ay = mesh.y.spread, az = hz * hz / 12;
  for (size_t j = 0; j < mesh.y.cells(); ++j) {
    const double hy = mesh.y.size(j);
    for (size_t i = 0; i < mesh.x.cells(); i += lane_count) {
      const size_t first = i + j * stride + k * plane;
      const Lanes hx = lanes(widths + i), rx = lanes(widths + stride + i), one = hx * 0 + 1;
      const Lanes scale[8] = {hx * 0,
                              rx / 4,
                              one / (4 * hy),
                              rx * (1 / (2 * hy)),
                              one / (4 * hz),
                              rx * (1 / (2 * hz)),
                              one / (2 * hy * hz),
                              rx * (1 / (hy * hz))};
      Lanes d[3][8], f[3][8];
#pragma GCC unroll 3
      for (size_t c = 0; c < 3; ++c) {
#pragma GCC unroll 8
        for (size_t n = 0; n < 8; ++n)
          d[c][n] = lanes(in + c * block + first + n % 2 + n / 2 % 2 * stride + n / 4 * plane);
        butterflies<false>(d[c]);
#pragma GCC unroll 8
        for (size_t n = 0; n < 8; ++n) d[c][n] *= scale[n];
      }
      const Lanes *u = d[0], *v = d[1], *w = d[2];
      const Lanes volume = hx * (hy * hz), mu = lanes(&material.mu[first]) * volume;
      const Lanes pressure = lanes(&material.lambda[first]) * volume * (u[X] + v[Y] + w[Z]);
      // The stresses at the centre.
      f[0][X] = pressure + 2 * mu * u[X];
      f[1][Y] = pressure + 2 * mu * v[Y];
      f[2][Z] = pressure + 2 * mu * w[Z];
      f[0][Y] = f[1][X] = mu * (u[Y] + v[X]);
      f[0][Z] = f[2][X] = mu * (u[Z] + w[X]);
      f[1][Z] = f[2][Y] = mu * (v[Z] + w[Y]);
      // Their variation over the brick, from the shear modulus alone.
      const Lanes along_x = mu * ax * (v[XZ] + w[XY]), along_y = mu * ay * (u[YZ] + w[XY]),
                  along_z = mu * az * (u[YZ] + v[XZ]);
      f[0][YZ] = along_y + along_z;
      f[1][XZ] = along_x + along_z;
      f[2][XY] = along_x + along_y;
      f[0][XY] = mu * (2 * ay + ax) * u[XY];
      f[0][XZ] = mu * (2 * az + ax) * u[XZ];
      f[1][XY] = mu * (2 * ax + ay) * v[XY];
      f[1][YZ] = mu * (2 * az + ay) * v[YZ];
      f[2][XZ] = mu * (2 * ax + az) * w[XZ];
      f[2][YZ] = mu * (2 * ay + az) * w[YZ];
      const double pairs = ax * ay + ax * az + ay * az;
      f[0][XYZ] = mu * (pairs + ay * az) * u[XYZ];
      f[1][XYZ] = mu * (pairs + ax * az) * v[XYZ];
      f[2][XYZ] = mu * (pairs + ax * ay) * w[XYZ];
#pragma GCC unroll 3
      for (size_t c = 0; c < 3; ++c) {
        f[c][0] = one;
#pragma GCC unroll 8
        for (size_t n = 0; n < 8; ++n) f[c][n] *= scale[n];
        butterflies<true>(f[c]);
      }
      // Near corners first: their stores overlap the far corners' loads, which would wait for them.
#pragma GCC unroll 24
      for (size_t n = 0; n < 24; ++n) {
        const size_t far = n / 12, c = n / 4 % 3, row = n % 4;
        double* at = out + c * block + first + far + row % 2 * stride + row / 2 * plane;
        store(at, lanes(at) + f[c][2 * row + far]);
      }
    }
  }
}

}  // namespace

void Material::set(size_t brick, double modulus, double poisson) {
  poisson = std::min(poisson, 0.4999);
  mu[brick] = modulus / (2 + 2 * poisson);
  lambda[brick] = mu[brick] * 2 * poisson / (1 - 2 * poisson);
}

void brick_forces(const Mesh& mesh, const Material& material, const Vector& displacements, Vector& forces) {
  Vector widths(2 * mesh.stride());
  for (size_t i = 0; i < mesh.x.cells(); ++i) {
    widths[i] = mesh.x.size(i);
    widths[mesh.stride() + i] = 1 / widths[i];
  }
  forces.resize(mesh.field_size());
  parallel_for(3, 10.0 * forces.size(),
               [&](size_t c) { std::fill_n(&forces[c * mesh.block()], mesh.block(), 0.0); });
  // A layer writes to the planes of nodes above and below it, and its padding to the first node of the next.
  for (size_t phase = 0; phase < 3; ++phase) {
    parallel_for((mesh.z.cells() + 2 - phase) / 3, 100.0 * mesh.block(), [&](size_t n) {
      layer_forces(mesh, material, widths.data(), 3 * n + phase, displacements.data(), forces.data());
    });
  }
}

Vector brick_diagonal(const Mesh& mesh, const Material& material) {
  Vector diagonal(mesh.field_size());
  mesh.each_brick([&](size_t i, size_t j, size_t k) {
    const size_t brick = mesh.index(i, j, k);
    const double h[3] = {mesh.x.size(i), mesh.y.size(j), mesh.z.size(k)}, volume = h[0] * h[1] * h[2];
    const double shear = material.mu[brick] / 9 * (1 / (h[0] * h[0]) + 1 / (h[1] * h[1]) + 1 / (h[2] * h[2]));
    for (size_t n = 0; n < 24; ++n) {
      const size_t c = n / 8;
      diagonal[c * mesh.block() + mesh.index(i + n % 2, j + n / 2 % 2, k + n / 4 % 2)] +=
          volume * (shear + (material.mu[brick] / 9 + material.lambda[brick] / 16) / (h[c] * h[c]));
    }
  });
  return diagonal;
}

double vertical_strain(const Mesh& mesh, const Vector& displacements, size_t i, size_t j, size_t k) {
  const double *top = &displacements[mesh.vertical(mesh.index(i, j, k))], *bottom = top + mesh.plane();
  const size_t s = mesh.stride();
  return (top[0] + top[1] + top[s] + top[s + 1] - bottom[0] - bottom[1] - bottom[s] - bottom[s + 1]) /
         (4 * mesh.z.size(k));
}

namespace {

using Gradient = std::array<std::array<double, 3>, 3>;

/// The gradient of each displacement at a brick's centre.
Gradient gradient_at(const Mesh& mesh, const Vector& displacements, size_t i, size_t j, size_t k) {
  const size_t s = mesh.stride(), p = mesh.plane();
  Gradient g;
  for (size_t c = 0; c < 3; ++c) {
    const double* u = &displacements[c * mesh.block() + mesh.index(i, j, k)];
    g[c][0] = (u[1] + u[s + 1] + u[p + 1] + u[p + s + 1] - u[0] - u[s] - u[p] - u[p + s]) / (4 * mesh.x.size(i));
    g[c][1] = (u[s] + u[s + 1] + u[p + s] + u[p + s + 1] - u[0] - u[1] - u[p] - u[p + 1]) / (4 * mesh.y.size(j));
    g[c][2] = (u[p] + u[p + 1] + u[p + s] + u[p + s + 1] - u[0] - u[1] - u[s] - u[s + 1]) / (4 * mesh.z.size(k));
  }
  return g;
}

}  // namespace

double principal_strain(const Mesh& mesh, const Vector& displacements, size_t i, size_t j, size_t k) {
  const Gradient g = gradient_at(mesh, displacements, i, j, k);
  const double mean = (g[0][0] + g[1][1] + g[2][2]) / 3, x = g[0][0] - mean, y = g[1][1] - mean, z = g[2][2] - mean;
  const double xy = (g[0][1] + g[1][0]) / 2, yz = (g[1][2] + g[2][1]) / 2, zx = (g[2][0] + g[0][2]) / 2;
  // The deviator's principal values follow from its invariants J2 and J3, by Lode's angle.
  const double j2 = (x * x + y * y + z * z) / 2 + xy * xy + yz * yz + zx * zx, radius = std::sqrt(j2 / 3);
  const double j3 = x * y * z + 2 * xy * yz * zx - x * yz * yz - y * zx * zx - z * xy * xy;
  const double cube = 2 * radius * radius * radius;
  return cube > 0 ? 2 * radius * std::cos(std::acos(std::clamp(-j3 / cube, -1.0, 1.0)) / 3) - mean : -mean;
}

double volume_strain(const Mesh& mesh, const Vector& displacements, size_t i, size_t j, size_t k) {
  const Gradient g = gradient_at(mesh, displacements, i, j, k);
  return -(g[0][0] + g[1][1] + g[2][2]);
}

double shear_strain(const Mesh& mesh, const Vector& displacements, size_t i, size_t j, size_t k) {
  const Gradient g = gradient_at(mesh, displacements, i, j, k);
  double sum = 0;
  for (size_t a = 0; a < 3; ++a) {
    const size_t b = (a + 1) % 3;
    sum += std::pow(g[a][b] + g[b][a], 2) + 2 * std::pow(g[a][a] - g[b][b], 2) / 3;
  }
  return std::sqrt(sum);
}

Convergence solve_supported(const Mesh& mesh, const Material& material, const Vector& springs, const Vector& loads,
                            Vector& displacements, double tolerance) {
  Vector compliance = brick_diagonal(mesh, material), finite = springs;
  for (size_t i = 0; i < compliance.size(); ++i) {
    compliance[i] = compliance[i] > 0 ? 1 / (compliance[i] + springs[i]) : 0;
    if (std::isinf(springs[i])) finite[i] = 0;
  }
  return conjugate_gradients(
      [&](const Vector& x, Vector& y) {
        brick_forces(mesh, material, x, y);
        for (size_t i = 0; i < y.size(); ++i) y[i] += finite[i] * x[i];
      },
      [&](const Vector& r, Vector& z) {
        z.resize(r.size());
        for (size_t i = 0; i < z.size(); ++i) z[i] = compliance[i] * r[i];
      },
      loads, displacements, tolerance);
}

}  // namespace kiso
