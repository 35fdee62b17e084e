#include "interaction/symmetry.hpp"

#include <cmath>

#include "fem/ground_mesh.hpp"

namespace kiso {

bool is_symmetric(const Foundation& foundation, bool along_x) {
  const RaftGrid& grid = foundation.grid;
  const auto twin = [&](int index, int nx, int ny) {
    return along_x ? index + nx - 1 - 2 * (index % nx) : index + nx * (ny - 1 - 2 * (index / nx));
  };
  for (size_t q = 0; q < grid.cover.size(); ++q) {
    if (std::abs(grid.cover[q] - grid.cover[twin(static_cast<int>(q), grid.quarters_x(), grid.quarters_y())]) >
        1e-9)
      return false;
  }
  const double noise = 1e-9 * largest_size(foundation.loads);
  for (int node = 0; node < grid.nodes(); ++node) {
    const int other = twin(node, grid.nx, grid.ny);
    for (int k = 0; k < 3; ++k) {
      const double sign = k == (along_x ? 1 : 2) ? -1 : 1;
      if (std::abs(foundation.loads[3 * node + k] - sign * foundation.loads[3 * other + k]) > noise) return false;
    }
    if (grid.bearing_of[node] < 0) continue;
    // Earlier stages leave their mark in the links' bounds.
    const double a = foundation.links[grid.bearing_of[node]].lower,
                 b = foundation.links[grid.bearing_of[other]].lower;
    if (a != b && std::abs(a - b) > 1e-4 * std::max(std::abs(a), std::abs(b))) return false;
  }
  return is_symmetric(
      foundation.model->piles, grid.box.centre(), along_x,
      [](const Pile& p) {
        return Rectangle{p.at.x, p.at.x, p.at.y, p.at.y};
      },
      [](Pile a, const Pile& b) {
        a.at = b.at;
        return a == b;
      });
}

}  // namespace kiso
