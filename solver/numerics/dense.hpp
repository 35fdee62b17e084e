#pragma once

// Small dense algebra. Eigen factorises, behind a header that is quick to compile.

#include <cstddef>
#include <span>
#include <vector>

namespace kiso {

using Vector = std::vector<double>;

/// Column-major.
class Matrix {
 public:
  Matrix() = default;
  Matrix(size_t rows, size_t columns) : rows_(rows), columns_(columns), data_(rows * columns) {}
  size_t rows() const { return rows_; }
  size_t columns() const { return columns_; }
  double& operator()(size_t row, size_t column) { return data_[column * rows_ + row]; }
  double operator()(size_t row, size_t column) const { return data_[column * rows_ + row]; }
  double* column(size_t j) { return data_.data() + j * rows_; }
  const double* column(size_t j) const { return data_.data() + j * rows_; }

 private:
  size_t rows_ = 0, columns_ = 0;
  Vector data_;
};

/// c = a × b, for column-major arrays of rows × inner and inner × columns.
void multiply(const double* a, const double* b, double* c, size_t rows, size_t inner, size_t columns);
/// The same where the columns of b begin `b_stride` apart.
void multiply(const double* a, const double* b, size_t b_stride, double* c, size_t rows, size_t inner,
              size_t columns);
/// Throws NoSolution if the matrix is singular.
Matrix inverse(const Matrix& a);
/// An x that minimises the length of a x − b. Columns that depend on the others get zero.
Vector least_squares(const Matrix& a, const Vector& b);

double dot(std::span<const double> a, std::span<const double> b);
/// y += factor × x
void add_scaled(std::span<double> y, double factor, std::span<const double> x);
double largest_size(std::span<const double> values);
double largest_difference(std::span<const double> a, std::span<const double> b);

}  // namespace kiso
