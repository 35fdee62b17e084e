#pragma once

// Eight-node bricks whose volume change is integrated at the centre alone, so that they do not lock as ν nears 0.5.
// No matrix is stored.

#include "fem/mesh.hpp"
#include "numerics/iteration.hpp"

namespace kiso {

/// Lamé's constants of each brick. Zero leaves a brick out.
struct Material {
  explicit Material(const Mesh& mesh) : lambda(mesh.block()), mu(mesh.block()) {}
  /// A Poisson's ratio of 0.5 is taken as 0.4999.
  void set(size_t brick, double modulus, double poisson);
  double modulus(size_t brick) const {
    return mu[brick] * (3 * lambda[brick] + 2 * mu[brick]) / (lambda[brick] + mu[brick]);
  }

  Vector lambda, mu;
};

/// The nodal forces that hold the bricks at these displacements.
void brick_forces(const Mesh& mesh, const Material& material, const Vector& displacements, Vector& forces);

/// Close to the stiffness matrix's diagonal, as a field.
Vector brick_diagonal(const Mesh& mesh, const Material& material);

/// In compression, at a brick's centre.
double vertical_strain(const Mesh& mesh, const Vector& displacements, size_t i, size_t j, size_t k);

/// The loss of volume there.
double volume_strain(const Mesh& mesh, const Vector& displacements, size_t i, size_t j, size_t k);

/// √(2 e:e) of the deviatoric strain e there, which in simple shear is the shear angle.
double shear_strain(const Mesh& mesh, const Vector& displacements, size_t i, size_t j, size_t k);

/// The largest principal strain there, in compression.
double principal_strain(const Mesh& mesh, const Vector& displacements, size_t i, size_t j, size_t k);

/// For a small solid with any supports: `springs` is a field of stiffnesses to fixed ground, infinite where the
/// displacement stays as it is given.
Convergence solve_supported(const Mesh& mesh, const Material& material, const Vector& springs, const Vector& loads,
                            Vector& displacements, double tolerance);

}  // namespace kiso
