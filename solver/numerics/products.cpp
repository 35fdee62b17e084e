// The products that most of the time goes into. Eigen's use only the vector instructions that the build names,
// while these use the widest that the processor has.

#include "numerics/dense.hpp"
#include "numerics/simd.hpp"

namespace kiso {
namespace {

struct Product {
  const double *a, *b;
  double* c;
  size_t b_stride, rows, inner;

  /// A tile of c, which stays in registers while its sums are formed.
  template <size_t width, size_t high, size_t wide>
  KISO_INLINE void tile(size_t row, size_t column) const {
    using Part [[gnu::vector_size(8 * width), gnu::aligned(8), gnu::may_alias]] = double;
    Part sums[high][wide] = {};
    for (size_t k = 0; k < inner; ++k) {
#pragma GCC unroll 4
      for (size_t j = 0; j < wide; ++j) {
#pragma GCC unroll 3
        for (size_t i = 0; i < high; ++i)
          sums[i][j] +=
              *reinterpret_cast<const Part*>(a + k * rows + row + i * width) * b[(column + j) * b_stride + k];
      }
    }
#pragma GCC unroll 12
    for (size_t n = 0; n < high * wide; ++n)
      *reinterpret_cast<Part*>(c + (column + n / high) * rows + row + n % high * width) = sums[n % high][n / high];
  }

  template <size_t width, size_t high>
  KISO_INLINE void band(size_t row, size_t columns) const {
    size_t column = 0;
    for (; column + 4 <= columns; column += 4) tile<width, high, 4>(row, column);
    for (; column < columns; ++column) tile<width, high, 1>(row, column);
  }

  /// For at least `width` rows, of which so many are worked on together.
  template <size_t width>
  KISO_INLINE void bands(size_t columns) const {
    size_t row = 0;
    for (; row + 3 * width <= rows; row += 3 * width) band<width, 3>(row, columns);
    // The last band overlaps those before it, and computes a few rows again.
    if (rows - row > width && rows >= 2 * width) {
      if (rows - row > 2 * width) band<width, 1>(row, columns);
      band<width, 2>(rows - 2 * width, columns);
    } else if (rows > row) {
      if (rows - row > width) band<width, 1>(row, columns);
      band<width, 1>(rows - width, columns);
    }
  }
};

KISO_VECTORISED void multiply_in_tiles(Product product, size_t columns) { product.bands<lane_count>(columns); }

#ifdef KISO_WIDEST
KISO_WIDEST void multiply_in_wide_tiles(Product product, size_t columns) { product.bands<2 * lane_count>(columns); }
#endif

}  // namespace

void multiply(const double* a, const double* b, size_t b_stride, double* c, size_t rows, size_t inner,
              size_t columns) {
#ifdef KISO_WIDEST
  if (rows >= 4 * lane_count && KISO_HAS_WIDEST)
    return multiply_in_wide_tiles({a, b, c, b_stride, rows, inner}, columns);
#endif
  if (rows >= lane_count) return multiply_in_tiles({a, b, c, b_stride, rows, inner}, columns);
  for (size_t n = 0; n < rows * columns; ++n) {
    c[n] = 0;
    for (size_t k = 0; k < inner; ++k) c[n] += a[k * rows + n % rows] * b[n / rows * b_stride + k];
  }
}

void multiply(const double* a, const double* b, double* c, size_t rows, size_t inner, size_t columns) {
  multiply(a, b, inner, c, rows, inner, columns);
}

KISO_VECTORISED double dot(std::span<const double> a, std::span<const double> b) {
  return lane_dot(a.data(), b.data(), a.size());
}

KISO_VECTORISED void add_scaled(std::span<double> y, double factor, std::span<const double> x) {
  lane_add(y.data(), factor, x.data(), y.size());
}

}  // namespace kiso
