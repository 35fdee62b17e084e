#include "methods/shared_solid.hpp"

#include "ground/loads.hpp"
#include "methods/fem_ground.hpp"

namespace kiso {
namespace {

/// A raft has so many bricks across it, or fewer if it is one of many, and no more than so many along it.
constexpr double cells_across_site = 20, cells_across_one_of_many = 8, most_cells_along = 40;
constexpr size_t many = 3;
/// A cap that stands clear needs few, since its piles allow for what the mesh misses.
constexpr double cells_across_clear_cap = 2;

MeshNeeds needs_of(const std::vector<const Foundation*>& foundations, const Loads& neighbours) {
  MeshNeeds needs{.spacing = {HUGE_VAL, HUGE_VAL}, .reach = foundations[0]->grid.box};
  const double cells = foundations.size() < many ? cells_across_site : cells_across_one_of_many;
  const auto mark = [&](const Rectangle& box) {
    needs.reach = enclose(needs.reach, box);
    needs.marks_x.insert(needs.marks_x.end(), {box.x0, box.x1});
    needs.marks_y.insert(needs.marks_y.end(), {box.y0, box.y1});
  };
  for (const Foundation* foundation : foundations) {
    const Rectangle& box = needs.loaded.emplace_back(foundation->grid.box);
    const double wanted =
        std::min(box.width(), box.length()) /
        (foundation->model->raft.contact || foundations.size() < many ? cells : cells_across_clear_cap);
    needs.spacing = {std::min(needs.spacing.x, std::max(wanted, box.width() / most_cells_along)),
                     std::min(needs.spacing.y, std::max(wanted, box.length() / most_cells_along))};
    mark(box);
    for (const DepthInterval& interval : foundation->layout.intervals) needs.depths.push_back(interval.bottom);
  }
  for (const AreaLoad& load : neighbours.areas) {
    mark(load.area);
    needs.depths.push_back(load.depth);
  }
  for (const ColumnLoad& load : neighbours.columns) mark({load.at.x, load.at.x, load.at.y, load.at.y});
  return needs;
}

SolidGround solid_under(const std::vector<const Foundation*>& foundations, const Profile& profile,
                        const Loads& neighbours, const FemOptions& options) {
  const Ground& ground = foundations[0]->model->ground;
  return {ground, profile, make_mesh(ground, profile, needs_of(foundations, neighbours), options), options};
}

}  // namespace

SharedSolid::SharedSolid(const std::vector<const Foundation*>& foundations, const Profile& profile,
                         const Loads& neighbours, const FemOptions& options)
    : ground_(solid_under(foundations, profile, neighbours, options), 2),
      neighbours_(ground_.solid().mesh().field_size()) {
  Vector unused;
  for (const Foundation* foundation : foundations) {
    couple_patches(ground_, *foundation);
    for (size_t p = 0; p < foundation->piles(); ++p) couple_pile(ground_, *foundation, p, unused);
  }
  Sampler loads;
  for (const auto& [area, pressure, depth] : neighbours.areas)
    ground_.solid().add_mean(loads, area, depth, depth, pressure * area.area());
  for (const auto& [at, force, depth, size] : neighbours.columns)
    ground_.solid().add_mean(loads, {at.x, at.x, at.y, at.y}, depth, depth, force);
  ground_.solid().load(loads, 1, neighbours_);
}

}  // namespace kiso
