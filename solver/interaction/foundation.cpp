#include "interaction/foundation.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace kiso {

Vector Foundation::read(const Vector& unknowns) const {
  Vector moved(springs.size());
  for (size_t i = 0; i < patches(); ++i) {
    const double* node = &unknowns[3 * grid.patches[i].node];
    const Point arm = lever(grid.patches[i]);
    moved[i] = node[0] + arm.x * node[1] + arm.y * node[2];
  }
  for (size_t p = 0; p < piles(); ++p)
    std::fill(moved.begin() + first_spring[p], moved.begin() + first_spring[p + 1], grid.read(heads[p], unknowns));
  return moved;
}

void Foundation::load(const Vector& forces, double factor, Vector& nodal) const {
  for (size_t i = 0; i < patches(); ++i) {
    double* node = &nodal[3 * grid.patches[i].node];
    const Point arm = lever(grid.patches[i]);
    node[0] += factor * forces[i];
    node[1] += factor * forces[i] * arm.x;
    node[2] += factor * forces[i] * arm.y;
  }
  for (size_t p = 0; p < piles(); ++p) {
    grid.load(heads[p],
              factor * std::accumulate(forces.begin() + first_spring[p], forces.begin() + first_spring[p + 1], 0.0),
              nodal);
  }
}

void Foundation::add_give(const Vector& forces, Vector& displacements) const {
  for (size_t i = patches(); i < springs.size(); ++i) displacements[i] += springs[i].compliance * forces[i];
  for (size_t p = 0; p < piles(); ++p)
    layout.meshes[p].add_shortening(&forces[first_spring[p]], &displacements[first_spring[p]]);
}

SlipLines slip_tangents(const Foundation& foundation, const Vector& forces) {
  const std::vector<InterfaceSpring>& springs = foundation.springs;
  if (std::ranges::none_of(springs, [](const InterfaceSpring& spring) { return spring.curve.slips(); })) return {};
  SlipLines lines{Vector(springs.size()), Vector(springs.size())};
  for (size_t i = foundation.patches(); i < springs.size(); ++i) {
    const double force = springs[i].bounded(forces[i]);
    lines.compliances[i] = springs[i].curve.compliance(force);
    lines.offsets[i] = springs[i].curve.slip(force) - lines.compliances[i] * force;
  }
  return lines;
}

Foundation make_foundation(const RaftModel& model, RaftGrid grid, PileLayout layout, bool by_area) {
  Foundation foundation{&model, std::move(grid), std::move(layout), by_area};
  const Raft& raft = model.raft;
  foundation.loads = nodal_loads(foundation.grid, raft.plan, model.loads, by_area);
  foundation.springs.assign(foundation.patches(), raft.contact
                                                      ? InterfaceSpring{0, raft.tension ? -HUGE_VAL : 0, HUGE_VAL}
                                                      : InterfaceSpring{});
  add_moment(foundation.grid, model.moment, foundation.loads);
  for (const Pile& pile : model.piles) foundation.heads.push_back(foundation.grid.shape_weights(pile.at));
  attach_piles(foundation);
  return foundation;
}

void attach_piles(Foundation& foundation) {
  foundation.springs.resize(foundation.patches());
  foundation.first_spring = {foundation.springs.size()};
  for (const PileMesh& pile_mesh : foundation.layout.meshes) {
    foundation.springs.insert(foundation.springs.end(), pile_mesh.springs.begin(), pile_mesh.springs.end());
    foundation.first_spring.push_back(foundation.springs.size());
  }
}

Matrix by_interval(const Foundation& foundation, const Vector& forces) {
  Matrix on_intervals(foundation.layout.intervals.size(), foundation.piles());
  for (size_t p = 0; p < foundation.piles(); ++p) {
    size_t spring = foundation.first_spring[p];
    for (const size_t interval : foundation.layout.meshes[p].intervals)
      on_intervals(interval, p) = forces[spring++];
  }
  return on_intervals;
}

void from_intervals(const Foundation& foundation, const Matrix& at_intervals, Vector& values) {
  for (size_t p = 0; p < foundation.piles(); ++p) {
    size_t spring = foundation.first_spring[p];
    for (const size_t interval : foundation.layout.meshes[p].intervals)
      values[spring++] = at_intervals(interval, p);
  }
}

std::array<double, 3> resultant(const RaftGrid& grid, const Vector& nodal) {
  std::array<double, 3> sum{};
  for (int j = 0; j < grid.ny; ++j) {
    const double y = (j - (grid.ny - 1) / 2.0) * grid.hy;
    for (int i = 0; i < grid.nx; ++i) {
      const double* node = &nodal[3 * (i + j * grid.nx)];
      sum[0] += node[0];
      sum[1] += node[0] * (i - (grid.nx - 1) / 2.0) * grid.hx + node[1];
      sum[2] += node[0] * y + node[2];
    }
  }
  return sum;
}

}  // namespace kiso
