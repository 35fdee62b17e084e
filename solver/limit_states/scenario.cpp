#include "limit_states/scenario.hpp"

#include "ground/profile.hpp"

namespace kiso {

const std::vector<LiquefactionLevel>& Scenario::liquefied() const {
  if (liquefied_) return *liquefied_;
  std::vector<LiquefactionLevel>& levels = liquefied_.emplace();
  try {
    for (const LiquefactionLevel& level : setting.liquefaction(doubts).levels) {
      if (level.safety_factor() < code.liquefaction &&
          level.bottom > strata.ground().foundation_depth + depth_tolerance)
        levels.push_back(level);
    }
  } catch (const InputError&) {
    levels.clear();
  }
  return levels;
}

bool Scenario::ground_settles() const {
  return is_disturbed(setting.building.site) ||
         setting.wanted.ground_settles.value_or(doubts.has(Doubt::ground_settles));
}

const PileCapacity& Scenario::capacity(PileIndex place) const {
  std::optional<PileCapacity>& known = capacities_[setting.kind_of(place)];
  return known ? *known : known.emplace(capacity_of(*this, setting.pile_at(place)));
}

const BromsPile& Scenario::sideways(PileIndex place, bool in_earthquake) const {
  const Pile& pile = setting.pile_at(place);
  const double lost = in_earthquake ? liquefied_along(*this, pile) : 0;
  const std::pair key{setting.kind_of(place), lost > 0};
  if (const auto known = sideways_.find(key); known != sideways_.end()) return known->second;
  // A crust moves with the liquefied ground below it, and so resists nothing.
  const BromsPile found(strata, doubts.without(Doubt::drained_strength), pile, {{0, lost}});
  return sideways_.emplace(key, found).first->second;
}

}  // namespace kiso
