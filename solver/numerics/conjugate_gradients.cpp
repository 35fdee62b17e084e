#include "numerics/conjugate_gradients.hpp"

#include <array>
#include <cmath>
#include <numeric>
#include <utility>

#include "kiso/errors.hpp"
#include "messages/say.hpp"
#include "numerics/parallel.hpp"

namespace kiso {

namespace {

/// Long vectors are worked on in so many parts, whatever the number of threads, so that sums round alike.
constexpr size_t vector_parts = 16;

/// The sum of what `work` returns for each part, given its start and its length.
double over_parts(size_t size, const std::function<double(size_t, size_t)>& work) {
  std::array<double, vector_parts> sums{};
  parallel_for(vector_parts, 10.0 * size, [&](size_t part) {
    const size_t start = size * part / vector_parts;
    sums[part] = work(start, size * (part + 1) / vector_parts - start);
  });
  return std::accumulate(sums.begin(), sums.end(), 0.0);
}

double long_dot(const Vector& a, const Vector& b) {
  return over_parts(a.size(), [&](size_t start, size_t count) {
    return dot({a.data() + start, count}, {b.data() + start, count});
  });
}

void long_add(Vector& y, double factor, const Vector& x) {
  over_parts(y.size(), [&](size_t start, size_t count) {
    add_scaled({y.data() + start, count}, factor, {x.data() + start, count});
    return 0.0;
  });
}

}  // namespace

Convergence conjugate_gradients(const InPlace& apply, const InPlace& precondition, const Vector& loads, Vector& x,
                                double tolerance, const std::function<void(const Convergence&)>& progress) {
  Vector residual = loads, work, direction;
  double energy = 0;
  if (largest_size(x) > 0) {
    apply(x, work);
    long_add(residual, -1, work);
    energy = std::abs(long_dot(x, work));
  }
  precondition(residual, direction);
  double error = long_dot(residual, direction);
  for (Convergence convergence;; ++convergence.iterations) {
    convergence.residual = error == 0 ? 0 : std::sqrt(std::abs(error) / (energy + std::abs(error)));
    if (convergence.residual <= tolerance) return convergence;
    if (convergence.iterations == 20'000 || !std::isfinite(convergence.residual)) {
      throw NotConverged(
          say("the finite elements did not converge: check for moduli that differ by many orders of magnitude"));
    }
    if (progress) progress(convergence);
    apply(direction, work);
    const double step = error / long_dot(direction, work);
    long_add(x, step, direction);
    long_add(residual, -step, work);
    energy += step * error;
    precondition(residual, work);
    const double previous = std::exchange(error, long_dot(residual, work));
    long_add(work, error / previous, direction);
    direction.swap(work);
  }
}

}  // namespace kiso
