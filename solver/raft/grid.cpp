#include "raft/grid.hpp"

#include <algorithm>

#include "numerics/require.hpp"

namespace kiso {
namespace {

constexpr double max_nodes = 260'000;

struct Local {
  int node;
  double u, v;  ///< From 0 to 1 across the cell.
};

/// A point on a grid line belongs to the better covered of the cells beside it.
Local locate(const RaftGrid& grid, Point point) {
  const double x = (point.x - grid.box.x0) / grid.hx, y = (point.y - grid.box.y0) / grid.hy;
  Local best{};
  double most = -1;
  for (int side = 0; side < 4; ++side) {
    const int i = std::clamp(static_cast<int>(x + (side % 2 == 0 ? 1e-7 : -1e-7)), 0, grid.nx - 2);
    const int j = std::clamp(static_cast<int>(y + (side < 2 ? 1e-7 : -1e-7)), 0, grid.ny - 2);
    if (grid.cell_cover(i, j) <= most) continue;
    most = grid.cell_cover(i, j);
    best = {i + j * grid.nx, x - i, y - j};
  }
  return best;
}

void find_cover(RaftGrid& grid, const Region& plan) {
  const bool full = plan.area() > (1 - 1e-12) * grid.box.area();
  grid.cover.assign(static_cast<size_t>(grid.quarters_x()) * grid.quarters_y(), full ? 1 : 0);
  for (int j = 0; j < grid.quarters_y() && !full; ++j) {
    for (const Ring& ring : plan.rings()) {
      const Ring strip = clip(ring, enclose(grid.quarter(0, j), grid.quarter(grid.quarters_x() - 1, j)));
      for (int i = 0; i < grid.quarters_x() && !strip.empty(); ++i) {
        const Rectangle quarter = grid.quarter(i, j);
        grid.cover[i + j * grid.quarters_x()] +=
            moments(clip(strip, quarter), quarter.centre()).area / quarter.area();
      }
    }
  }
}

void find_patches(RaftGrid& grid) {
  std::vector<ContactPatch> all(grid.nodes());
  const double area = grid.hx * grid.hy / 4;
  for (int j = 0; j < grid.quarters_y(); ++j) {
    for (int i = 0; i < grid.quarters_x(); ++i) {
      if (!grid.bears(i, j)) continue;
      ContactPatch& patch = all[grid.node_of_quarter(i, j)];
      patch.area += area;
      patch.offset.x += area * grid.hx * (i % 2 == 0 ? 0.25 : -0.25);
      patch.offset.y += area * grid.hy * (j % 2 == 0 ? 0.25 : -0.25);
    }
  }
  grid.patch_of.assign(grid.nodes(), -1);
  for (int node = 0; node < grid.nodes(); ++node) {
    const ContactPatch& sum = all[node];
    if (sum.area == 0) continue;
    grid.patch_of[node] = static_cast<int>(grid.patches.size());
    grid.patches.push_back({node, sum.area, {sum.offset.x / sum.area, sum.offset.y / sum.area}});
  }
}

/// A column with a size acts as a lattice of forces, two or more to a cell.
void add_column(const RaftGrid& grid, const Region& plan, const ColumnLoad& column, Vector& loads) {
  const Rectangle square = square_on(grid, column.at, column.size);
  const int count =
      column.size == 0
          ? 1
          : static_cast<int>(std::clamp(std::ceil(2 * column.size / std::min(grid.hx, grid.hy)), 6.0, 100.0));
  for (int j = 0; j < count; ++j) {
    for (int i = 0; i < count; ++i) {
      const Point at{square.x0 + square.width() * (i + 0.5) / count,
                     square.y0 + square.length() * (j + 0.5) / count};
      grid.load(grid.shape_weights(count > 1 && plan.contains(at) ? at : column.at), column.force / (count * count),
                loads);
    }
  }
}

}  // namespace

Point RaftGrid::position(int node) const {
  const int row = node / nx;
  return {box.x0 + box.width() * (node % nx) / (nx - 1), box.y0 + box.length() * row / (ny - 1)};
}

Point RaftGrid::centroid(const ContactPatch& patch) const {
  const Point node = position(patch.node);
  return {node.x + patch.offset.x, node.y + patch.offset.y};
}

Rectangle RaftGrid::quarter(int i, int j) const {
  return {box.x0 + i * hx / 2, box.x0 + (i + 1) * hx / 2, box.y0 + j * hy / 2, box.y0 + (j + 1) * hy / 2};
}

double RaftGrid::cell_cover(int i, int j) const {
  const double* first = &cover[2 * i + 2 * j * quarters_x()];
  return (first[0] + first[1] + first[quarters_x()] + first[quarters_x() + 1]) / 4;
}

ShapeWeights RaftGrid::shape_weights(Point point) const {
  const Local local = locate(*this, point);
  ShapeWeights at{local.node};
  for (int corner = 0; corner < 4; ++corner) {
    const double sx = corner % 2 == 0 ? -1 : 1, sy = corner < 2 ? -1 : 1;
    const double x = sx * (2 * local.u - 1), y = sy * (2 * local.v - 1), both = (1 + x) * (1 + y) / 8;
    at.weights[3 * corner] = both * (2 + x + y - x * x - y * y);
    at.weights[3 * corner + 1] = both * sx * hx / 2 * (x * x - 1);
    at.weights[3 * corner + 2] = both * sy * hy / 2 * (y * y - 1);
  }
  return at;
}

ShapeWeights RaftGrid::lever_weights(Point point) const {
  const auto [node, u, v] = locate(*this, point);
  return {node, {(1 - u) * (1 - v), 0, 0, u * (1 - v), 0, 0, (1 - u) * v, 0, 0, u * v, 0, 0}};
}

ShapeWeights RaftGrid::slope_weights(Point point, int axis) const {
  ShapeWeights at = lever_weights(point);
  std::rotate(std::begin(at.weights), std::end(at.weights) - 1 - axis, std::end(at.weights));
  return at;
}

double RaftGrid::read(const ShapeWeights& at, const Vector& unknowns) const {
  double sum = 0;
  for (int k = 0; k < 12; ++k) sum += at.weights[k] * unknowns[unknown(at.node, k)];
  return sum;
}

void RaftGrid::load(const ShapeWeights& at, double force, Vector& loads) const {
  for (int k = 0; k < 12; ++k) loads[unknown(at.node, k)] += force * at.weights[k];
}

RaftGrid make_grid(const Raft& raft) {
  require(!raft.plan.rings().empty() && positive(raft.spacing), "the raft needs a plan and a spacing above zero");
  RaftGrid grid{raft.plan.bounds()};
  const auto count = [&](double size) { return std::max(1.0, std::ceil(size / raft.spacing - 1e-6)) + 1; };
  const double nx = count(grid.box.width()), ny = count(grid.box.length());
  require(nx * ny <= max_nodes,
          "a spacing of {:g} m gives the raft {:.0f} nodes, and the limit is {:.0f}: use a larger spacing",
          raft.spacing, nx * ny, max_nodes);
  grid.nx = static_cast<int>(nx);
  grid.ny = static_cast<int>(ny);
  grid.hx = grid.box.width() / (nx - 1);
  grid.hy = grid.box.length() / (ny - 1);
  find_cover(grid, raft.plan);
  find_patches(grid);
  require(grid.patches.size() >= 3, "a spacing of {:g} m is too coarse for the raft's outline: use a smaller one",
          raft.spacing);
  return grid;
}

RaftGrid refined_window(const RaftGrid& grid, const Rectangle& window, int along_x, int along_y) {
  const auto line = [](double cells, int nodes) { return static_cast<int>(std::clamp(cells, 0.0, nodes - 1.0)); };
  const int i0 = line(std::floor((window.x0 - grid.box.x0) / grid.hx + 1e-6), grid.nx),
            i1 = line(std::ceil((window.x1 - grid.box.x0) / grid.hx - 1e-6), grid.nx);
  const int j0 = line(std::floor((window.y0 - grid.box.y0) / grid.hy + 1e-6), grid.ny),
            j1 = line(std::ceil((window.y1 - grid.box.y0) / grid.hy - 1e-6), grid.ny);
  const Point low = grid.position(i0 + j0 * grid.nx), high = grid.position(i1 + j1 * grid.nx);
  RaftGrid fine{{low.x, high.x, low.y, high.y},
                (i1 - i0) * along_x + 1,
                (j1 - j0) * along_y + 1,
                grid.hx / along_x,
                grid.hy / along_y};
  for (int j = 0; j < fine.quarters_y(); ++j) {
    for (int i = 0; i < fine.quarters_x(); ++i)
      fine.cover.push_back(grid.cover[2 * i0 + i / along_x + (2 * j0 + j / along_y) * grid.quarters_x()]);
  }
  find_patches(fine);
  return fine;
}

Rectangle square_on(const RaftGrid& grid, Point centre, double size) {
  const double x = std::clamp(std::min(centre.x - grid.box.x0, grid.box.x1 - centre.x), 0.0, size / 2);
  const double y = std::clamp(std::min(centre.y - grid.box.y0, grid.box.y1 - centre.y), 0.0, size / 2);
  return {centre.x - x, centre.x + x, centre.y - y, centre.y + y};
}

Moments covered(const Region& plan, const Rectangle& window) {
  Moments sum;
  for (const Ring& ring : plan.rings()) {
    const Moments part = moments(clip(ring, window), window.centre());
    sum.area += part.area;
    sum.x += part.x;
    sum.y += part.y;
  }
  return sum;
}

Vector nodal_loads(const RaftGrid& grid, const Region& plan, const Loads& loads, bool by_area) {
  Vector result(3 * static_cast<size_t>(grid.nodes()));
  for (const ColumnLoad& column : loads.columns) add_column(grid, plan, column, result);
  const auto index = [](double offset, double size, int count) {
    return std::clamp(static_cast<int>(2 * offset / size), 0, count - 1);
  };
  for (const AreaLoad& load : loads.areas) {
    const Rectangle area = overlap(load.area, grid.box);
    const int last_i = index(area.x1 - grid.box.x0, grid.hx, grid.quarters_x()),
              last_j = index(area.y1 - grid.box.y0, grid.hy, grid.quarters_y());
    for (int j = index(area.y0 - grid.box.y0, grid.hy, grid.quarters_y()); j <= last_j; ++j) {
      for (int i = index(area.x0 - grid.box.x0, grid.hx, grid.quarters_x()); i <= last_i; ++i) {
        const Rectangle piece = overlap(area, grid.quarter(i, j));
        const double cover = grid.cover[i + j * grid.quarters_x()];
        if (piece.width() <= 0 || piece.length() <= 0 || cover < 1e-12) continue;
        const Moments part = cover > 1 - 1e-12 ? Moments{piece.area()} : covered(plan, piece);
        if (part.area <= 1e-12 * piece.area()) continue;
        const Point centre{piece.centre().x + part.x / part.area, piece.centre().y + part.y / part.area};
        const double force = load.pressure * part.area;
        if (!by_area) {
          grid.load(grid.lever_weights(centre), force, result);
          continue;
        }
        const int node = grid.node_of_quarter(i, j);
        result[3 * node] += force;
        result[3 * node + 1] += force * (centre.x - grid.position(node).x);
        result[3 * node + 2] += force * (centre.y - grid.position(node).y);
      }
    }
  }
  return result;
}

void add_moment(const RaftGrid& grid, Point moment, Vector& loads) {
  if (moment == Point{}) return;
  require(std::isfinite(moment.x + moment.y), "the moment must be made of finite numbers");
  const auto row = [&](const ContactPatch& patch) {
    const Point p = grid.position(patch.node);
    return std::array{1.0, p.x - grid.box.centre().x, p.y - grid.box.centre().y};
  };
  Matrix normal(3, 3);
  for (const ContactPatch& patch : grid.patches) {
    for (size_t a = 0; a < 3; ++a) add_scaled({normal.column(a), 3}, patch.area * row(patch)[a], row(patch));
  }
  const Matrix planes = inverse(normal);
  for (const ContactPatch& patch : grid.patches) {
    loads[3 * patch.node] += patch.area * (moment.x * dot({planes.column(1), 3}, row(patch)) +
                                           moment.y * dot({planes.column(2), 3}, row(patch)));
  }
}

std::vector<std::pair<int, int>> neighbouring_nodes(const RaftGrid& grid) {
  const auto bears = [&](int i, int j) {
    return i >= 0 && j >= 0 && i < grid.quarters_x() && j < grid.quarters_y() && grid.bears(i, j);
  };
  std::vector<std::pair<int, int>> pairs;
  for (const ContactPatch& patch : grid.patches) {
    const int node = patch.node, i = 2 * (node % grid.nx), j = 2 * (node / grid.nx);
    if ((bears(i, j) || bears(i, j - 1)) && grid.patch_of[node + 1] >= 0) pairs.emplace_back(node, node + 1);
    if ((bears(i, j) || bears(i - 1, j)) && grid.patch_of[node + grid.nx] >= 0)
      pairs.emplace_back(node, node + grid.nx);
  }
  return pairs;
}

Raft refined(Raft raft) {
  raft.spacing /= 2;
  if (auto* beams = std::get_if<Grillage>(&raft.structure)) *beams = {beams->beam_ei / 2, beams->beam_gj / 2};
  return raft;
}

}  // namespace kiso
