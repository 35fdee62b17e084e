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

bool Scenario::loses_ground(size_t support, bool in_earthquake) const {
  for (size_t p = 0; p < supports()[support].piles.size(); ++p) {
    const PileCapacity& own = capacity({support, p});
    if (own.settling_to || (own.liquefied_to > 0 && in_earthquake)) return true;
  }
  return false;
}

bool Scenario::is_bare(size_t support, bool in_earthquake) const {
  try {
    return loses_ground(support, in_earthquake);
  } catch (const InputError&) {
    return false;
  }
}

const std::vector<std::vector<Action>>& Scenario::actions(double taken_off) const {
  const ClayGuess clay = doubts.has(Doubt::before_compression) ? ClayGuess::undrained
                         : doubts.has(Doubt::untested_clay)    ? ClayGuess::soft
                                                               : ClayGuess::none;
  const std::vector<std::vector<Action>>& solved = setting.actions(taken_off, clay);
  if (setting.piles().empty() || !ground_settles()) return solved;
  const auto [entry, is_new] = on_piles_.try_emplace(taken_off, solved);
  for (size_t s = 0; is_new && s < supports().size(); ++s) {
    if (!supports()[s].raft.contact || !is_bare(s, false)) continue;
    for (std::vector<Action>& situation : entry->second) {
      situation[s].pile_forces = without_ground(supports()[s], situation[s]);
      situation[s].on_piles = true;
    }
  }
  return entry->second;
}

const PileCapacity& Scenario::capacity(PileIndex place) const {
  std::optional<PileCapacity>& known = capacities_[setting.kind_of(place)];
  return known ? *known : known.emplace(capacity_of(*this, setting.pile_at(place)));
}

const BromsPile& Scenario::sideways(PileIndex place, bool in_earthquake) const {
  const Pile& pile = setting.pile_at(place);
  const double lost = in_earthquake ? liquefied_along(*this, pile) : 0;
  const std::pair key{setting.kind_of(place), in_earthquake};
  if (const auto known = sideways_.find(key); known != sideways_.end()) return known->second;
  // A crust moves with the liquefied ground below it, and so resists nothing.
  const BromsPile found(strata, doubts_in(in_earthquake), pile, {{0, lost}});
  return sideways_.emplace(key, found).first->second;
}

}  // namespace kiso
