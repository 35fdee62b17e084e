#include "pile/lateral_pile.hpp"

#include <algorithm>
#include <cmath>

namespace kiso {
namespace {

using Block = std::array<double, 4>;
using EndValues = std::array<double, 2>;

EndValues times(const Block& m, const EndValues& v) {
  return {m[0] * v[0] + m[1] * v[1], m[2] * v[0] + m[3] * v[1]};
}
Block transposed(const Block& m) { return {m[0], m[2], m[1], m[3]}; }

}  // namespace

double subgrade_ratio(double displacement) {
  return std::min(3.16, std::sqrt(0.01 / std::max(std::abs(displacement), 1e-6)));
}

double group_factor(double spacing) { return std::min(0.15 * spacing + 0.10, 1.0); }

// Each node has a displacement and a slope. This couples an element's upper node (rows) to its lower.
LateralBeam::Block LateralBeam::coupling(size_t element) const {
  const double h = depths_[element + 1] - depths_[element], k = rigidity_ / h;
  return {-12 * k / (h * h), 6 * k / h, -6 * k / h, 2 * k};
}

void LateralBeam::set_springs(Vector springs) {
  springs_ = std::move(springs);
  pivots_.resize(size());
  Block below{};
  for (size_t i = size() - 1; i > 0; --i) {
    const Block c = coupling(i - 1);
    const Block d{below[0] - c[0] + springs_[i], below[1] + c[2], below[2] + c[2], below[3] + 2 * c[3]};
    const double determinant = d[0] * d[3] - d[1] * d[2];
    pivots_[i] = {d[3] / determinant, -d[1] / determinant, -d[2] / determinant, d[0] / determinant};
    const EndValues first = times(c, times(pivots_[i], {c[0], c[1]})),
                    second = times(c, times(pivots_[i], {c[2], c[3]}));
    below = {-c[0] - first[0], c[1] - second[0], c[1] - first[1], 2 * c[3] - second[1]};
  }
}

Vector LateralBeam::bend(double head, const double* shift) const {
  std::vector<EndValues> loads(size());
  for (size_t i = size() - 1; i > 0; --i) {
    loads[i][0] += springs_[i] * shift[i];
    const EndValues passed = times(coupling(i - 1), times(pivots_[i], loads[i]));
    loads[i - 1] = {-passed[0], -passed[1]};
  }
  Vector displacements{head};
  EndValues above{head, 0};
  for (size_t i = 1; i < size(); ++i) {
    const EndValues pulled = times(transposed(coupling(i - 1)), above);
    above = times(pivots_[i], {loads[i][0] - pulled[0], loads[i][1] - pulled[1]});
    displacements.push_back(above[0]);
  }
  return displacements;
}

void LateralBeam::forces(double head, const double* shift, double* out) const {
  const Vector displacements = bend(head, shift);
  for (size_t i = 0; i < size(); ++i) out[i] = springs_[i] * (displacements[i] - shift[i]);
}

void LateralBeam::section_forces(const double* forces, LateralPile& pile) const {
  pile.moments = pile.shears = Vector(size());
  double below = 0;
  for (size_t i = size(); i-- > 0;) {
    if (i + 1 < size()) pile.moments[i] = pile.moments[i + 1] + below * (depths_[i + 1] - depths_[i]);
    // A spring stands for the reaction above and below its node.
    pile.shears[i] = below + forces[i] * (i == 0 ? 1 : i + 1 == size() ? 0 : 0.5);
    below += forces[i];
  }
  pile.max_moment = largest_size(pile.moments);
}

}  // namespace kiso
