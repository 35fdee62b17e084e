#include "fem/fem_ground.hpp"

#include <fmt/core.h>

#include <cmath>
#include <map>
#include <numbers>

#include "fem/ties.hpp"
#include "raft/symmetry.hpp"

namespace kiso {
namespace {

using std::numbers::pi;

constexpr double cells_across = 24, offset_tolerance = 1e-5;

MeshNeeds needs_of(const Foundation& foundation) {
  const RaftGrid& grid = foundation.grid;
  const double wanted = std::max(std::min(grid.box.width(), grid.box.length()) / cells_across,
                                 std::max(grid.box.width(), grid.box.length()) / 100);
  const auto divided = [&](double size) {
    return size / std::ceil(size / wanted - 0.25 * (size > wanted ? 1 : 0));
  };
  MeshNeeds needs{.loaded = {grid.box},
                  .spacing = {divided(grid.hx), divided(grid.hy)},
                  .reach = grid.box,
                  .mirror_x = is_symmetric(foundation, true),
                  .mirror_y = is_symmetric(foundation, false)};
  for (const Pile& pile : foundation.model->piles) {
    if (pile.shaft == Shaft::bonded) needs.busy_depths.push_back(pile.length);
  }
  std::sort(needs.busy_depths.begin(), needs.busy_depths.end());
  needs.busy_depths.erase(std::unique(needs.busy_depths.begin(), needs.busy_depths.end()), needs.busy_depths.end());

  for (const Site& site : foundation.layout.sites) needs.depths.push_back(site.bottom);
  return needs;
}

void merge(Sampler& sampler) {
  std::map<size_t, double> sums;
  for (const auto& [node, weight] : sampler) sums[node] += weight;
  sampler.assign(sums.begin(), sums.end());
}

/// Points around each pile at this place.
Ring ring_of(const Pile& pile, double radius) {
  Ring points;
  for (int k = 0; k < 8; ++k) {
    const double angle = (2 * k + 1) * pi / 8, out = std::hypot(group_radius(pile), radius);
    points.push_back({pile.at.x + out * std::cos(angle), pile.at.y + out * std::sin(angle)});
  }
  return points;
}

/// The radius of the shaft that would settle as the mesh does under a force spread on these points: the geometric
/// mean distance between their nodes, where a node is 0.162 spacings from itself (after Peaceman's well model).
double mesh_radius(const Ring& points, Point origin, Point spacing) {
  std::map<std::pair<double, double>, double> weights;
  for (const Point& p : points) {
    const double x = (p.x - origin.x) / spacing.x, y = (p.y - origin.y) / spacing.y;
    for (const double i : {std::floor(x), std::floor(x) + 1}) {
      for (const double j : {std::floor(y), std::floor(y) + 1})
        weights[{i, j}] += (1 - std::abs(x - i)) * (1 - std::abs(y - j)) / points.size();
    }
  }
  double logarithm = 0;
  for (const auto& [a, first] : weights) {
    for (const auto& [b, second] : weights) {
      const double apart = std::hypot((a.first - b.first) * spacing.x, (a.second - b.second) * spacing.y);
      logarithm += first * second * std::log(a == b ? 0.162 * std::sqrt(spacing.x * spacing.y) : apart);
    }
  }
  return std::exp(logarithm);
}

}  // namespace

bool meshes_match(const RaftGrid& grid, const FemOptions& options) {
  if (!options.plan || !options.spacing) return false;
  const auto whole = [&](double length) { return std::abs(std::remainder(length, *options.spacing)) < 1e-6; };
  return std::abs(grid.hx - *options.spacing) + std::abs(grid.hy - *options.spacing) < 1e-6 &&
         whole(options.plan->width()) && whole(options.plan->length()) && whole(grid.box.x0 - options.plan->x0) &&
         whole(grid.box.y0 - options.plan->y0);
}

FemGround::FemGround(const Foundation& foundation, const Profile& profile, std::vector<LayerState> states,
                     const FemOptions& options)
    : foundation_(&foundation),
      states_(std::move(states)),
      solid_(foundation.model->ground, with_moduli(profile, states_),
             make_mesh(foundation.model->ground, profile, needs_of(foundation), options), options),
      offset_(foundation.links.size()),
      loads_(solid_.mesh().field_size()) {
  add_bearings();
  for (size_t p = 0; p < foundation.piles(); ++p) add_pile(p);
  for (Sampler& sampler : samplers_) merge(sampler);
}

void FemGround::add_bearings() {
  const RaftGrid& grid = foundation_->grid;
  const Mesh& mesh = solid_.mesh();
  samplers_.resize(grid.bearings.size());
  for (int j = 0; j < grid.quarters_y(); ++j) {
    for (int i = 0; i < grid.quarters_x(); ++i) {
      if (!grid.bears(i, j)) continue;
      const int node = grid.node_of_quarter(i, j), bearing = grid.bearing_of[node];
      const Point p = grid.position(node);
      solid_.add_mean(samplers_[bearing], foundation_->by_area ? grid.quarter(i, j) : Rectangle{p.x, p.x, p.y, p.y},
                      0, 0, grid.hx * grid.hy / (4 * grid.bearings[bearing].area));
    }
  }
  const double size = std::sqrt(grid.hx * grid.hy),
               coarser = std::sqrt(solid_.layout().spacing.x * solid_.layout().spacing.y) - size;
  const double modulus = solid_.material().modulus(
      mesh.index(mesh.x.cell_at(grid.box.centre().x), mesh.y.cell_at(grid.box.centre().y), 0));
  local_ = 0.7 * std::min(size, mesh.z.lines.back()) / modulus;
  // A mesh coarser than the raft's grid cannot tell neighbouring bearings apart. A thin bed of springs does.
  for (const Bearing& bearing : grid.bearings)
    unresolved_.push_back(
        coarser > 1e-6 * size ? 0.1 * std::min(coarser, mesh.z.lines.back()) / (modulus * bearing.area) : 0);
  resolved_.resize(unresolved_.size());
}

void FemGround::add_pile(size_t p) {
  const Pile& pile = foundation_->model->piles[p];
  const PileChain& chain = foundation_->layout.chains[p];
  const Mesh& mesh = solid_.mesh();
  const Point spacing = solid_.layout().spacing,
              origin{mesh.x.lines[mesh.x.cell_at(foundation_->grid.box.centre().x)],
                     mesh.y.lines[mesh.y.cell_at(foundation_->grid.box.centre().y)]};
  const double radius = pile.diameter / 2, seen = mesh_radius(ring_of(pile, radius), origin, spacing);
  const double real =
      pile.count == 1 ? radius
                      : group_radius(pile) * std::pow(pile.count * radius / group_radius(pile), 1.0 / pile.count);
  for (size_t i = 0; i < chain.size(); ++i) {
    const bool tip = i + 1 == chain.size();
    const double top = chain.depths[i], bottom = tip ? top : chain.depths[i + 1];
    Sampler& sampler = samplers_.emplace_back();
    for (const Point& at : ring_of(pile, tip ? radius * std::numbers::sqrt2 / 2 : radius)) {
      const Rectangle& solid = solid_.layout().solid;
      const double x = std::min(at.x, solid.x1), y = std::min(at.y, solid.y1);
      solid_.add_mean(sampler, {x, x, y, y}, top, bottom, 1.0 / 8);
    }
    const double shear = solid_.material().mu[mesh.index(mesh.x.cell_at(solid_.layout().solid.x1 - 1e-6),
                                                         mesh.y.cell_at(solid_.layout().solid.y1 - 1e-6),
                                                         mesh.z.cell_at((top + bottom) / 2 + 1e-6))];
    // Shear around a shaft, and a disc deep in the ground.
    const double per_logarithm = 1 / (2 * pi * shear * (bottom - top)), per_curvature = 0.08 / shear;
    unresolved_.push_back(tip ? per_curvature * std::max(1 / real - 1 / seen, 0.0)
                              : per_logarithm * std::max(std::log(seen / real), 0.0));
    resolved_.push_back(tip ? per_curvature / seen : per_logarithm);
  }
}

const Vector& FemGround::nodal_loads(const Vector& forces) const {
  std::fill(loads_.begin() + solid_.mesh().vertical(0), loads_.end(), 0.0);
  for (size_t i = 0; i < forces.size(); ++i) solid_.load(samplers_[i], forces[i], loads_);
  return loads_;
}

Vector FemGround::read(const Vector& displacements, const Vector& forces) const {
  Vector settlements(forces.size());
  for (size_t i = 0; i < forces.size(); ++i)
    settlements[i] = solid_.read(samplers_[i], displacements) + unresolved_[i] * forces[i];
  return settlements;
}

Vector FemGround::settle(const Vector& forces) const {
  solid_.solve_as_layers(nodal_loads(forces), work_);
  return read(work_, forces);
}

Vector FemGround::settle_exactly(const Vector& forces) const {
  work_.clear();
  solid_.solve(nodal_loads(forces), work_, 1e-7);
  return read(work_, forces);
}

Matrix FemGround::pile_flexibility(size_t pile) const {
  const size_t first = foundation_->first_link[pile], size = foundation_->first_link[pile + 1] - first;
  Matrix block(size, size);
  for (size_t i = 0; i < size; ++i) block(i, i) = unresolved_[first + i] + resolved_[first + i];
  return block;
}

double FemGround::soften(const Vector& forces) {
  if (++rounds_.iterations > 400) throw NoSolution("the ground and the raft did not converge together");
  const bool direct = solid_.is_layered() && !solid_.softening();
  solid_.solve(nodal_loads(forces), displacements_, direct ? 1e-7 : 0.03 * std::min(rounds_.residual, 0.1));
  if (direct) return 0;

  const double softening = solid_.soften(displacements_);
  if (softening > 0 && rounds_.iterations <= 2) {
    // The moduli change most at first. Let the layers follow them before an offset is taken from them.
    solid_.refresh_layers();
    return rounds_.residual = softening;
  }
  Vector offset = read(displacements_, forces);
  const double size = std::max(largest_size(offset), 1e-12);
  add_scaled(offset, -1, settle(forces));
  rounds_.residual = std::max({largest_difference(offset, offset_) / size, softening, offset_tolerance / 10});
  solid_.report(fmt::format("pass {}, change {:.0e}", rounds_.iterations, rounds_.residual));
  if (rounds_.residual <= offset_tolerance) return 0;
  // While the moduli move, so does the offset's target, and its history would mislead.
  offset_ = softening > 0 && rounds_.iterations < 20 ? offset : accelerator_.next(offset_, offset);
  return rounds_.residual;
}

std::vector<LayerState> FemGround::layers() const {
  std::vector<LayerState> states = states_;
  solid_.record(states, displacements_, foundation_->grid.box);
  return states;
}

FemSummary FemGround::summary(const BedSolution& solution, const std::vector<LinkState>& states,
                              double scale) const {
  return solid_.summary(displacements_, {}, [&](FemField& field, const std::vector<size_t>& numbers) {
    std::vector<GroundLink> links;
    for (size_t i = 0; i < samplers_.size(); ++i) {
      GroundLink& link = links.emplace_back(GroundLink{{}, unresolved_[i]});
      for (const auto& [node, weight] : samplers_[i]) link.terms.emplace_back(3 * numbers[node] + 2, weight);
      if (states[i] != LinkState::elastic) link.held = solution.forces[i];
    }
    add_foundation(field, *foundation_, links, local_, scale);
  });
}

}  // namespace kiso
