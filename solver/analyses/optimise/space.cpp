#include "analyses/optimise/space.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include "ground/loads.hpp"
#include "interaction/checks.hpp"
#include "limit_states/setting.hpp"
#include "numerics/require.hpp"
#include "pile/resistance.hpp"
#include "raft/grid.hpp"

namespace kiso {
namespace {

constexpr double max_choices = 400;
constexpr std::array limit_names{"settlement",      "distortion", "pressure",   "pile_force",
                                 "pile_resistance", "bearing",    "piles_alone"};
/// A resistance of zero counts as this force, so that its share stays a number.
constexpr double least_resistance = 1;

Vector choices_of(const PileChoices& problem, const std::vector<Pile>& piles) {
  const bool counts = problem.vary == Vary::count;
  require(
      non_negative(problem.low) && positive(problem.high) && problem.low <= problem.high && positive(problem.step),
      "the range is empty: it runs from zero or more to a larger value, with a step above zero");
  require((problem.high - problem.low) / problem.step < max_choices,
          "the range has more than {:g} steps: use a larger step", max_choices);
  require(!counts || (problem.low == std::round(problem.low) && problem.step == std::round(problem.step)),
          "counts and their step must be whole numbers");
  double radius = 0;
  for (const Pile& pile : piles) radius = std::max(radius, pile.diameter / 2);
  Vector values;
  if (problem.removable || problem.low == 0) values.push_back(0);
  for (int k = 0; problem.low + k * problem.step <= problem.high + 1e-9; ++k) {
    const double value = std::round((problem.low + k * problem.step) * 1e9) / 1e9;
    if (value >= (counts ? 1 : radius)) values.push_back(value);
  }
  require(!values.empty() && values.back() > 0, "the range holds no pile as long as its radius: raise it");
  return values;
}

/// One of the square's symmetries, about the middle of the raft: bit 0 mirrors x, bit 1 mirrors y, and bit 2 swaps
/// them.
Point image(Point p, Point middle, int symmetry) {
  Point d{(p.x - middle.x) * (symmetry % 2 == 1 ? -1 : 1), (p.y - middle.y) * (symmetry / 2 % 2 == 1 ? -1 : 1)};
  if (symmetry >= 4) std::swap(d.x, d.y);
  return {middle.x + d.x, middle.y + d.y};
}

Rectangle image(const Rectangle& area, Point middle, int symmetry) {
  const Point a = image(Point{area.x0, area.y0}, middle, symmetry),
              b = image(Point{area.x1, area.y1}, middle, symmetry);
  return enclose({a.x, a.x, a.y, a.y}, {b.x, b.x, b.y, b.y});
}

bool is_built_alike(const Raft& a, const Raft& b) {
  return a.spacing == b.spacing && a.structure == b.structure && a.contact == b.contact && a.tension == b.tension;
}

/// The image of each support, if each has one that is like it.
std::optional<std::vector<size_t>> support_images(const Foundation& foundation, int symmetry) {
  constexpr double rounding = 1e-6;
  const Point middle = foundation.bounds().centre();
  std::vector<size_t> images;
  for (const Support& support : foundation.supports) {
    const Region& plan = support.raft.plan;
    const auto is_image = [&](const Support& other) {
      const auto lies_on_other = [&](const Ring& ring) {
        return std::ranges::all_of(
            ring, [&](Point p) { return other.raft.plan.contains(image(p, middle, symmetry), rounding); });
      };
      return is_built_alike(support.raft, other.raft) &&
             std::abs(plan.area() - other.raft.plan.area()) < rounding &&
             std::ranges::all_of(plan.rings(), lies_on_other);
    };
    const auto twin = std::ranges::find_if(foundation.supports, is_image);
    if (twin == foundation.supports.end()) return std::nullopt;
    images.push_back(twin - foundation.supports.begin());
  }
  return images;
}

/// The image of each load case, if the supports have theirs, and each case has one with the same limits.
std::optional<std::vector<size_t>> case_images(const Space& space, const std::vector<RaftGrid>& grids,
                                               int symmetry) {
  const Foundation& foundation = space.building->foundation;
  const auto twins = support_images(foundation, symmetry);
  if (!twins) return std::nullopt;
  const Point middle = foundation.bounds().centre();
  const auto nodal = [&](const Situation& situation, int how) {
    PerSupport loads(grids.size());
    for (size_t s = 0; s < grids.size(); ++s) {
      Loading loading = situation.loadings[s];
      for (AreaLoad& load : loading.loads.areas) load.area = image(load.area, middle, how);
      for (ColumnLoad& load : loading.loads.columns) load.at = image(load.at, middle, how);
      const size_t onto = how == 0 ? s : (*twins)[s];
      loads[onto] = nodal_loads(grids[onto], foundation.supports[onto].raft.plan, loading.loads, true);
      add_moment(grids[onto], image(loading.moment, {}, how), loads[onto]);
    }
    return joined(loads);
  };
  const std::vector<Situation>& cases = space.building->situations;
  std::vector<size_t> images;
  for (size_t c = 0; c < cases.size(); ++c) {
    const Vector mirrored = nodal(cases[c], symmetry);
    const auto is_image = [&](size_t other) {
      const auto same = [&](Limited what) {
        return limit_on(space.limits[c], what) == limit_on(space.limits[other], what);
      };
      return std::ranges::all_of(all_limited, same) &&
             largest_difference(mirrored, nodal(cases[other], 0)) <= 1e-7 * largest_size(mirrored);
    };
    size_t other = 0;
    while (other < cases.size() && !is_image(other)) ++other;
    if (other == cases.size()) return std::nullopt;
    images.push_back(other);
  }
  return images;
}

/// The image of each pile, if each has one that is like it and the groups map onto one another.
std::optional<std::vector<size_t>> pile_images(const Space& space, const std::vector<size_t>& group, Point middle,
                                               int symmetry) {
  const std::vector<Pile>& piles = space.piles;
  const int any = static_cast<int>(space.values.size()) - 1;
  std::vector<size_t> images;
  std::map<size_t, size_t> group_images;
  for (size_t p = 0; p < piles.size(); ++p) {
    const Point at = image(piles[p].at, middle, symmetry);
    const size_t twin =
        std::find_if(piles.begin(), piles.end(), [&](const Pile& other) { return distance(other.at, at) < 1e-3; }) -
        piles.begin();
    if (twin == piles.size()) return std::nullopt;
    Pile moved = space.pile_at(p, any);
    moved.at = piles[twin].at;
    if (!(moved == space.pile_at(twin, any)) ||
        group_images.try_emplace(group[p], group[twin]).first->second != group[twin])
      return std::nullopt;
    images.push_back(twin);
  }
  return images;
}

double resistance_of(const Space& space, size_t pile, int choice) {
  const Pile own = space.pile_at(pile, choice);
  double least = HUGE_VAL;
  for (const Limits& limits : space.limits) {
    for (const auto* resistance : {&limits.pile_resistance, &limits.resistance_alone})
      least = std::min(least, *resistance ? own.count * (*resistance)(own, false) : HUGE_VAL);
  }
  return least;
}

/// As a length that ends in ground that liquefies. Such a choice would only mislead the search.
void drop_what_resists_nothing(Space& space) {
  Vector kept;
  for (int choice = 0; choice < static_cast<int>(space.values.size()); ++choice) {
    bool resists = space.removes(choice);
    for (size_t p = 0; p < space.piles.size() && !resists; ++p) resists = resistance_of(space, p, choice) > 0;
    if (resists) kept.push_back(space.values[choice]);
  }
  if (!kept.empty() && kept.back() > 0) space.values = kept;
}

/// A code's resistances are functions, so they are tried on every pile that may be chosen.
bool resist_alike(const Space& space, const Limits& one, const Limits& other) {
  if (one.ground_resistance != other.ground_resistance ||
      largest_difference(one.ground_resistances, other.ground_resistances) >
          1e-9 * largest_size(one.ground_resistances))
    return false;
  for (const auto resistance : {&Limits::pile_resistance, &Limits::resistance_alone}) {
    for (size_t n = 0; one.*resistance && n < 2 * space.piles.size() * space.values.size(); ++n) {
      const Pile pile = space.pile_at(n / 2 % space.piles.size(), static_cast<int>(n / 2 / space.piles.size()));
      if ((one.*resistance)(pile, n % 2 == 1) != (other.*resistance)(pile, n % 2 == 1)) return false;
    }
  }
  return true;
}

void check_limits(const std::vector<Limits>& limits, size_t supports) {
  bool limited = false;
  for (const Limits& own : limits) {
    require(own.ground_resistances.empty() || own.ground_resistances.size() == supports,
            "ground_resistances needs a force for each support");
    for (const Limited what : all_limited) {
      require(positive(limit_on(own, what).value_or(1)), "the limit on {} must be above zero",
              verbatim(limit_names[static_cast<size_t>(what)]));
      limited = limited || limit_on(own, what);
    }
  }
  require(limited, "give at least one limit, such as the settlement");
}

}  // namespace

std::optional<double> limit_on(const Limits& limits, Limited what) {
  const auto share = [](bool limited) { return limited ? std::optional(1.0) : std::nullopt; };
  const bool resists = static_cast<bool>(limits.pile_resistance);
  return std::array{limits.settlement,
                    limits.distortion,
                    limits.pressure,
                    limits.pile_force,
                    share(resists),
                    share(resists && (limits.ground_resistance || !limits.ground_resistances.empty())),
                    share(static_cast<bool>(limits.resistance_alone))}[static_cast<size_t>(what)];
}

double share_of_resistance(const Limits& limits, const Pile& pile, double force) {
  return std::abs(force) / (pile.count * std::max(limits.pile_resistance(pile, force < 0), least_resistance));
}

std::string_view name_of(Limited what) { return limit_names[static_cast<size_t>(what)]; }

Vector shares_alone(const Limits& limits, const Support& support, const Resultant& load) {
  if (support.piles.empty()) return {};
  Vector shares = on_piles_alone(support, load).forces;
  for (size_t p = 0; p < shares.size(); ++p) {
    const Pile& pile = support.piles[p];
    shares[p] = std::abs(shares[p]) /
                (pile.count * std::max(limits.resistance_alone(pile, shares[p] < 0), least_resistance));
  }
  return shares;
}

double whole_resistance(const Limits& limits, size_t support, const std::vector<Pile>& piles) {
  double sum =
      limits.ground_resistances.empty() ? limits.ground_resistance.value_or(0) : limits.ground_resistances[support];
  for (const Pile& pile : piles) sum += pile.count * limits.pile_resistance(pile, false);
  return std::max(sum, least_resistance);
}

double value_of(const RaftResult& result, const std::vector<Pile>& piles, Limited what) {
  double force = 0;
  for (size_t p = 0; p < piles.size(); ++p)
    force = std::max(force, largest_size(result.piles[p].axial_forces) / piles[p].count);
  return std::array{std::max(result.max_settlement, -result.min_settlement), result.max_distortion,
                    result.max_pressure, force}[static_cast<size_t>(what)];
}

Space::Space(const BuildingProblem& given, bool symmetric)
    : building(&given.building),
      range(given.choices),
      limits(given.limits),
      piles(given.building.foundation.piles()),
      values(choices_of(range, piles)) {
  check(*building);
  const std::vector<Support>& supports = building->foundation.supports;
  require(!building->situations[0].stage, "piles cannot be chosen for stages: give the loads as load cases");
  require(limits.size() == building->situations.size(), "each load case needs its limits, which may be empty");
  require(!piles.empty(), "there is nothing to optimise: give the places of the piles");
  require(non_negative(range.cost_per_metre) && non_negative(range.cost_per_pile) &&
              non_negative(range.cost_per_volume) &&
              range.cost_per_metre + range.cost_per_pile + range.cost_per_volume > 0,
          "the costs must be zero or more, and not both zero");
  check(building->site);
  for (size_t s = 0; s < supports.size(); ++s) {
    for (size_t p = 0; p < supports[s].piles.size(); ++p) places.push_back({s, p});
  }
  // Between boreholes, each is checked when it is solved.
  for (size_t p = 0; p < piles.size() && building->site.holes() == 1; ++p) {
    const Ground ground = building->site.on_hole(0, supports[places[p].support].foundation_depth).ground;
    for (int choice = static_cast<int>(values.size()); choice-- > 0;) check(ground, pile_at(p, choice), p);
  }
  for (const Situation& situation : building->situations) {
    for (const Loading& loading : situation.loadings) check(loading.loads);
  }
  check_limits(limits, supports.size());
  drop_what_resists_nothing(*this);

  // Each pile is labelled by the first pile that it must equal.
  std::vector<size_t> group(piles.size());
  std::map<int, size_t> firsts;
  for (size_t p = 0; p < group.size(); ++p)
    group[p] =
        p < range.groups.size() && range.groups[p] >= 0 ? firsts.try_emplace(range.groups[p], p).first->second : p;
  std::vector<size_t> label = group;
  std::vector<RaftGrid> grids;
  grids.reserve(supports.size());
  for (const Support& support : supports) grids.push_back(make_grid(support.raft));
  originals.resize(limits.size());
  std::iota(originals.begin(), originals.end(), 0);
  const Site& site = building->site;
  const bool even_ground = supports[0].zones.empty() && site.ground.blocks.empty() &&
                           !site.ground.excavation.plan && !site.has_neighbours();
  const bool is_uniform =
      site.holes() == 1 && building->foundation.beams.empty() &&
      std::ranges::none_of(supports, [](const Support& one) { return one.foundation_depth.has_value(); });
  for (int symmetry = 1; symmetry < 8 && symmetric && is_uniform; ++symmetry) {
    const auto images = pile_images(*this, group, building->foundation.bounds().centre(), symmetry);
    const auto mirrored = images ? case_images(*this, grids, symmetry) : std::nullopt;
    if (!images || !mirrored) continue;
    for (size_t c = 1; c < limits.size() && even_ground; ++c) {
      if (resist_alike(*this, limits[c], limits[(*mirrored)[c]]))
        originals[c] = std::min(originals[c], (*mirrored)[c]);
    }
    for (size_t p = 0; p < label.size(); ++p) label[p] = std::min(label[p], group[(*images)[p]]);
  }
  std::map<size_t, size_t> numbers;
  for (size_t p = 0; p < label.size(); ++p) {
    const auto [entry, added] = numbers.try_emplace(label[p], variables.size());
    if (added) variables.emplace_back();
    variables[entry->second].push_back(p);
  }
}

Pile Space::pile_at(size_t index, int choice) const {
  Pile pile = piles[index];
  const double value = values[removes(choice) ? choice + 1 : choice];
  if (range.vary == Vary::length) {
    pile.length = value;
    return pile;
  }
  pile.count = static_cast<int>(value);
  if (pile.count == 1) pile.efficiency = 1;
  return pile;
}

Building Space::building_at(const Choice& choice) const {
  Building built = *building;
  for (size_t v = 0; v < variables.size(); ++v) {
    for (const size_t p : variables[v]) {
      Pile& pile = built.foundation.supports[places[p].support].piles[places[p].index];
      pile = pile_at(p, choice[v]);
      if (removes(choice[v])) pile.count = 0;
    }
  }
  for (Support& support : built.foundation.supports)
    std::erase_if(support.piles, [](const Pile& pile) { return pile.count == 0; });
  return built;
}

double Space::cost(size_t variable, int choice) const {
  double sum = 0;
  for (const size_t p : variables[variable]) {
    const Pile pile = pile_at(p, choice);
    const double per_metre =
        range.cost_per_metre + range.cost_per_volume * section_area(pile.diameter, pile.wall_thickness);
    sum += removes(choice) ? 0 : pile.count * (pile.length * per_metre + range.cost_per_pile);
  }
  return sum;
}

double Space::cost(const Choice& choice) const {
  double sum = 0;
  for (size_t v = 0; v < variables.size(); ++v) sum += cost(v, choice[v]);
  return sum;
}

double Space::total_length(const Choice& choice) const {
  double sum = 0;
  for (size_t v = 0; v < variables.size(); ++v) {
    for (const size_t p : variables[v])
      sum += removes(choice[v]) ? 0 : pile_at(p, choice[v]).count * pile_at(p, choice[v]).length;
  }
  return sum;
}

Choice Space::everywhere(int choice) const {
  Choice all(variables.size(), choice);
  return all;
}

Choice Space::given() const {
  Choice choice;
  for (const auto& members : variables) {
    const Pile& pile = piles[members[0]];
    choice.push_back(
        static_cast<int>(std::lower_bound(values.begin(), values.end() - 1,
                                          (range.vary == Vary::length ? pile.length : pile.count) - 1e-9) -
                         values.begin()));
  }
  return choice;
}

Choice Space::strongest() const {
  Choice choice = largest();
  for (size_t v = 0; v < variables.size(); ++v) {
    for (int other = choice[v]; other-- > 0 && !removes(other);) {
      if (resistance_of(*this, variables[v][0], other) > resistance_of(*this, variables[v][0], choice[v]))
        choice[v] = other;
    }
  }
  return choice;
}

double Analysed::utilisation() const {
  double worst = uses.empty() ? HUGE_VAL : 0;
  for (const LimitUse& use : uses) worst = std::max(worst, use.value / use.allowed);
  return worst;
}

void add_uses(Analysed& design, const Space& space, size_t load_case, const FoundationResult& result,
              const Foundation& built) {
  const RaftResult& whole = result.whole;
  const std::vector<Pile> piles = built.piles();
  if (load_case == 0) design.settlement = whole.max_settlement;
  const Limits& limits = space.limits[load_case];
  for (const Limited what : all_limited) {
    const auto allowed = limit_on(limits, what);
    if (!allowed) continue;
    double value = what < Limited::pile_resistance ? value_of(whole, piles, what) : 0;
    for (size_t p = 0; what == Limited::pile_resistance && p < piles.size(); ++p)
      value = std::max(value, share_of_resistance(limits, piles[p], whole.piles[p].force));
    for (size_t s = 0; what == Limited::bearing && s < built.supports.size(); ++s)
      value = std::max(value, result.supports[s].total_load / whole_resistance(limits, s, built.supports[s].piles));
    for (size_t s = 0; what == Limited::piles_alone && s < built.supports.size(); ++s) {
      const Region& plan = space.building->foundation.supports[s].raft.plan;
      const Resultant load = resultant_on(plan, space.building->situations[load_case].loadings[s]);
      value = std::max(
          value, largest_size(shares_alone(limits, {.raft = {plan}, .piles = built.supports[s].piles}, load)));
    }
    design.uses.push_back({limit_names[static_cast<size_t>(what)], static_cast<int>(load_case), value, *allowed});
  }
}

void add_mirrored_uses(Analysed& design, const Space& space, size_t load_case) {
  for (LimitUse use : std::vector(design.uses)) {
    if (use.load_case != static_cast<int>(space.originals[load_case])) continue;
    use.load_case = static_cast<int>(load_case);
    design.uses.push_back(use);
  }
}

Analysed analyse(const Space& space, const Choice& choice, const RaftOptions& options, bool until_exceeded) {
  Building built = space.building_at(choice);
  if (std::ranges::any_of(built.foundation.supports,
                          [](const Support& support) { return support.piles.empty() && !support.raft.contact; }))
    return {choice};
  built.situations.clear();
  for (size_t c = 0; c < space.limits.size(); ++c) {
    if (space.originals[c] == c) built.situations.push_back(space.building->situations[c]);
  }

  Analysed design{choice};
  size_t next = 0;
  const auto take = [&](size_t /*situation*/, const SituationResult& found) {
    if (!found.failure.empty()) throw NoSolution(found.failure);
    add_uses(design, space, next++, found.foundation, built.foundation);
    if (until_exceeded && !design.uses.empty() && design.utilisation() > 1) return false;
    while (next < space.limits.size() && space.originals[next] != next) add_mirrored_uses(design, space, next++);
    return true;
  };
  try {
    solve_building(
        built,
        {.analysis = options, .consolidation = false, .faces = false, .go_on = take, .horizontal = std::nullopt});
  } catch (const NotConverged&) {
    throw;
  } catch (const NoSolution&) {
    return {choice};
  }
  return design;
}

}  // namespace kiso
