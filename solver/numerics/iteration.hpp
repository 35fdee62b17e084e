#pragma once

#include <deque>
#include <functional>

#include "numerics/dense.hpp"

namespace kiso {

struct Convergence {
  int iterations = 0;
  double residual = 0;
};

using Operator = std::function<Vector(const Vector&)>;

/// GMRES from x = 0, until the residual's length is below `target`. Throws NoSolution if it stays above.
Vector gmres(const Operator& apply, const Vector& right, double target, Convergence& convergence);

/// Anderson's acceleration of a fixed-point iteration x = f(x).
class AndersonAcceleration {
 public:
  explicit AndersonAcceleration(size_t depth) : depth_(depth) {}
  /// The next x, given the present one and its image.
  Vector next(const Vector& x, const Vector& image);

 private:
  size_t depth_;
  Vector image_, residual_;  ///< The last.
  std::deque<Vector> image_steps_, residual_steps_;
  std::deque<std::deque<double>>
      products_;  ///< The dot product of each residual step with itself and those before it.
};

}  // namespace kiso
