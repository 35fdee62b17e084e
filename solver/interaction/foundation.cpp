#include "interaction/foundation.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace kiso {

Vector Foundation::read(const Vector& unknowns) const {
  Vector moved(links.size());
  for (size_t i = 0; i < bearings(); ++i) {
    const double* node = &unknowns[3 * grid.bearings[i].node];
    const Point arm = lever(grid.bearings[i]);
    moved[i] = node[0] + arm.x * node[1] + arm.y * node[2];
  }
  for (size_t p = 0; p < piles(); ++p)
    std::fill(moved.begin() + first_link[p], moved.begin() + first_link[p + 1], grid.read(heads[p], unknowns));
  return moved;
}

void Foundation::load(const Vector& forces, double factor, Vector& nodal) const {
  for (size_t i = 0; i < bearings(); ++i) {
    double* node = &nodal[3 * grid.bearings[i].node];
    const Point arm = lever(grid.bearings[i]);
    node[0] += factor * forces[i];
    node[1] += factor * forces[i] * arm.x;
    node[2] += factor * forces[i] * arm.y;
  }
  for (size_t p = 0; p < piles(); ++p) {
    grid.load(heads[p],
              factor * std::accumulate(forces.begin() + first_link[p], forces.begin() + first_link[p + 1], 0.0),
              nodal);
  }
}

void Foundation::add_give(const Vector& forces, Vector& displacements) const {
  for (size_t i = bearings(); i < links.size(); ++i) displacements[i] += links[i].compliance * forces[i];
  for (size_t p = 0; p < piles(); ++p)
    layout.chains[p].add_shortening(&forces[first_link[p]], &displacements[first_link[p]]);
}

Foundation make_foundation(const RaftModel& model, RaftGrid grid, PileLayout layout, bool by_area) {
  Foundation foundation{&model, std::move(grid), std::move(layout), by_area};
  const Raft& raft = model.raft;
  foundation.loads = nodal_loads(foundation.grid, raft.plan, model.loads, by_area);
  foundation.links.assign(foundation.bearings(),
                          raft.contact ? Link{0, raft.tension ? -HUGE_VAL : 0, HUGE_VAL} : Link{});
  add_moment(foundation.grid, model.moment, foundation.loads);
  for (const Pile& pile : model.piles) foundation.heads.push_back(foundation.grid.anchor(pile.at));
  link_piles(foundation);
  return foundation;
}

void link_piles(Foundation& foundation) {
  foundation.links.resize(foundation.bearings());
  foundation.first_link = {foundation.links.size()};
  for (const PileChain& chain : foundation.layout.chains) {
    foundation.links.insert(foundation.links.end(), chain.links.begin(), chain.links.end());
    foundation.first_link.push_back(foundation.links.size());
  }
}

Matrix by_site(const Foundation& foundation, const Vector& forces) {
  Matrix on_sites(foundation.layout.sites.size(), foundation.piles());
  for (size_t p = 0; p < foundation.piles(); ++p) {
    size_t link = foundation.first_link[p];
    for (const size_t site : foundation.layout.chains[p].sites) on_sites(site, p) = forces[link++];
  }
  return on_sites;
}

void from_sites(const Foundation& foundation, const Matrix& at_sites, Vector& values) {
  for (size_t p = 0; p < foundation.piles(); ++p) {
    size_t link = foundation.first_link[p];
    for (const size_t site : foundation.layout.chains[p].sites) values[link++] = at_sites(site, p);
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
