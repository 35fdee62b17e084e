// Each numerical tool against a plain version of itself.
#include <atomic>
#include <chrono>
#include <thread>

#include "numerics/conjugate_gradients.hpp"
#include "numerics/convolution.hpp"
#include "numerics/grid_cholesky.hpp"
#include "numerics/hankel_filter.hpp"
#include "numerics/parallel.hpp"
#include "tests/support.hpp"

namespace kiso {
namespace {

Vector random_vector(Random& random, size_t size) {
  Vector values(size);
  for (double& value : values) value = random(-1, 1);
  return values;
}

Vector times(const Matrix& a, const Vector& x) {
  Vector y(a.rows());
  for (size_t j = 0; j < a.columns(); ++j) {
    for (size_t i = 0; i < a.rows(); ++i) y[i] += a(i, j) * x[j];
  }
  return y;
}

/// Gauss's elimination without pivoting, which suits the dominant and the definite matrices here.
Vector eliminate(Matrix a, Vector b) {
  const size_t n = b.size();
  for (size_t k = 0; k < n; ++k) {
    for (size_t i = k + 1; i < n; ++i) {
      const double factor = a(i, k) / a(k, k);
      for (size_t j = k; j < n && factor != 0; ++j) a(i, j) -= factor * a(k, j);
      b[i] -= factor * b[k];
    }
  }
  for (size_t k = n; k-- > 0;) {
    for (size_t j = k + 1; j < n; ++j) b[k] -= a(k, j) * b[j];
    b[k] /= a(k, k);
  }
  return b;
}

TEST(Multiply, AgreesWithPlainSumsAtEverySizeOfTile) {
  Random random(7);
  for (size_t rows = 1; rows <= 60; ++rows) {
    const size_t inner = 1 + rows % 7, columns = 1 + rows % 11;
    Matrix a(rows, inner), c(rows, columns);
    std::ranges::copy(random_vector(random, rows * inner), a.column(0));
    const Vector b = random_vector(random, inner * columns);
    multiply(a.column(0), b.data(), c.column(0), rows, inner, columns);
    for (size_t j = 0; j < columns; ++j) {
      const Vector plain = times(a, Vector(b.data() + j * inner, b.data() + (j + 1) * inner));
      EXPECT_LT(largest_difference(plain, {c.column(j), rows}), 1e-14) << rows << " rows";
    }
  }
}

TEST(Gmres, SolvesUnsymmetricSystemsAsEliminationDoes) {
  Random random(1);
  for (const size_t n : {1, 2, 7, 40}) {
    Matrix a(n, n);
    for (size_t k = 0; k < n * n; ++k) a(k % n, k / n) = random(-1, 1) + (k % n == k / n ? 0.5 * n + 2 : 0);
    const Vector b = random_vector(random, n);
    Convergence convergence;
    const Vector x = gmres([&](const Vector& v) { return times(a, v); }, b, 1e-12, convergence);
    EXPECT_LT(largest_difference(x, eliminate(a, b)), 1e-11) << n;
    EXPECT_LE(convergence.iterations, n);
  }
}

TEST(Gmres, GoesOnAfterARestart) {
  Random random(2);
  const Vector b = random_vector(random, 400);
  const auto diagonal = [](size_t i) { return std::pow(3000.0, i / 400.0); };
  const auto apply = [&](Vector v) {
    for (size_t i = 0; i < v.size(); ++i) v[i] *= diagonal(i);
    return v;
  };
  Convergence convergence;
  const Vector x = gmres(apply, b, 1e-10, convergence);
  EXPECT_GT(convergence.iterations, 200);
  for (size_t i = 0; i < b.size(); ++i) ASSERT_NEAR(x[i], b[i] / diagonal(i), 1e-9);
}

TEST(Gmres, HandsBackNoAnswerToASingularSystem) {
  Convergence convergence;
  EXPECT_THROW(gmres([](const Vector& v) { return Vector(v.size()); }, {1, 2}, 1e-9, convergence), NoSolution);
}

/// Random definite cells on a grid, and the same matrix in full.
std::pair<GridMatrix, Matrix> random_grid_matrix(Random& random, int nx, int ny) {
  GridMatrix sparse(nx, ny);
  Matrix full(3 * nx * ny, 3 * nx * ny);
  for (int node = 0; node < nx * (ny - 1); ++node) {
    if ((node + 1) % nx == 0) continue;
    const Vector v = random_vector(random, 12);
    const auto entry = [&](int a, int b) { return v[a] * v[b] + (a == b ? 0.1 : 0); };
    sparse.add_cell(node, 1, entry);
    const auto unknown = [&](int k) { return 3 * (node + k / 6 * nx) + k % 6; };
    for (int k = 0; k < 144; ++k) full(unknown(k / 12), unknown(k % 12)) += entry(k / 12, k % 12);
  }
  return {sparse, full};
}

TEST(GridCholesky, SolvesAsEliminationDoesOnGridsOfAnyShape) {
  Random random(3);
  for (const auto& [nx, ny] : {std::pair{2, 2}, {2, 9}, {11, 2}, {3, 4}, {7, 6}, {5, 12}}) {
    const auto [sparse, full] = random_grid_matrix(random, nx, ny);
    Vector x = random_vector(random, full.rows());
    const Vector plain = eliminate(full, x);
    GridCholesky(sparse).solve(x);
    EXPECT_LT(largest_difference(x, plain), 1e-11 * largest_size(plain)) << nx << " by " << ny;
  }
}

TEST(GridCholesky, RefusesAMatrixThatIsNotDefinite) {
  Random random(4);
  GridMatrix matrix = random_grid_matrix(random, 4, 4).first;
  matrix.block(5, 0, 0)[0] = -1;
  EXPECT_THROW(GridCholesky{matrix}, NoSolution);
}

TEST(ConjugateGradients, SolveAsEliminationDoes) {
  Random random(5);
  const Matrix a = random_grid_matrix(random, 4, 3).second;
  const Vector b = random_vector(random, a.rows());
  Vector x(b.size());
  conjugate_gradients([&](const Vector& v, Vector& y) { y = times(a, v); },
                      [](const Vector& r, Vector& z) { z = r; }, b, x, 1e-12);
  EXPECT_LT(largest_difference(x, eliminate(a, b)), 1e-9);
}

TEST(HankelFilter, GivesTheTransformsThatSimpsonsRuleAndTheTablesGive) {
  const auto filtered = [](auto spectrum) {
    double sum = 0;
    for (int j = -300; j <= 100; ++j) sum += spectrum(std::exp(j * hankel_step)) * hankel_weight(j);
    return sum;
  };
  for (const double depth : {0.01, 0.3, 1.0, 40.0}) {
    const double slant = std::hypot(1, depth);
    EXPECT_THAT(filtered([&](double x) { return std::exp(-depth * x); }), Within(1 / slant, 1e-6));
    EXPECT_THAT(filtered([&](double x) { return x * std::exp(-depth * x); }),
                Within(depth / std::pow(slant, 3), 1e-5));
  }
  const auto layer = [](double x) { return (1 - std::tanh(x)) / (1 + x); };
  double simpson = 0;
  for (int i = 0; i <= 2000; ++i)
    simpson += (i % 2000 == 0 ? 1 : 2 + 2 * (i % 2)) * layer(0.01 * i) * std::cyl_bessel_j(0, 0.01 * i) * 0.01 / 3;
  EXPECT_THAT(filtered(layer), Within(simpson, 1e-6));
}

TEST(Convolution, IsTheSumOverAllPairs) {
  Random random(6);
  const int nx = 7, ny = 4;
  const Vector kernel = random_vector(random, nx * ny), sources = random_vector(random, nx * ny);
  Vector plain(nx * ny);
  for (int a = 0; a < nx * ny; ++a) {
    for (int b = 0; b < nx * ny; ++b)
      plain[a] += kernel[std::abs(a % nx - b % nx) + nx * std::abs(a / nx - b / nx)] * sources[b];
  }
  const Convolution convolution(nx, ny);
  EXPECT_LT(largest_difference(convolution.apply(convolution.kernel(kernel), sources), plain), 1e-12);
}

class ThreadPool : public testing::Test {
 protected:
  static constexpr double much_work = 1e9;
  void SetUp() override { set_threads(3); }
  void TearDown() override { set_threads(0); }
};

TEST_F(ThreadPool, DoesEachItemOnceAsALoopDoes) {
  for (size_t count = 0; count < 300; ++count) {
    std::vector<std::atomic<int>> visits(count);
    parallel_for(count, much_work, [&](size_t i) { ++visits[i]; });
    for (const auto& visited : visits) ASSERT_EQ(visited, 1) << count;
  }
}

TEST_F(ThreadPool, SharesTheWorkAndReturnsOnlyWhenAllIsDone) {
  // Each item waits for the other, so one thread alone would give up with only its own.
  std::atomic<int> arrived = 0, met = 0;
  parallel_for(2, much_work, [&](size_t) {
    ++arrived;
    for (int wait = 0; wait < 60'000 && arrived < 2; ++wait)
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
    const bool together = arrived == 2;
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
    met += together ? 1 : 0;
  });
  EXPECT_EQ(met, 2);
}

TEST_F(ThreadPool, ServesNestedAndSimultaneousCallers) {
  std::atomic<size_t> sum = 0;
  const auto work = [&] {
    for (int round = 0; round < 50; ++round)
      parallel_for(8, much_work,
                   [&](size_t i) { parallel_for(4, much_work, [&](size_t j) { sum += 4 * i + j; }); });
  };
  std::thread other(work);
  work();
  other.join();
  EXPECT_EQ(sum, 100 * 31 * 32 / 2);
}

}  // namespace
}  // namespace kiso
