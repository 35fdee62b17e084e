#include "numerics/iteration.hpp"

#include <cmath>

#include "kiso/errors.hpp"

namespace kiso {
namespace {

constexpr size_t restart = 200;
constexpr int max_iterations = 3000;

/// One cycle of Arnoldi's process with Givens rotations. Returns the correction.
Vector cycle(const Operator& apply, Vector residual, double target, Convergence& convergence) {
  std::vector<Vector> basis, columns;
  Vector cosines, sines, reduced{convergence.residual};
  for (double length = convergence.residual; convergence.residual > target && columns.size() < restart;) {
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
      throw NoSolution(
          "the equations of raft, piles and ground did not converge: check the stiffnesses and the spacing");
    }
    Vector residual = right;
    if (convergence.iterations > 0) add_scaled(residual, -1, apply(x));
    convergence.residual = std::sqrt(dot(residual, residual));
    add_scaled(x, 1, cycle(apply, std::move(residual), target, convergence));
  }
  return x;
}

Vector Accelerator::next(const Vector& x, const Vector& image) {
  Vector residual = image;
  add_scaled(residual, -1, x);
  // The law has kinks. When a step makes matters worse, the history spans one and misleads.
  if (!residuals_.empty() && dot(residual, residual) > dot(residuals_.back(), residuals_.back())) {
    images_.clear();
    residuals_.clear();
  }
  Vector result = image;
  if (!images_.empty()) {
    Matrix differences(x.size(), images_.size());
    for (size_t j = 0; j < images_.size(); ++j) {
      for (size_t i = 0; i < x.size(); ++i) differences(i, j) = residual[i] - residuals_[j][i];
    }
    const Vector shares = least_squares(differences, residual);
    for (size_t j = 0; j < images_.size(); ++j) {
      add_scaled(result, shares[j], images_[j]);
      add_scaled(result, -shares[j], image);
    }
  }
  images_.push_back(image);
  residuals_.push_back(std::move(residual));
  if (images_.size() > depth_) {
    images_.pop_front();
    residuals_.pop_front();
  }
  return result;
}

}  // namespace kiso
