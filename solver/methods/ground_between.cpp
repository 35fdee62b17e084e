#include "methods/ground_between.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "ground/layered.hpp"
#include "numerics/marks.hpp"

namespace kiso {
namespace {

/// From so many times their mean diagonal, the two resultants give the settlement to about 1 %.
constexpr double far_diagonals = 2.5;
/// Nearer than that, a raft's patches are gathered into so many bins across its breadth, and no more along its
/// length.
constexpr double bins_across = 4, most_bins_along = 60;
constexpr int levels_along_piles = 8;

double diagonal(const Rectangle& r) { return std::hypot(r.width(), r.length()); }

Vector levels_for(const std::vector<const Foundation*>& foundations, const Profile& profile) {
  double longest = 0;
  Vector tips, others;
  for (const Foundation* foundation : foundations) {
    for (const Pile& pile : foundation->model->piles) longest = std::max(longest, tips.emplace_back(pile.length));
  }
  for (int i = 1; i < levels_along_piles; ++i) others.push_back(longest * i / levels_along_piles);
  if (foundations[0]->model->ground.stiffness == Stiffness::strain_dependent) {
    for (const Stratum& stratum : profile) others.push_back(stratum.top);
  }
  Vector levels{0, HUGE_VAL};
  add_marks(levels, tips, longest / (4 * levels_along_piles));
  add_marks(levels, others, profile[0].thickness() / 2);
  levels.pop_back();
  return levels;
}

RadialGrid radial_grid(const std::vector<const Foundation*>& foundations) {
  Rectangle all = foundations[0]->grid.box;
  double nearest = HUGE_VAL;
  for (const Foundation* foundation : foundations) {
    all = enclose(all, foundation->grid.box);
    nearest = std::min({nearest, foundation->grid.hx / 4, foundation->grid.hy / 4});
  }
  return {nearest, diagonal(all), false};
}

/// Adds forces to a sum that stands at their centre of gravity.
struct Sum {
  Vector forces;
  Point moment;
  double weight = 0;

  void add(Point at, const Vector& more) {
    forces.resize(std::max(forces.size(), more.size()));
    double total = 0;
    for (size_t i = 0; i < more.size(); ++i) {
      forces[i] += more[i];
      total += more[i];
    }
    moment = {moment.x + std::abs(total) * at.x, moment.y + std::abs(total) * at.y};
    weight += std::abs(total);
  }
  Point place() const { return {moment.x / weight, moment.y / weight}; }
};

}  // namespace

bool far_apart(const Rectangle& a, const Rectangle& b) {
  const double x = a.centre().x - b.centre().x, y = a.centre().y - b.centre().y;
  const double squares =
      a.width() * a.width() + a.length() * a.length() + b.width() * b.width() + b.length() * b.length();
  return x * x + y * y > far_diagonals * far_diagonals * squares / 2;
}

template <class Settlement>
Surroundings GroundBetween::sample(const Foundation& foundation, const Settlement& settlement) const {
  Surroundings found;
  for (const ContactPatch& patch : foundation.grid.patches)
    found.at_springs.push_back(settlement(foundation.grid.centroid(patch), 1)[0]);
  for (size_t p = 0; p < foundation.piles(); ++p) {
    const Vector at_levels = settlement(foundation.model->piles[p].at, levels_.size());
    const Vector& depths = foundation.layout.meshes[p].depths;
    for (size_t i = 0; i < depths.size(); ++i)
      found.at_springs.push_back(at_depth(at_levels, (depths[i] + depths[std::min(i + 1, depths.size() - 1)]) / 2));
  }
  found.at_levels = settlement(foundation.grid.box.centre(), levels_.size());
  return found;
}

GroundBetween::GroundBetween(const std::vector<const Foundation*>& foundations, const Profile& profile,
                             const Loads& neighbours)
    : foundations_(foundations),
      levels_(levels_for(foundations, profile)),
      base_(profile.back().bottom),
      radial_(radial_grid(foundations)) {
  std::vector<DepthInterval> intervals;
  for (const double level : levels_) intervals.push_back({level, level});
  tables_ = point_load_tables(profile, intervals, radial_);

  // One solve serves all the places, so they are listed first and read afterwards.
  std::vector<Probe> probes;
  for (const Foundation* foundation : foundations) {
    sample(*foundation, [&](Point at, size_t levels) {
      for (size_t k = 0; k < levels; ++k) probes.push_back({at, levels_[k]});
      return Vector(levels);
    });
  }
  const Vector settlements = layered_settlement(profile, neighbours, probes);
  auto next = settlements.begin();
  for (const Foundation* foundation : foundations) {
    beside_.push_back(sample(*foundation, [&](Point, size_t levels) {
      next += levels;
      return Vector(next - levels, next);
    }));
  }
}

double GroundBetween::at_depth(const Vector& at_levels, double depth) const {
  const size_t k = std::ranges::upper_bound(levels_, depth) - levels_.begin() - 1;
  const bool last = k + 1 == levels_.size();
  return std::lerp(at_levels[k], last ? 0 : at_levels[k + 1],
                   (depth - levels_[k]) / ((last ? base_ : levels_[k + 1]) - levels_[k]));
}

GroundBetween::Station GroundBetween::pile_station(const Foundation& foundation, size_t pile,
                                                   const Vector& forces) const {
  Station station{foundation.model->piles[pile].at, Vector(levels_.size())};
  const Vector& depths = foundation.layout.meshes[pile].depths;
  for (size_t i = 0; i < depths.size(); ++i) {
    const double depth = (depths[i] + depths[std::min(i + 1, depths.size() - 1)]) / 2,
                 force = forces[foundation.first_spring[pile] + i];
    const size_t k = std::ranges::upper_bound(levels_, depth) - levels_.begin() - 1;
    const double lower = k + 1 < levels_.size() ? (depth - levels_[k]) / (levels_[k + 1] - levels_[k]) : 0;
    station.forces[k] += (1 - lower) * force;
    if (lower > 0) station.forces[k + 1] += lower * force;
  }
  while (station.forces.size() > 1 && station.forces.back() == 0) station.forces.pop_back();
  return station;
}

GroundBetween::Stations GroundBetween::stations_of(const Foundation& foundation, const Vector& forces) const {
  const RaftGrid& grid = foundation.grid;
  const double bin =
      std::max(std::min(grid.box.width(), grid.box.length()) / bins_across, diagonal(grid.box) / most_bins_along);
  // Forces of opposite signs have no common centre, and are kept apart. The bins count from the middle, for
  // symmetry.
  std::map<std::array<long, 3>, Sum> bins;
  std::array<Sum, 2> whole;
  for (size_t i = 0; i < foundation.patches(); ++i) {
    const Point at = grid.centroid(grid.patches[i]), middle = grid.box.centre();
    const long pulls = forces[i] < 0 ? 1 : 0;
    bins[{std::lround((at.x - middle.x) / (1.001 * bin)), std::lround((at.y - middle.y) / (1.001 * bin)), pulls}]
        .add(at, {forces[i]});
    whole[pulls].add(at, {forces[i]});
  }
  Stations stations;
  for (size_t p = 0; p < foundation.piles(); ++p) {
    const Station& pile = stations.near.emplace_back(pile_station(foundation, p, forces));
    whole[dot(pile.forces, Vector(pile.forces.size(), 1)) < 0 ? 1 : 0].add(pile.at, pile.forces);
  }
  for (const auto& [place, sum] : bins) {
    if (sum.weight > 0) stations.near.push_back({sum.place(), sum.forces});
  }
  for (const Sum& sum : whole) {
    if (sum.weight > 0) stations.far.push_back({sum.place(), sum.forces});
  }
  return stations;
}

void GroundBetween::press(const std::vector<const Vector*>& forces) {
  stations_.clear();
  for (size_t r = 0; r < foundations_.size(); ++r) stations_.push_back(stations_of(*foundations_[r], *forces[r]));
}

// The forces are first summed at the nodes of the radial tables, so that each station costs only its own levels.
Vector GroundBetween::settle(Point at, const std::vector<const Station*>& stations, size_t levels) const {
  size_t loaded = 0, first = radial_.size(), end = 0;
  for (const Station* station : stations) loaded = std::max(loaded, station->forces.size());
  Matrix sums(loaded, radial_.size());
  for (const Station* station : stations) {
    const double x = station->at.x - at.x, y = station->at.y - at.y;
    const RadialGrid::Stencil stencil = radial_.stencil(std::sqrt(x * x + y * y));
    for (size_t m = 0; m < 4; ++m) {
      for (size_t k = 0; k < station->forces.size(); ++k)
        sums(k, stencil.first + m) += stencil.weights[m] * station->forces[k];
    }
    first = std::min<size_t>(first, stencil.first);
    end = std::max<size_t>(end, stencil.first + 4);
  }
  Vector settlements(levels);
  for (size_t m = first; m < end; ++m) {
    for (size_t level = 0; level < levels; ++level) {
      for (size_t k = 0; k < loaded; ++k) settlements[level] += tables_(pair_index(level, k), m) * sums(k, m);
    }
  }
  return settlements;
}

Surroundings GroundBetween::under(size_t raft) const {
  const Foundation& foundation = *foundations_[raft];
  const Rectangle& box = foundation.grid.box;
  std::vector<const Station*> near, far;
  for (size_t other = 0; other < foundations_.size(); ++other) {
    const bool is_far = far_apart(box, foundations_[other]->grid.box);
    for (const Station& station : is_far ? stations_[other].far : stations_[other].near) {
      if (other != raft) (is_far ? far : near).push_back(&station);
    }
  }
  // The far rafts settle this one as a plane, through the middles of its four sides.
  const Point middle = box.centre();
  const size_t all = levels_.size();
  const Vector left = settle({box.x0, middle.y}, far, all), right = settle({box.x1, middle.y}, far, all);
  const Vector front = settle({middle.x, box.y0}, far, all), back = settle({middle.x, box.y1}, far, all);
  Surroundings found = sample(foundation, [&](Point at, size_t levels) {
    Vector settlements = settle(at, near, levels);
    for (size_t k = 0; k < levels; ++k) {
      settlements[k] += (left[k] + right[k] + front[k] + back[k]) / 4 +
                        (right[k] - left[k]) * (at.x - middle.x) / box.width() +
                        (back[k] - front[k]) * (at.y - middle.y) / box.length();
    }
    return settlements;
  });
  add_scaled(found.at_springs, 1, beside_[raft].at_springs);
  add_scaled(found.at_levels, 1, beside_[raft].at_levels);
  return found;
}

}  // namespace kiso
