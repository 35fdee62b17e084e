#include "limit_states/site_parts.hpp"

#include <algorithm>
#include <map>

#include "ground/site.hpp"
#include "messages/say.hpp"

namespace kiso {
namespace {

/// Eurocode 7, part 2, annex B asks for holes 15 to 40 m apart under a building. The ground is known about half so
/// far beyond the last.
constexpr double known_beyond_holes = 20;
constexpr size_t most_far_named = 5;

}  // namespace

std::vector<SitePart> parts_of(const Building& building) {
  const Site& site = building.site;
  const std::vector<Support>& supports = building.foundation.supports;
  SitePart blank{.supports = std::vector<bool>(supports.size())};
  for (const Support& support : supports) {
    blank.piles.emplace_back(support.piles.size());
    blank.waters.push_back(
        {water_on(site, support, Water::as_written), 0, water_on(site, support, Water::highest)});
  }
  std::map<std::pair<size_t, double>, SitePart> known;
  const auto part_for = [&](size_t hole, double depth) -> SitePart& {
    return known.try_emplace({hole, depth}, blank).first->second;
  };
  for (size_t h = 0; h < site.holes() && supports.empty(); ++h) part_for(h, site.ground.foundation_depth);
  for (size_t s = 0; s < supports.size(); ++s) {
    const double depth = depth_of(site, supports[s]);
    for (const size_t hole : holes_for(site, supports[s])) part_for(hole, depth).supports[s] = true;
    const HolesUnder under(site, supports[s].raft.plan);
    for (size_t p = 0; p < supports[s].piles.size(); ++p) {
      for (const size_t hole : under.standing_for(supports[s].piles[p].at))
        part_for(hole, depth).piles[s][p] = true;
    }
  }
  std::vector<SitePart> parts;
  for (auto& [key, part] : known) {
    std::tie(part.hole, part.depth) = key;
    part.hole_name = site.name_of(part.hole);
    parts.push_back(std::move(part));
  }
  return parts;
}

std::vector<Message> far_from_the_holes(const Building& building) {
  std::vector<Message> far;
  double furthest = 0;
  for (size_t s = 0; s < building.foundation.supports.size() && !building.site.boreholes.empty(); ++s) {
    double outside = 0;
    for (const Point& corner : building.foundation.supports[s].raft.plan.hull())
      outside = std::max(outside, triangles_of(building.site).distance_outside(corner));
    if (outside > known_beyond_holes && far.size() <= most_far_named)
      far.push_back(far.size() < most_far_named ? building.foundation.name_of(s) : verbatim("…"));
    furthest = std::max(furthest, outside);
  }
  if (far.empty()) return {};
  return {
      say("The ground under {} is not known: it lies up to {} m outside the boreholes. Add a borehole there, or "
          "check that the holes' x and y are on the building's axes.",
          listed(far), rounded(furthest, 3))};
}

}  // namespace kiso
