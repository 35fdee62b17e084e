#include "numerics/iteration.hpp"

#include <cmath>

#include "kiso/errors.hpp"
#include "messages/say.hpp"
#include "numerics/checkpoint.hpp"

namespace kiso {
namespace {

constexpr size_t restart = 200;
constexpr int max_iterations = 3000;

/// One cycle of Arnoldi's process with Givens rotations. Returns the correction.
Vector cycle(const Operator& apply, Vector residual, double target, Convergence& convergence) {
  std::vector<Vector> basis, columns;
  Vector cosines, sines, reduced{convergence.residual};
  for (double length = convergence.residual; convergence.residual > target && columns.size() < restart;) {
    checkpoint();
    for (double& value : residual) value /= length;
    basis.push_back(std::move(residual));
    residual = apply(basis.back());
    Vector& column = columns.emplace_back();
    for (const Vector& direction : basis) {
      column.push_back(dot(direction, residual));
      add_scaled(residual, -column.back(), direction);
    }
    length = std::sqrt(dot(residual, residual));
    for (size_t i = 0; i < cosines.size(); ++i) {
      const double upper = cosines[i] * column[i] + sines[i] * column[i + 1];
      column[i + 1] = cosines[i] * column[i + 1] - sines[i] * column[i];
      column[i] = upper;
    }
    const double radius = std::hypot(column.back(), length);
    cosines.push_back(column.back() / radius);
    sines.push_back(length / radius);
    column.back() = radius;
    reduced.push_back(-sines.back() * reduced.back());
    reduced[reduced.size() - 2] *= cosines.back();
    convergence.residual = std::abs(reduced.back());
    ++convergence.iterations;
  }
  Vector correction(residual.size());
  for (size_t j = columns.size(); j-- > 0;) {
    const double amount = reduced[j] / columns[j][j];
    for (size_t i = 0; i < j; ++i) reduced[i] -= amount * columns[j][i];
    add_scaled(correction, amount, basis[j]);
  }
  return correction;
}

}  // namespace

Vector gmres(const Operator& apply, const Vector& right, double target, Convergence& convergence) {
  Vector x(right.size());
  convergence = {0, std::sqrt(dot(right, right))};
  while (!(convergence.residual <= target)) {
    if (convergence.iterations >= max_iterations || !std::isfinite(convergence.residual)) {
      throw NotConverged(
          say("the equations of raft, piles and ground did not converge: check the stiffnesses and the spacing"));
    }
    Vector residual = right;
    if (convergence.iterations > 0) add_scaled(residual, -1, apply(x));
    convergence.residual = std::sqrt(dot(residual, residual));
    add_scaled(x, 1, cycle(apply, std::move(residual), target, convergence));
  }
  return x;
}

Vector AndersonAcceleration::next(const Vector& x, const Vector& image) {
  checkpoint();
  Vector residual = image;
  add_scaled(residual, -1, x);
  // The strain law has kinks. When a step makes matters much worse, the history spans one and misleads.
  if (!image_.empty() && dot(residual, residual) > 2 * dot(residual_, residual_))
    *this = AndersonAcceleration(depth_);
  if (!image_.empty()) {
    add_scaled(image_, -1, image);
    add_scaled(residual_, -1, residual);
    image_steps_.push_back(std::move(image_));
    residual_steps_.push_back(std::move(residual_));
    products_.emplace_back();
    for (const Vector& step : residual_steps_) products_.back().push_back(dot(step, residual_steps_.back()));
  }
  if (products_.size() > depth_) {
    image_steps_.pop_front();
    residual_steps_.pop_front();
    products_.pop_front();
    for (auto& row : products_) row.pop_front();
  }
  Vector result = image;
  if (const size_t count = products_.size(); count > 0) {
    Matrix normal(count, count);
    Vector right, sizes;
    for (size_t j = 0; j < count; ++j) {
      sizes.push_back(std::sqrt(products_[j][j]) + 1e-300);
      right.push_back(dot(residual_steps_[j], residual) / sizes[j]);
      for (size_t i = 0; i <= j; ++i)
        normal(i, j) = normal(j, i) = products_[j][i] / sizes[i] / sizes[j] + (i == j ? 1e-6 : 0);
    }
    const Vector shares = least_squares(normal, right);
    for (size_t j = 0; j < count; ++j) add_scaled(result, -shares[j] / sizes[j], image_steps_[j]);
  }
  image_ = image;
  residual_ = std::move(residual);
  return result;
}

}  // namespace kiso
