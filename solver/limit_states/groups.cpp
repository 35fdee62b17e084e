#include "limit_states/groups.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "geometry/polygon.hpp"

namespace kiso {
namespace {

/// Boxes are alike if their sides differ by less than one of so many steps to a doubling.
constexpr double steps_per_doubling = 3;
/// Among more items, squares grow only from the heaviest of each run of them.
constexpr size_t most_seeds = 400;
constexpr double same_distance = 1e-6;

double square_distance(const PlacedLoad& a, const PlacedLoad& b) {
  const Point from = a.plan.centre(), to = b.plan.centre();
  return std::max(std::abs(from.x - to.x), std::abs(from.y - to.y));
}

struct GrownSquare {
  double measure = 0;
  size_t seed = 0;
  double reach = 0;
  Rectangle box;
};

}  // namespace

std::vector<StandingGroup> find_groups(const std::vector<PlacedLoad>& items) {
  std::map<std::pair<long, long>, std::array<GrownSquare, 2>> gravest;
  const auto size_class = [](double side) { return std::lround(steps_per_doubling * std::log2(side)); };
  const size_t run = (items.size() + most_seeds - 1) / most_seeds;
  std::vector<std::pair<double, size_t>> nearest(items.size());
  for (size_t first = 0; first < items.size(); first += run) {
    const auto end = items.begin() + std::min(first + run, items.size());
    const size_t seed =
        std::ranges::max_element(items.begin() + first, end, {}, &PlacedLoad::force) - items.begin();
    for (size_t i = 0; i < items.size(); ++i) nearest[i] = {square_distance(items[seed], items[i]), i};
    std::ranges::sort(nearest);
    Rectangle box = items[seed].plan;
    double force = 0;
    for (size_t count = 1; count <= nearest.size(); ++count) {
      const auto [reach, index] = nearest[count - 1];
      box = enclose(box, items[index].plan);
      force += items[index].force;
      if (count == 1 || (count < nearest.size() && nearest[count].first < reach + same_distance)) continue;
      const double width = box.width(), length = box.length();
      auto& [hardest, heaviest] =
          gravest[{size_class(std::min(width, length)), size_class(std::max(width, length))}];
      if (force / box.area() > (1 + 1e-9) * hardest.measure) hardest = {force / box.area(), seed, reach, box};
      if (force > (1 + 1e-9) * heaviest.measure) heaviest = {force, seed, reach, box};
    }
  }
  std::vector<StandingGroup> groups;
  for (const auto& [size, squares] : gravest) {
    for (const GrownSquare& square : squares) {
      StandingGroup group{square.box};
      for (size_t i = 0; i < items.size() && square.measure > 0; ++i) {
        if (square_distance(items[square.seed], items[i]) <= square.reach) group.members.push_back(i);
      }
      if (!group.members.empty() && (groups.empty() || groups.back().members != group.members))
        groups.push_back(std::move(group));
    }
  }
  return groups;
}

}  // namespace kiso
