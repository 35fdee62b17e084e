#include "limit_states/allowances.hpp"

#include <algorithm>
#include <deque>
#include <memory>

#include "limit_states/checks.hpp"

namespace kiso {
namespace {

constexpr Doubts of_the_ground{
    Doubt::fines,      Doubt::plasticity,         Doubt::ground_settles,     Doubt::open_end,
    Doubt::weak_tests, Doubt::drained_strength,   Doubt::undrained_strength, Doubt::rock_strength,
    Doubt::pit,        Doubt::liquefaction_method};

Doubts taken_at_worst(Doubts doubts, Care care) {
  return care == Care::all_doubts ? doubts : care == Care::ground_doubts ? doubts & of_the_ground : Doubts{};
}

/// Which force of a pile a resistance is for. The first is the lesser of the two.
enum class Force { either, solved, alone };

/// The building on one hole, with the piles that the search asks for again and again.
struct PartAllowances {
  PartAllowances(const Building& own, const Requirements& requirements, SitePart part, Care how)
      : building(own),
        wanted(requirements),
        setting(building, wanted, runs, std::move(part)),
        scenario(setting, wanted.code, taken_at_worst(setting.doubts(), how)),
        care(how) {}

  const PileCapacity& capacity(Pile pile) {
    pile.at = {};
    pile.count = 1;
    std::vector<std::pair<Pile, PileCapacity>>& alike = known[pile.length];
    const auto found = std::ranges::find(alike, pile, &std::pair<Pile, PileCapacity>::first);
    return found != alike.end() ? found->second : alike.emplace_back(pile, capacity_of(scenario, pile)).second;
  }

  double of_pile(size_t c, const Pile& pile, bool pulled, Force force) {
    const Situation& situation = building.situations[c];
    const PileCapacity& own = capacity(pile);
    double least = pulled ? HUGE_VAL : allowed_with_drag(scenario, pile, own, situation);
    // Ground that settles leaves the cap for good.
    for (const Factors& factors : wanted.code.factors_of(situation.term)) {
      if (force != Force::alone || own.settling_to)
        least = std::min(least, pulled ? own.pulled(factors.of(pile)) : own.pushed(factors.of(pile)));
    }
    if (force != Force::solved && (situation.term == Term::seismic || building.consolidates_in(c)))
      least = std::min(least, allowed_through_liquefaction(scenario, pile, own, pulled));
    return std::max(least, 0.0);
  }

  bool ends_in_doubt(const Pile& pile) {
    const std::vector<LiquefactionLevel>& levels = scenario.liquefied();
    return care != Care::none &&
           (!capacity(pile).lacks.empty() ||
            (!levels.empty() && levels.back().bottom > scenario.strata.ground().foundation_depth + pile.length));
  }

  /// The force, where the load stands as it does in this situation.
  double of_ground(size_t c, size_t s) const {
    const Situation& situation = building.situations[c];
    const Resultant load = resultant_on(building.foundation.supports[s].raft.plan, situation.loadings[s]);
    if (!building.foundation.supports[s].raft.contact || load.force <= 0) return 0;
    double least = HUGE_VAL;
    for (const Factors& factors : wanted.code.factors_of(situation.term)) {
      const Finding found = bearing_on(scenario.strata, scenario.doubts_in(situation), factors,
                                       setting.footing(s, scenario.doubts), {load});
      if (!found.demand) throw MissingData(found.needs);
      least = std::min(least, found.unit == "kPa" ? load.force / found.used() : 0);
    }
    return least;
  }

  const Building& building;
  const Requirements& wanted;
  const BuildingRuns runs;
  const Setting setting;
  const Scenario scenario;
  const Care care;
  std::map<double, std::vector<std::pair<Pile, PileCapacity>>> known;
};

/// Keeps what the scenarios refer to. The worst hole governs.
struct Allowances {
  Allowances(Building own, Requirements requirements, Care care)
      : building(std::move(own)), wanted(std::move(requirements)) {
    for (SitePart& part : parts_of(building)) parts.emplace_back(building, wanted, std::move(part), care);
    for (const PileIndex& place : parts.front().setting.piles()) {
      const Point at = parts.front().setting.pile_at(place).at;
      places[{at.x, at.y}] = place;
    }
  }

  /// A cap that stands clear has its piles alone anyway, so all is asked of their solved forces.
  double of_pile(size_t c, const Pile& pile, bool pulled, Force force) {
    const auto place = places.find({pile.at.x, pile.at.y});
    const bool is_clear =
        place != places.end() && !building.foundation.supports[place->second.support].raft.contact;
    if (is_clear && force == Force::alone) return HUGE_VAL;
    double least = HUGE_VAL;
    for (PartAllowances& part : parts) {
      if (place != places.end() && !part.setting.checks(place->second)) continue;
      if (force == Force::solved && part.ends_in_doubt(pile)) return 0;
      least = std::min(least, part.of_pile(c, pile, pulled, is_clear ? Force::either : force));
    }
    return least;
  }

  double of_ground(size_t c, size_t s) const {
    double least = HUGE_VAL;
    for (const PartAllowances& part : parts) {
      if (part.setting.part.supports[s]) least = std::min(least, part.of_ground(c, s));
    }
    return least;
  }

  const Building building;
  const Requirements wanted;
  std::deque<PartAllowances> parts;
  std::map<std::pair<double, double>, PileIndex> places;
};

}  // namespace

std::vector<Limits> allowed_resistances(const Building& building, const Requirements& requirements) {
  const auto known = std::make_shared<Allowances>(building, requirements, Care::ground_doubts);
  std::vector<Limits> each(building.situations.size());
  for (size_t c = 0; c < each.size(); ++c) {
    if (requirements.code.factors_of(building.situations[c].term).empty()) continue;
    for (size_t s = 0; s < building.foundation.supports.size(); ++s)
      each[c].ground_resistances.push_back(known->of_ground(c, s));
    each[c].pile_resistance = [known, c](const Pile& pile, bool pulled) {
      return known->of_pile(c, pile, pulled, Force::either);
    };
  }
  return each;
}

std::vector<Limits> allowances(const Building& building, const Requirements& requirements, Care care) {
  /// More than any foundation carries, and still a number to reckon with.
  static constexpr double unlimited = 1e12;
  const auto or_unlimited = [](const auto& resistance) {
    try {
      return std::min(resistance(), unlimited);
    } catch (const MissingData&) {
      return unlimited;
    }
  };
  const auto known = std::make_shared<Allowances>(building, requirements, care);
  const bool may_be_alone =
      std::ranges::any_of(building.foundation.supports, [](const Support& one) { return one.raft.contact; }) &&
      std::ranges::any_of(known->parts, [](const PartAllowances& part) {
        return !part.scenario.liquefied().empty() ||
               (part.scenario.ground_settles() && std::ranges::any_of(part.setting.site.ground.layers, is_clay));
      });
  std::vector<Limits> each(building.situations.size());
  for (size_t c = 0; c < each.size(); ++c) {
    if (requirements.code.factors_of(building.situations[c].term).empty()) continue;
    for (size_t s = 0; s < building.foundation.supports.size(); ++s)
      each[c].ground_resistances.push_back(or_unlimited([&] { return known->of_ground(c, s); }));
    const auto of = [=](Force force) {
      return [=](const Pile& pile, bool pulled) {
        return or_unlimited([&] { return known->of_pile(c, pile, pulled, force); });
      };
    };
    each[c].pile_resistance = of(Force::solved);
    if (may_be_alone) each[c].resistance_alone = of(Force::alone);
  }
  return each;
}

}  // namespace kiso
