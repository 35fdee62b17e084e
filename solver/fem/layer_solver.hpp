#pragma once

// A direct solver for bricks whose material changes with depth only, on a fixed base between rollers.
//
// On any spacing of the lines there are discrete cosines and sines, each of which has the other's mean in a cell as
// its slope there. In them the stiffness matrix falls apart into one block-tridiagonal system in depth for each
// pair of wavenumbers. Neither flat bricks nor ν near 0.5 make that harder. Where the material also varies in plan,
// it preconditions conjugate gradients, whose iterations then depend on the contrast of the moduli alone.
// docs/methods/finite-elements.md has the equations.

#include "fem/mesh.hpp"

namespace kiso {

class LayerSolver {
 public:
  explicit LayerSolver(const Mesh& mesh);
  /// Lamé's constants of each layer of bricks.
  void factorise(Vector lambda, Vector mu);
  /// Loads on the base and on the rollers are ignored. One object serves one caller at a time.
  void solve(const Vector& loads, Vector& displacements) const;
  /// The same for loads along one axis, in the first `levels` planes of nodes. Only those displacements are found.
  void solve_part(const Vector& loads, Vector& displacements, size_t axis, size_t levels) const;

  /// Row-major with padded rows: nodes × waves, and its transpose.
  struct Waves {
    Vector of_node, of_wave;
  };
  struct Basis {
    Waves cosines, sines;
    Vector mean, slope;  ///< The size of each wave's cell means, and of its slopes.
  };

 private:
  /// Transforms the plane of nodes of one component at one level.
  void transform(const Vector& in, Vector& out, size_t component, size_t level, bool to_waves) const;
  void solve_waves(Vector& field) const;

  Mesh mesh_;
  Basis x_, y_;
  Vector lambda_, mu_;
  Vector pivots_;  ///< The six entries of each level's inverted pivot.
};

}  // namespace kiso
