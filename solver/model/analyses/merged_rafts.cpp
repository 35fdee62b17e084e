#include "model/analyses/merged_rafts.hpp"

#include <algorithm>
#include <cmath>

namespace kiso {
namespace {

/// A column's neighbours are sought among so many of the nearest.
constexpr size_t candidates = 16;

double squared_distance(Point a, Point b) { return (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y); }

/// Pairs with no other place in or on the circle that they span, which leaves out a square bay's diagonals.
std::vector<std::pair<size_t, size_t>> neighbours_among(const std::vector<Point>& places) {
  std::set<std::pair<size_t, size_t>> pairs;
  for (size_t a = 0; a < places.size(); ++a) {
    std::vector<std::pair<double, size_t>> near;
    for (size_t b = 0; b < places.size(); ++b) {
      if (const double squared = squared_distance(places[a], places[b]); squared > 1e-6)
        near.emplace_back(squared, b);
    }
    const auto end = near.begin() + std::min(candidates, near.size());
    std::partial_sort(near.begin(), end, near.end());
    for (auto other = near.begin(); other != end; ++other) {
      const auto lies_between = [&](const auto& third) {
        const double rest = squared_distance(places[third.second], places[other->second]);
        return rest > 1e-6 && third.first + rest < (1 + 1e-6) * other->first;
      };
      if (std::none_of(near.begin(), other, lies_between)) pairs.insert(std::minmax(a, other->second));
    }
  }
  return {pairs.begin(), pairs.end()};
}

Region plan_of(const std::vector<RaftModel>& rafts) {
  std::vector<Ring> outlines, holes;
  for (const RaftModel& one : rafts) {
    // A raft of a model has one outline, and its holes follow.
    const std::vector<Ring>& rings = one.raft.plan.rings();
    outlines.push_back(rings[0]);
    holes.insert(holes.end(), rings.begin() + 1, rings.end());
  }
  return Region(outlines, holes);
}

/// `sign` is 1 for a largest value, and −1 for a smallest.
void keep(RaftResult& all, const RaftResult& one, double RaftResult::*value, Point RaftPlaces::*place,
          double sign = 1) {
  if (sign * (one.*value - all.*value) <= 0) return;
  all.*value = one.*value;
  all.places.*place = one.places.*place;
}

void keep_faces(std::optional<FaceForces>& all, const std::optional<FaceForces>& one) {
  if (!all || !one) {
    all = all ? all : one;
    return;
  }
  if (one->moment > all->moment) std::tie(all->moment, all->moment_at) = std::tie(one->moment, one->moment_at);
  if (one->shear > all->shear) std::tie(all->shear, all->shear_at) = std::tie(one->shear, one->shear_at);
}

}  // namespace

double mean_settlement(const RaftResult& raft) {
  double sum = 0, area = 0;
  for (const RaftNode& node : raft.nodes) {
    sum += node.area * node.settlement;
    area += node.area;
  }
  return sum / area;
}

MergedRafts::MergedRafts(const Building& building) : building_(building), model_(building.whole) {
  const std::vector<RaftModel>& rafts = building.group.rafts;
  if (rafts.size() == 1) return;
  model_.zones.clear();
  for (const RaftModel& one : rafts) {
    if (!std::holds_alternative<Rigid>(one.raft.structure)) model_.raft = one.raft;
  }
  model_.raft.contact = std::ranges::any_of(rafts, [](const RaftModel& one) { return one.raft.contact; });
  model_.raft.plan = plan_of(rafts);
  model_.loads.columns.clear();
  for (const auto& [raft, index] : building.columns)
    model_.loads.columns.push_back(rafts[raft].loads.columns[index]);
  std::vector<Point> places;
  for (size_t r = 0; r < rafts.size(); ++r) {
    const std::vector<ColumnLoad>& columns = rafts[r].loads.columns;
    if (columns.empty()) stations_.push_back({rafts[r].raft.plan.bounds().centre(), r});
    for (size_t c = 0; c < columns.size(); ++c) stations_.push_back({columns[c].at, r, c});
  }
  places.reserve(stations_.size());
  for (const Station& station : stations_) places.push_back(station.at);
  neighbours_ = neighbours_among(places);
}

std::vector<Span> MergedRafts::spans(const std::vector<RaftResult>& rafts) const {
  std::vector<double> settlements;
  settlements.reserve(stations_.size());
  for (const auto& [at, raft, column] : stations_)
    settlements.push_back(column ? rafts[raft].columns[*column].settlement : mean_settlement(rafts[raft]));
  std::vector<Span> found;
  for (const auto& [a, b] : neighbours_) {
    const Point from = stations_[a].at, to = stations_[b].at;
    const double length = std::sqrt(squared_distance(from, to));
    found.push_back(
        {{(from.x + to.x) / 2, (from.y + to.y) / 2}, length, std::abs(settlements[a] - settlements[b]) / length});
  }
  return found;
}

RaftResult MergedRafts::merge(const std::vector<RaftResult>& rafts) const {
  if (rafts.size() == 1) return rafts[0];
  using R = RaftResult;
  using P = RaftPlaces;
  RaftResult all{.max_settlement = -HUGE_VAL,
                 .min_settlement = HUGE_VAL,
                 .max_pressure = -HUGE_VAL,
                 .fem = rafts[0].fem,
                 .min_pressure = HUGE_VAL};
  double on_ground = 0, largest = 0;
  for (size_t r = 0; r < rafts.size(); ++r) {
    const RaftResult& one = rafts[r];
    keep(all, one, &R::max_settlement, &P::max_settlement);
    keep(all, one, &R::min_settlement, &P::min_settlement, -1);
    keep(all, one, &R::max_pressure, &P::max_pressure);
    keep(all, one, &R::min_pressure, &P::min_pressure, -1);
    keep(all, one, &R::max_distortion, &P::max_distortion);
    keep(all, one, &R::max_slope, &P::max_slope);
    keep(all, one, &R::max_moment, &P::max_moment);
    keep(all, one, &R::max_shear, &P::max_shear);
    keep_faces(all.faces, one.faces);
    all.tilt = std::max(all.tilt, one.tilt);
    all.consolidation = std::max(all.consolidation, one.consolidation);
    all.total_load += one.total_load;
    all.contact_area += one.contact_area;
    on_ground += one.raft_share * one.total_load;
    all.nodes.insert(all.nodes.end(), one.nodes.begin(), one.nodes.end());
    for (const std::string& warning : one.warnings)
      all.warnings.push_back(building_.group.names[r] + ": " + warning);
    const double area = building_.group.rafts[r].raft.plan.area();
    if (area > largest) all.layers = one.layers;
    largest = std::max(largest, area);
  }
  all.raft_share = all.total_load != 0 ? on_ground / all.total_load : 0;
  // A force without a size has no face, and the others' would hide it.
  if (std::ranges::any_of(rafts, [](const R& one) { return !one.faces && !one.columns.empty(); }))
    all.faces.reset();
  for (const auto& [raft, index] : building_.piles) all.piles.push_back(rafts[raft].piles[index]);
  for (const auto& [raft, index] : building_.columns) all.columns.push_back(rafts[raft].columns[index]);
  for (const auto& [raft, index] : building_.points) all.at_points.push_back(rafts[raft].at_points[index]);
  for (const Span& span : spans(rafts)) {
    const RaftResult between{.max_distortion = span.distortion,
                             .max_slope = span.distortion,
                             .places = {.max_distortion = span.middle, .max_slope = span.middle}};
    keep(all, between, &R::max_distortion, &P::max_distortion);
    keep(all, between, &R::max_slope, &P::max_slope);
  }
  return all;
}

}  // namespace kiso
