#include "numerics/dense.hpp"

#include <Eigen/Core>
#include <Eigen/LU>
#include <Eigen/QR>

#include "kiso/errors.hpp"
#include "messages/say.hpp"

namespace kiso {
namespace {

using View = Eigen::Map<Eigen::MatrixXd>;
using ConstView = Eigen::Map<const Eigen::MatrixXd>;

Eigen::Map<const Eigen::VectorXd> view(std::span<const double> x) {
  return {x.data(), static_cast<Eigen::Index>(x.size())};
}

}  // namespace

Matrix inverse(const Matrix& a) {
  Matrix result(a.rows(), a.rows());
  if (a.rows() == 0) return result;
  View out(result.column(0), a.rows(), a.rows());
  out = ConstView(a.column(0), a.rows(), a.rows()).inverse();
  if (!out.allFinite())
    throw NoSolution(say("the equations are singular: check the sizes and units of the inputs"));
  return result;
}

Vector least_squares(const Matrix& a, const Vector& b) {
  Eigen::ColPivHouseholderQR<Eigen::MatrixXd> qr;
  const Eigen::VectorXd x =
      qr.setThreshold(1e-9).compute(ConstView(a.column(0), a.rows(), a.columns())).solve(view(b));
  return x.allFinite() ? Vector(x.begin(), x.end()) : Vector(a.columns());
}

double largest_size(std::span<const double> values) {
  return values.empty() ? 0 : view(values).cwiseAbs().maxCoeff<Eigen::PropagateNaN>();
}

double largest_difference(std::span<const double> a, std::span<const double> b) {
  return a.empty() ? 0 : (view(a) - view(b)).cwiseAbs().maxCoeff<Eigen::PropagateNaN>();
}

}  // namespace kiso
