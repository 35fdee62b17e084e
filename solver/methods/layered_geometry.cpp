#include "methods/layered_geometry.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "pile/resistance.hpp"

namespace kiso {
namespace {

using std::numbers::pi;

RadialGrid radial_grid(const RaftGrid& grid, const std::vector<Pile>& piles, double top_thickness) {
  double least = std::min({grid.hx / 2, grid.hy / 2, top_thickness}), reach = 0;
  for (const Pile& pile : piles) {
    least = std::min(least, pile.diameter / 2);
    reach = std::max(reach, 2 * group_radius(pile) + pile.diameter);
  }
  return {1e-3 * least, std::hypot(grid.box.width(), grid.box.length()) + reach, false};
}

void add_pile_to_patch(RadialRows& rows, const RaftGrid& grid, const Pile& pile, const ContactPatch& patch) {
  const double radius = std::hypot(group_radius(pile), pile.diameter / 2), size = std::max(grid.hx, grid.hy);
  const double apart = distance(pile.at, grid.centroid(patch));
  if (apart > 6.1 * size + 3 * radius) return rows.add(apart, 1);
  const int around = apart < 0.9 * size + 3 * radius ? 8 : 1;
  const int x = patch.node % grid.nx, y = patch.node / grid.nx;
  for (int k = 0; k < around; ++k) {
    const double angle = (2 * k + 1) * pi / 8, out = around > 1 ? radius : 0;
    const Point on_ring{pile.at.x + out * std::cos(angle), pile.at.y + out * std::sin(angle)};
    if (patch.area > 0.99 * grid.hx * grid.hy) {
      rows.add_mean(on_ring, enclose(grid.quarter(2 * x - 1, 2 * y - 1), grid.quarter(2 * x, 2 * y)), 1.0 / around);
      continue;
    }
    for (int j = std::max(2 * y - 1, 0); j <= std::min(2 * y, grid.quarters_y() - 1); ++j) {
      for (int i = std::max(2 * x - 1, 0); i <= std::min(2 * x, grid.quarters_x() - 1); ++i) {
        if (grid.bears(i, j))
          rows.add_mean(on_ring, grid.quarter(i, j), grid.hx * grid.hy / (4 * patch.area * around));
      }
    }
  }
}

}  // namespace

void add_own_rows(RadialRows& rows, const Pile& pile) {
  for (int discs = 0; discs < 3; ++discs) {
    rows.add_coaxial(pile.diameter / 2, discs, 1.0 / pile.count);
    for (int k = 1; k < pile.count; ++k)
      rows.add(2 * group_radius(pile) * std::sin(pi * k / pile.count), 1.0 / pile.count);
    rows.end_row();
  }
}

LayeredGeometry::LayeredGeometry(const RaftGrid& grid, const std::vector<Pile>& piles, double top_thickness,
                                 bool near_raft)
    : radial(radial_grid(grid, piles, top_thickness)),
      convolution(grid.quarters_x(), grid.quarters_y()),
      offsets(radial),
      pile_to_patch(radial),
      pile_to_itself(radial),
      neighbours(piles.size()),
      first_apart(radial.size()) {
  const double size = std::max(grid.hx, grid.hy) / 2;
  for (int j = 0; j < grid.quarters_y(); ++j) {
    for (int i = 0; i < grid.quarters_x(); ++i) {
      quarter_patch.push_back(grid.bears(i, j) ? grid.patch_of[grid.node_of_quarter(i, j)] : -1);
      const double apart = distance({}, {i * grid.hx / 2, j * grid.hy / 2});
      if (apart > 30.1 * size) {
        offsets.add(apart, 1);
      } else {
        offsets.add_mean(grid.quarter(i, j), grid.quarter(0, 0));
      }
      offsets.end_row();
    }
  }
  for (size_t p = 0; p < piles.size(); ++p) {
    add_own_rows(pile_to_itself, piles[p]);
    for (size_t i = 0; near_raft && i < grid.patches.size(); ++i) {
      add_pile_to_patch(pile_to_patch, grid, piles[p], grid.patches[i]);
      pile_to_patch.end_row();
    }
    for (size_t other = 0; other < p; ++other) {
      const RadialGrid::Stencil apart = radial.stencil(distance(piles[p].at, piles[other].at));
      neighbours[p].push_back({other, apart});
      neighbours[other].push_back({p, apart});
      first_apart = std::min<size_t>(first_apart, apart.first);
      end_apart = std::max<size_t>(end_apart, apart.first + 4);
    }
  }
  for (auto& others : neighbours)
    std::ranges::stable_sort(others, {}, [](const Neighbour& other) { return other.apart.first; });
  first_apart = std::min(first_apart, end_apart);
}

Vector LayeredGeometry::to_quarters(const RaftGrid& grid, const double* forces) const {
  Vector quarters(quarter_patch.size());
  for (size_t q = 0; q < quarters.size(); ++q) {
    const int patch = quarter_patch[q];
    if (patch >= 0) quarters[q] = forces[patch] * grid.hx * grid.hy / (4 * grid.patches[patch].area);
  }
  return quarters;
}

Vector strain_weights(const RaftGrid& grid, const Vector& nodal_loads) {
  const double spread = std::min(grid.box.width(), grid.box.length()) / 8;
  Vector bell(grid.nodes()), loads(grid.nodes()), areas(grid.nodes());
  for (int node = 0; node < grid.nodes(); ++node) {
    bell[node] = std::exp(-std::pow(distance(grid.position(node), grid.position(0)) / spread, 2) / 2);
    loads[node] = nodal_loads[3 * node];
  }
  for (const ContactPatch& patch : grid.patches) areas[patch.node] = patch.area;
  const Convolution smoothing(grid.nx, grid.ny);
  const Convolution::Spectrum kernel = smoothing.kernel(bell);
  loads = smoothing.apply(kernel, loads);
  areas = smoothing.apply(kernel, areas);
  Vector weights;
  double total = 0;
  for (const ContactPatch& patch : grid.patches) {
    total += weights.emplace_back(patch.area * (std::max(loads[patch.node] / areas[patch.node], 0.0) + 1e-12));
  }
  for (double& weight : weights) weight /= total;
  return weights;
}

}  // namespace kiso
