#include "methods/simplified_ground.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "ground/steinbrenner.hpp"
#include "ground/strain_law.hpp"
#include "messages/say.hpp"
#include "numerics/simd.hpp"

namespace kiso {
namespace {

double equivalent_radius(double area) { return std::sqrt(area / std::numbers::pi); }

/// The settlement at each depth interval's middle: the compression of everything below it.
template <class Influence>
Vector settlements_at(const std::vector<DepthInterval>& intervals, const Profile& profile, Influence influence) {
  Vector below(profile.size() + 1), result;
  for (size_t k = profile.size(); k-- > 0;)
    below[k] = below[k + 1] + influence(profile[k].top, profile[k].bottom, profile[k].poisson) / profile[k].modulus;
  for (const DepthInterval& interval : intervals) {
    const double depth = (interval.top + interval.bottom) / 2;
    const auto stratum = std::partition_point(profile.begin(), profile.end() - 1,
                                              [&](const Stratum& s) { return s.bottom <= depth; });
    result.push_back(below[stratum - profile.begin() + 1] +
                     influence(depth, stratum->bottom, stratum->poisson) / stratum->modulus);
  }
  return result;
}

}  // namespace

SimplifiedGround::SimplifiedGround(const MeshedSupport& support, Profile profile,
                                   const std::vector<LayerState>& states, Method method)
    : support_(&support),
      profile_(std::move(profile)),
      method_(method),
      convolution_(support.grid.nx, support.grid.ny),
      radial_(std::min(support.grid.hx, support.grid.hy) / 4,
              std::hypot(support.grid.box.width(), support.grid.box.length()), true) {
  const RaftGrid& grid = support.grid;
  const RaftModel& model = support.model;
  for (const Rectangle& zone : model.zones) zones_.push_back({overlap(zone, grid.box), states});
  const double half = std::sqrt(model.raft.plan.area() / grid.box.area()) / 2;
  zones_.push_back(
      {{-half * grid.box.width(), half * grid.box.width(), -half * grid.box.length(), half * grid.box.length()},
       states});
  const auto zone_at = [&](Point p) -> Zone& {
    return *std::find_if(zones_.begin(), zones_.end() - 1, [&](const Zone& zone) { return zone.plan.contains(p); });
  };
  for (size_t i = 0; i < grid.patches.size(); ++i) {
    Zone& zone = zone_at(grid.position(grid.patches[i].node));
    zone.patches.push_back(i);
    zone.area += grid.patches[i].area;
  }
  for (size_t p = 0; p < model.piles.size(); ++p) {
    zone_at(model.piles[p].at).piles.push_back(p);
    std::vector<size_t>& over = over_pile_.emplace_back();
    for (size_t i = 0; i < grid.patches.size(); ++i) {
      const double apart = distance(model.piles[p].at, grid.position(grid.patches[i].node));
      const bool within = apart < equivalent_radius(grid.patches[i].area);
      if (within) over.push_back(i);
      distances_.push_back(within ? RadialGrid::Stencil{} : radial_.stencil(apart));
    }
  }
  std::erase_if(zones_, [](const Zone& zone) { return zone.patches.empty() && zone.piles.empty(); });
  for (Zone& zone : zones_) tabulate(zone);
  pressures_.resize(zones_.size());
  nothing_ = Matrix(support.layout.intervals.size(), support.layout.intervals.size());
}

size_t SimplifiedGround::quarters(size_t patch) const {
  const RaftGrid& grid = support_->grid;
  return std::lround(4 * grid.patches[patch].area / (grid.hx * grid.hy));
}

void SimplifiedGround::tabulate(Zone& zone) const {
  const RaftGrid& grid = support_->grid;
  const std::vector<DepthInterval>& intervals = support_->layout.intervals;
  const Profile profile = with_moduli(profile_, zone.states);
  zone.under_point = Matrix(radial_.size(), intervals.size());
  zone.under_point_by_interval = Matrix(intervals.size(), radial_.size());
  for (size_t m = 0; m < radial_.size(); ++m) {
    const double r = radial_.radius(m);
    const Vector values = settlements_at(intervals, profile, [&](double top, double bottom, double nu) {
      return point_influence(r, top, bottom, nu, method_);
    });
    for (size_t s = 0; s < intervals.size(); ++s)
      zone.under_point(m, s) = zone.under_point_by_interval(s, m) = r * values[s];
  }
  zone.under_circle = Matrix(intervals.size(), 4);
  for (size_t q = 0; q < 4; ++q) {
    const double radius = equivalent_radius((q + 1) * grid.hx * grid.hy / 4);
    const Vector values = settlements_at(intervals, profile, [&](double top, double bottom, double nu) {
      return circle_influence(radius, top, bottom, nu);
    });
    std::copy(values.begin(), values.end(), zone.under_circle.column(q));
  }
  Vector at_offsets(grid.nodes());
  for (int node = 1; node < grid.nodes(); ++node) {
    const RadialGrid::Stencil stencil = radial_.stencil(distance(grid.position(node), grid.position(0)));
    at_offsets[node] = dot(stencil.weights, {zone.under_point.column(0) + stencil.first, 4});
  }
  zone.kernel = convolution_.kernel(at_offsets);
}

std::vector<Matrix> SimplifiedGround::settle_intervals(const Vector& forces, bool transposed) const {
  return {transposed ? Matrix(support_->layout.intervals.size(), support_->piles()) : beside_piles(forces)};
}

Matrix SimplifiedGround::beside_piles(const Vector& forces) const {
  const size_t patches = support_->patches(), intervals = support_->layout.intervals.size();
  Matrix at_intervals(intervals, support_->piles());

  for (const Zone& zone : zones_) {
    const size_t piles = zone.piles.size();
    Matrix weights(radial_.size(), piles), settled(intervals, piles);
    // The piles are the inner loop, since neighbouring patches add to the same weights and would wait for each
    // other.
    for (size_t i = 0; i < patches; ++i) {
      for (size_t n = 0; n < piles; ++n) {
        const RadialGrid::Stencil& stencil = distances_[zone.piles[n] * patches + i];
        double* at = weights.column(n) + stencil.first;
        store(at, lanes(at) + forces[i] * lanes(stencil.weights));
      }
    }
    multiply(zone.under_point_by_interval.column(0), weights.column(0), settled.column(0), intervals,
             radial_.size(), piles);
    for (size_t n = 0; n < piles; ++n) {
      const size_t p = zone.piles[n];
      std::copy_n(settled.column(n), intervals, at_intervals.column(p));
      for (const size_t i : over_pile_[p])
        add_scaled({at_intervals.column(p), intervals}, forces[i],
                   {zone.under_circle.column(quarters(i) - 1), intervals});
    }
  }
  return at_intervals;
}

Vector SimplifiedGround::settle(const Vector& forces) const {
  const RaftGrid& grid = support_->grid;
  Vector nodal(grid.nodes()), settlements(forces.size());
  for (size_t i = 0; i < grid.patches.size(); ++i) nodal[grid.patches[i].node] = forces[i];
  for (const Zone& zone : zones_) {
    const Vector from_others = convolution_.apply(zone.kernel, nodal);
    for (const size_t i : zone.patches)
      settlements[i] = from_others[grid.patches[i].node] + forces[i] * zone.under_circle(0, quarters(i) - 1);
  }
  from_intervals(*support_, beside_piles(forces), settlements);
  return settlements;
}

Vector SimplifiedGround::settle_transposed(const Vector& forces) const {
  const RaftGrid& grid = support_->grid;
  const size_t patches = grid.patches.size(), intervals = support_->layout.intervals.size();
  const Matrix on_intervals = by_interval(*support_, forces);
  Vector settlements(forces.size()), trough(radial_.size());
  for (const Zone& zone : zones_) {
    Vector nodal(grid.nodes());
    for (const size_t i : zone.patches) {
      nodal[grid.patches[i].node] = forces[i];
      settlements[i] += forces[i] * zone.under_circle(0, quarters(i) - 1);
    }
    nodal = convolution_.apply(zone.kernel, nodal);
    for (size_t i = 0; i < patches; ++i) settlements[i] += nodal[grid.patches[i].node];
    for (const size_t p : zone.piles) {
      multiply(zone.under_point.column(0), on_intervals.column(p), trough.data(), trough.size(), intervals, 1);
      for (size_t i = 0; i < patches; ++i) {
        const RadialGrid::Stencil& stencil = distances_[p * patches + i];
        for (size_t k = 0; k < 4; ++k) settlements[i] += stencil.weights[k] * trough[stencil.first + k];
      }
      for (const size_t i : over_pile_[p])
        settlements[i] +=
            dot({on_intervals.column(p), intervals}, {zone.under_circle.column(quarters(i) - 1), intervals});
    }
  }
  return settlements;
}

void SimplifiedGround::start_again(double tolerance) {
  tolerance_ = tolerance;
  anderson_ = AndersonAcceleration(3);
  rounds_ = 0;
}

double SimplifiedGround::local_flexibility(size_t /*support*/) const {
  return zones_[0].under_circle(0, 3) * support_->grid.hx * support_->grid.hy;
}

Matrix SimplifiedGround::pile_flexibility(size_t /*support*/, size_t pile) const {
  const size_t size = support_->layout.meshes[pile].size();
  return {size, size};
}

double SimplifiedGround::soften(const Vector& forces) {
  const Ground& ground = support_->model.ground;
  Vector pressures;
  for (Zone& zone : zones_) {
    zone.force = 0;
    for (const size_t i : zone.patches) zone.force += forces[i];
    pressures.push_back(zone.area > 0 ? zone.force / zone.area : 0);
  }
  const double difference = largest_difference(pressures, pressures_);
  if (ground.stiffness == Stiffness::linear || difference <= tolerance_ * largest_size(pressures)) return 0;
  if (++rounds_ > 20'000) throw NotConverged(say("the strain law did not converge"));
  const double change = difference / std::max(largest_size(pressures), largest_size(pressures_));
  pressures_ = rounds_ == 1 ? pressures : anderson_.next(pressures_, pressures);
  for (size_t z = 0; z < zones_.size(); ++z) {
    Zone& zone = zones_[z];
    if (zone.area == 0) continue;
    soften_by_steinbrenner(zone.states, profile_, {.areas = {{zone.plan, pressures_[z]}}}, zone.plan,
                           ground.strain_factor);
    tabulate(zone);
  }
  return change;
}

std::vector<LayerState> SimplifiedGround::layers(size_t /*support*/) const {
  return std::max_element(zones_.begin(), zones_.end(),
                          [](const Zone& a, const Zone& b) { return a.force < b.force; })
      ->states;
}

}  // namespace kiso
