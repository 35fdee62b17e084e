// The water on a building's base, and taking it off the loads.

#include <algorithm>

#include "ground/susceptibility.hpp"
#include "limit_states/setting.hpp"

namespace kiso {

Ground with_highest_water(const Site& site) {
  const Ground& now = site.ground;
  if (!site.change.water_depth && site.change.pore_pressures.empty()) return now;
  const Ground later = in_the_end(now, site.change);
  if (now.pore_pressures.empty() && later.pore_pressures.empty())
    return later.water_depth < now.water_depth ? later : now;
  std::vector<double> depths{water_table(now), water_table(later), now.foundation_depth};
  for (const Ground* ground : {&now, &later}) {
    for (const Point& point : ground->pore_pressures)
      depths.insert(depths.end(), {std::max(point.x - 1e-7, 0.0), point.x});
  }
  std::ranges::sort(depths);
  Ground highest = now;
  highest.water_depth = std::min(water_table(now), water_table(later));
  highest.pore_pressures.clear();
  for (const double depth : depths)
    highest.pore_pressures.push_back({depth, std::max(pore_pressure(now, depth), pore_pressure(later, depth))});
  return highest;
}

double water_taken_off(const Site& site) {
  return site.change.loads_are_net ? std::max(pore_pressure(site.ground, site.ground.foundation_depth), 0.0) : 0;
}

std::vector<double> waters_to_check(const Site& site) {
  const double highest = pore_pressure(with_highest_water(site), site.ground.foundation_depth);
  return highest > 0 ? std::vector{0.0, highest} : std::vector{0.0};
}

Building net_of_water(Building building, double pressure) {
  const double more = pressure - water_taken_off(building.site);
  if (more == 0) return building;
  const auto take_off = [&](std::vector<Loading>& loadings) {
    for (size_t s = 0; s < loadings.size(); ++s)
      loadings[s].loads.areas.push_back({building.foundation.supports.at(s).raft.plan.bounds(), -more});
  };
  for (Situation& situation : building.situations) take_off(situation.loadings);
  take_off(building.dead_loads);
  building.site.change.loads_are_net = pressure > 0;
  return building;
}

}  // namespace kiso
