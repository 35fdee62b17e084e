#include "kiso/grid_wall.hpp"

#include "fem/bricks.hpp"
#include "geometry/polygon.hpp"
#include "geometry/symmetry.hpp"
#include "ground/loads.hpp"
#include "ground/steinbrenner.hpp"
#include "numerics/require.hpp"

namespace kiso {
namespace {

/// The middle of a wall, counted from 0; or of a bay, at a half.
Point along_grid(const GridWall& wall, double i, double j) {
  const double t = wall.thickness;
  return {wall.plan.x0 + t / 2 + (wall.plan.width() - t) * i / wall.bays_x,
          wall.plan.y0 + t / 2 + (wall.plan.length() - t) * j / wall.bays_y};
}

/// The homogeneous block, and the ground under its base nodes.
class ImprovedBlock {
 public:
  ImprovedBlock(const Ground& ground, const GridWall& wall, double ratio) : mesh_(lay_out(wall)), material_(mesh_) {
    mesh_.each_brick([&](size_t i, size_t j, size_t k) {
      material_.set(mesh_.index(i, j, k), ratio * wall.modulus, wall.poisson);
    });
    Ground below = ground;
    below.foundation_depth += wall.height;
    const Profile profile = initial_profile(below, wall.plan);
    const size_t nx = mesh_.x.nodes(), count = nx * mesh_.y.nodes();
    flexibility_ = Matrix(count, count);
    for (size_t a = 0; a < count; ++a) {
      const Point at{mesh_.x.lines[a % nx], mesh_.y.lines[a / nx]};
      const double hx = mesh_.x.size(0) / 2, hy = mesh_.y.size(0) / 2;
      const Rectangle area = overlap(wall.plan, {at.x - hx, at.x + hx, at.y - hy, at.y + hy});
      base_.push_back(mesh_.vertical(mesh_.index(a % nx, a / nx, mesh_.z.cells())));
      areas_.push_back(area.area());
      for (size_t b = 0; b < count; ++b) {
        for (const Stratum& s : profile) {
          flexibility_(b, a) += rectangle_influence(area, {mesh_.x.lines[b % nx], mesh_.y.lines[b / nx]}, s.top,
                                                    s.bottom, s.poisson) /
                                (s.modulus * area.area());
        }
      }
    }
  }

  /// The block stands on springs, whose far ends are moved until its base settles as the ground does.
  Vector solve(const Loads& loads) const {
    Vector nodal(mesh_.field_size());
    const auto add = [&](const Rectangle& area, double force) {
      for (const auto& [node, weight] : on_top(area)) nodal[node] += force * weight;
    };
    for (const AreaLoad& load : loads.areas) add(load.area, load.pressure * load.area.area());
    for (const auto& [at, force, depth, size] : loads.columns) add({at.x, at.x, at.y, at.y}, force);
    const Vector none(base_.size()), start = gaps(on_springs(nodal, none), none);
    Convergence convergence;
    Vector shift = gmres([&](const Vector& x) { return gaps(on_springs(Vector(nodal.size()), x), x); }, start,
                         1e-6 * std::sqrt(dot(start, start)), convergence);
    for (double& value : shift) value = -value;
    return on_springs(nodal, shift);
  }

  std::vector<std::pair<size_t, double>> on_top(const Rectangle& area) const {
    std::vector<std::pair<size_t, double>> weights;
    for (const auto& [j, in_y] : mesh_.y.mean(area.y0, area.y1)) {
      for (const auto& [i, in_x] : mesh_.x.mean(area.x0, area.x1))
        weights.emplace_back(mesh_.vertical(mesh_.index(i, j, 0)), in_x * in_y);
    }
    return weights;
  }

 private:
  static Mesh lay_out(const GridWall& wall) {
    const auto axis = [](double from, double to, int cells) {
      const double size = (to - from) / cells;
      return Axis{graded_lines({from, to}, {{from, to, size}}, 1.2), size * size / 12};
    };
    const auto cells = [](int bays) { return std::clamp(4 * bays, 12, 32); };
    return {axis(wall.plan.x0, wall.plan.x1, cells(wall.bays_x)),
            axis(wall.plan.y0, wall.plan.y1, cells(wall.bays_y)), axis(0, wall.height, 4)};
  }

  /// Any stiffness gives the same answer. This, of the ground under a patch a few cells wide, gives it soon.
  double spring(size_t a) const { return areas_[a] / (12 * flexibility_(0, 0) * areas_[0]); }

  Vector on_springs(Vector nodal, const Vector& shift) const {
    Vector springs(nodal.size()), displacements(nodal.size());
    for (size_t a = 0; a < base_.size(); ++a) {
      springs[base_[a]] = spring(a);
      nodal[base_[a]] += spring(a) * shift[a];
    }
    // The base is smooth. Three supports keep the block from drifting sideways, and carry nothing.
    const size_t corner = mesh_.index(0, 0, mesh_.z.cells());
    springs[corner] = springs[mesh_.block() + corner] = springs[mesh_.block() + corner + mesh_.x.cells()] =
        HUGE_VAL;
    solve_supported(mesh_, material_, springs, nodal, displacements, 1e-9);
    return displacements;
  }

  Vector gaps(const Vector& displacements, const Vector& shift) const {
    Vector result(base_.size());
    for (size_t a = 0; a < base_.size(); ++a) {
      result[a] += displacements[base_[a]];
      add_scaled(result, -spring(a) * (displacements[base_[a]] - shift[a]),
                 {flexibility_.column(a), result.size()});
    }
    return result;
  }

  Mesh mesh_;
  Material material_;
  std::vector<size_t> base_;
  Vector areas_;
  Matrix flexibility_;
};

void check(const Ground& ground, const GridWall& wall, const Loads& loads) {
  check(ground);
  check(loads);
  require(ground.stiffness == Stiffness::linear && ground.blocks.empty(),
          "a grid wall takes linear ground without blocks: give moduli for the working strain");
  require(wall.bays_x >= 1 && wall.bays_y >= 1 && wall.bays_x <= 60 && wall.bays_y <= 60,
          "the grid needs from 1 to 60 bays each way");
  require(positive(wall.thickness) && positive(wall.height) && positive(wall.modulus) && wall.poisson >= 0 &&
              wall.poisson < 0.5 && positive(wall.equivalent_ratio.value_or(1)),
          "the walls need a thickness, a height and a modulus above zero, and a Poisson's ratio below 0.5");
  require(wall.plan.width() > (wall.bays_x + 1) * wall.thickness &&
              wall.plan.length() > (wall.bays_y + 1) * wall.thickness,
          "the walls fill their whole plan: use fewer bays or thinner walls");
  require(ground.base == Base::half_space ||
              ground.foundation_depth + wall.height < log_depth(ground) - depth_tolerance,
          "the walls reach the bottom of the last layer: add the layers below them");
  require(same_place(overlap(wall.plan, bounds(loads)), bounds(loads)),
          "a load lies outside the grid: keep the loads within the walls' plan");
}

}  // namespace

std::vector<Rectangle> GridWall::walls() const {
  std::vector<Rectangle> all;
  for (int i = 0; i <= bays_x; ++i)
    all.push_back(
        {along_grid(*this, i, 0).x - thickness / 2, along_grid(*this, i, 0).x + thickness / 2, plan.y0, plan.y1});
  for (int j = 0; j <= bays_y; ++j)
    all.push_back(
        {plan.x0, plan.x1, along_grid(*this, 0, j).y - thickness / 2, along_grid(*this, 0, j).y + thickness / 2});
  return all;
}

GridWallResult solve_grid_wall(const Ground& ground, const GridWall& wall, const Loads& loads,
                               const SettlementOptions& options) {
  check(ground, wall, loads);
  require(options.method != Method::layered, "a grid wall needs the simplified or the fem method");
  GridWallResult result;
  const int across = wall.bays_x + 1, crossings = across * (wall.bays_y + 1);
  for (int kind = 0; kind < 3; ++kind) {
    for (int j = 0; j + (kind == 2 ? 1 : 0) <= wall.bays_y; ++j) {
      for (int i = 0; i + (kind == 1 ? 1 : 0) <= wall.bays_x; ++i)
        result.points.push_back(along_grid(wall, i + (kind == 1 ? 0.5 : 0), j + (kind == 2 ? 0.5 : 0)));
    }
  }
  const Point bay{along_grid(wall, 1, 1).x - along_grid(wall, 0, 0).x,
                  along_grid(wall, 1, 1).y - along_grid(wall, 0, 0).y};
  if (options.method == Method::fem) {
    Ground improved = ground;
    for (const Rectangle& plan : wall.walls())
      improved.blocks.push_back(
          {plan, ground.foundation_depth, ground.foundation_depth + wall.height, wall.modulus, wall.poisson});
    improved.excavation.pressure = 0;
    std::vector<Probe> probes;
    for (const Point& p : result.points) probes.push_back({p});
    SettlementOptions meshed = options;
    if (!meshed.fem.spacing) meshed.fem.spacing = wall.thickness / 2;
    Settlement settlement = solve_settlement(improved, loads, probes, meshed);
    result.settlements = std::move(settlement.at_points);
    result.fem = settlement.fem;
  } else {
    result.equivalent_ratio = wall.equivalent_ratio
                                  ? *wall.equivalent_ratio
                                  : equivalent_modulus_ratio({std::min(bay.x, bay.y), std::max(bay.x, bay.y),
                                                              wall.thickness, wall.height, wall.poisson});
    const ImprovedBlock block(ground, wall, *result.equivalent_ratio);
    const Vector displacements = block.solve(loads);
    for (const Point& p : result.points) {
      double& settlement = result.settlements.emplace_back();
      for (const auto& [node, weight] : block.on_top({p.x, p.x, p.y, p.y}))
        settlement += weight * displacements[node];
    }
  }
  const Vector& s = result.settlements;
  for (int n = 0; n < crossings; ++n) {
    if ((n + 1) % across != 0)
      result.max_distortion = std::max(result.max_distortion, std::abs(s[n + 1] - s[n]) / bay.x);
    if (n + across < crossings)
      result.max_distortion = std::max(result.max_distortion, std::abs(s[n + across] - s[n]) / bay.y);
  }
  return result;
}

}  // namespace kiso
