#include "interaction/support.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace kiso {

Vector MeshedSupport::read(const Vector& unknowns) const {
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

void MeshedSupport::load(const Vector& forces, double factor, Vector& nodal) const {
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

void MeshedSupport::add_give(const Vector& forces, Vector& displacements) const {
  for (size_t i = patches(); i < springs.size(); ++i) displacements[i] += springs[i].compliance * forces[i];
  for (size_t p = 0; p < piles(); ++p)
    layout.meshes[p].add_shortening(&forces[first_spring[p]], &displacements[first_spring[p]]);
}

SlipLines slip_tangents(const MeshedSupport& support, const Vector& forces) {
  const std::vector<InterfaceSpring>& springs = support.springs;
  if (std::ranges::none_of(springs, [](const InterfaceSpring& spring) { return spring.curve.slips(); })) return {};
  SlipLines lines{Vector(springs.size()), Vector(springs.size())};
  for (size_t i = support.patches(); i < springs.size(); ++i) {
    const double force = springs[i].bounded(forces[i]);
    lines.compliances[i] = springs[i].curve.compliance(force);
    lines.offsets[i] = springs[i].curve.slip(force) - lines.compliances[i] * force;
  }
  return lines;
}

void set_loads(MeshedSupport& support, const Loading& loading) {
  support.model.loads = loading.loads;
  support.model.moment = loading.moment;
  support.loads = nodal_loads(support.grid, support.model.raft.plan, loading.loads, support.by_area);
  add_moment(support.grid, loading.moment, support.loads);
}

MeshedSupport mesh_support(RaftModel model, RaftGrid grid, PileLayout layout, bool by_area) {
  MeshedSupport support{std::move(model), std::move(grid), std::move(layout), by_area};
  const Raft& raft = support.model.raft;
  set_loads(support, {support.model.loads, support.model.moment});
  support.bears = raft.contact;
  support.springs.assign(support.patches(), raft.contact
                                                ? InterfaceSpring{0, raft.tension ? -HUGE_VAL : 0, HUGE_VAL}
                                                : InterfaceSpring{});

  for (const Pile& pile : support.model.piles) support.heads.push_back(support.grid.shape_weights(pile.at));
  attach_piles(support);
  return support;
}

void attach_piles(MeshedSupport& support) {
  support.springs.resize(support.patches());
  support.first_spring = {support.springs.size()};
  for (const PileMesh& pile_mesh : support.layout.meshes) {
    support.springs.insert(support.springs.end(), pile_mesh.springs.begin(), pile_mesh.springs.end());
    support.first_spring.push_back(support.springs.size());
  }
}

Matrix by_interval(const MeshedSupport& support, const Vector& forces) {
  Matrix on_intervals(support.layout.intervals.size(), support.piles());
  for (size_t p = 0; p < support.piles(); ++p) {
    size_t spring = support.first_spring[p];
    for (const size_t interval : support.layout.meshes[p].intervals) on_intervals(interval, p) = forces[spring++];
  }
  return on_intervals;
}

void from_intervals(const MeshedSupport& support, const Matrix& at_intervals, Vector& values) {
  for (size_t p = 0; p < support.piles(); ++p) {
    size_t spring = support.first_spring[p];
    for (const size_t interval : support.layout.meshes[p].intervals) values[spring++] = at_intervals(interval, p);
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
