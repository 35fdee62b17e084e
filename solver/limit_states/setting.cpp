#include "limit_states/setting.hpp"

#include <algorithm>
#include <numeric>

#include "geometry/polygon.hpp"
#include "geometry/vectors.hpp"
#include "ground/susceptibility.hpp"
#include "ground/tested_lengths.hpp"
#include "messages/say.hpp"
#include "raft/layout.hpp"

namespace kiso {
namespace {

/// A pit that is wider than a footing by this share of its breadth, on any side, leaves it none of the overburden.
constexpr double open_margin = 0.5;
/// Piles nearer than this to one line are a row.
constexpr double row_width = 0.01;

/// In per cent: so much that no ground liquefies.
constexpr double ample_plasticity = 2 * most_plasticity;

/// The same levels by two methods, each with the lower of its factors.
void keep_lower_factors(Liquefaction& first, const Liquefaction& second) {
  for (size_t i = 0; i < first.levels.size(); ++i) {
    if (second.levels[i].safety_factor() < first.levels[i].safety_factor()) first.levels[i] = second.levels[i];
  }
}

/// A cone's friction tells them well enough.
bool lacks_fines(const Layer& layer) {
  return is_granular(layer) && !layer.fines && !(layer.cone && layer.cone->friction);
}

Ground flooded(Ground ground) {
  ground.water_depth = 0;
  return ground;
}

/// Water that the analysis left out first unloads the ground, and then lifts the piles evenly. Water that it took
/// off goes back on the piles.
void shift_water(const Support& support, double lift, Action& action) {
  const double count = number_of(support.piles);
  const double on_piles = std::accumulate(action.pile_forces.begin(), action.pile_forces.end(), 0.0);
  const double off_piles = lift > 0 ? std::max(on_piles - action.vertical.force, 0.0) : lift;
  for (size_t p = 0; p < support.piles.size(); ++p)
    action.pile_forces[p] -= off_piles * support.piles[p].count / count;
}

}  // namespace

Point centre_of(const std::vector<Pile>& piles) {
  const double count = number_of(piles);
  Point sum;
  for (const Pile& pile : piles) sum = {sum.x + pile.count * pile.at.x, sum.y + pile.count * pile.at.y};
  return {sum.x / count, sum.y / count};
}

// The piles of one place act as one, as they do in the analysis.
PilesAlone on_piles_alone(const Support& support, const Resultant& load) {
  const double count = number_of(support.piles);
  const Point centre = centre_of(support.piles);
  double xx = 0, xy = 0, yy = 0;
  for (const Pile& pile : support.piles) {
    xx += pile.count * (pile.at.x - centre.x) * (pile.at.x - centre.x);
    xy += pile.count * (pile.at.x - centre.x) * (pile.at.y - centre.y);
    yy += pile.count * (pile.at.y - centre.y) * (pile.at.y - centre.y);
  }
  const Point middle = support.raft.plan.bounds().centre();
  const Point moment{load.moment.x + load.force * (middle.x - centre.x),
                     load.moment.y + load.force * (middle.y - centre.y)};
  PilesAlone alone;
  for (const Pile& pile : support.piles) alone.forces.push_back(pile.count * load.force / count);
  const double turn = std::atan2(2 * xy, xx - yy) / 2;
  for (const Point axis : {Point{std::cos(turn), std::sin(turn)}, Point{-std::sin(turn), std::cos(turn)}}) {
    const double inertia = xx * axis.x * axis.x + 2 * xy * axis.x * axis.y + yy * axis.y * axis.y;
    const double about = moment.x * axis.x + moment.y * axis.y;
    if (inertia < count * row_width * row_width) {
      alone.unbalanced = std::hypot(alone.unbalanced, about);
      continue;
    }
    for (size_t p = 0; p < support.piles.size(); ++p) {
      const Pile& pile = support.piles[p];
      alone.forces[p] +=
          pile.count * about * ((pile.at.x - centre.x) * axis.x + (pile.at.y - centre.y) * axis.y) / inertia;
    }
  }
  if (alone.unbalanced <= row_width * std::abs(load.force) + 1e-6) alone.unbalanced = 0;
  return alone;
}

Resultant left_to_ground(const Support& support, const Resultant& load, const std::vector<double>& pile_forces) {
  const Point middle = support.raft.plan.bounds().centre();
  Resultant rest = load;
  for (size_t p = 0; p < pile_forces.size(); ++p)
    rest =
        rest + -pile_forces[p] * Resultant{1, {support.piles[p].at.x - middle.x, support.piles[p].at.y - middle.y}};
  return rest;
}

double unbalanced_moment(const Support& support, const Action& action) {
  return action.unbalanced ? *action.unbalanced : on_piles_alone(support, action.vertical).unbalanced;
}

std::vector<double> without_ground(const Support& support, const Action& action) {
  std::vector<double> forces =
      on_piles_alone(support, left_to_ground(support, action.vertical, action.pile_forces)).forces;
  for (size_t p = 0; p < forces.size(); ++p) forces[p] += action.pile_forces[p];
  return forces;
}

Rectangle block_of(const Pile& pile) {
  const double radius = pile.diameter / 2 + group_radius(pile);
  return {pile.at.x - radius, pile.at.x + radius, pile.at.y - radius, pile.at.y + radius};
}

Rectangle block_of(const std::vector<Pile>& piles) {
  Rectangle box = block_of(piles.at(0));
  for (const Pile& pile : piles) box = enclose(box, block_of(pile));
  return box;
}

bool is_disturbed(const Site& site) {
  const SiteChange& change = site.change;
  const bool lowered = change.water_depth && change.water_depth > site.ground.water_depth.value_or(0);
  return change.fill > 0 || lowered || !change.pore_pressures.empty() || site.has_neighbours();
}

Setting::Setting(const Building& whole, const Requirements& requirements, const BuildingRuns& solved,
                 SitePart checked)
    : building(whole),
      wanted(requirements),
      runs(solved),
      part(std::move(checked)),
      site(whole.site.on_hole(part.hole, part.depth)),
      floor_of_(supports().size()),
      floors_(floors_of(whole.foundation)),
      tests_(tests_within_reach(site.tests)),
      strata_(with_highest_water(site), tests_) {
  if (!has_water(site.ground)) flooded_.emplace(flooded(site.ground), tests_);
  for (size_t s = 0; s < supports().size(); ++s) {
    shapes_.push_back(shape_of(supports()[s].raft.plan));
    if (part.supports[s]) checked_.push_back(s);
  }
  for (size_t f = 0; f < floors_.size(); ++f) {
    for (const size_t s : floors_[f]) floor_of_[s] = f;
  }
  for (size_t s = 0; s < supports().size(); ++s)
    weights_.push_back(resultant_on(supports()[s].raft.plan, {dead_loads(s).loads}) +
                       water_on(s) * under_unit_pressure(s));
  for (const Situation& situation : building.situations) {
    std::vector<Action>& actions = weights_in_.emplace_back();
    for (size_t s = 0; s < supports().size(); ++s) {
      const Loading& loading = situation.loadings[s];
      const Resultant weight =
          resultant_on(supports()[s].raft.plan, loading) + water_on(s) * under_unit_pressure(s);
      // Friction resists where the vertical load stands, less the moments that come with the horizontal forces.
      const Point force = loading.horizontal,
                  moment{weight.moment.x - loading.moment.x, weight.moment.y - loading.moment.y};
      const double shifted = weight.force > 0 ? (force.y * moment.x - force.x * moment.y) / weight.force : 0;
      actions.push_back({.vertical = weight, .horizontal = force, .twist = loading.twist - shifted});
      if (supports()[s].piles.empty()) continue;
      const Point centre = centre_of(supports()[s].piles), middle = shapes_[s].middle;
      actions.back().twist_on_piles =
          loading.twist - force.y * (centre.x - middle.x) + force.x * (centre.y - middle.y);
    }
  }
  sort_piles();
  find_doubts();
}

void Setting::sort_piles() {
  std::vector<Pile> kinds;
  for (size_t s = 0; s < supports().size(); ++s) {
    std::vector<size_t>& own = kinds_.emplace_back();
    for (Pile pile : supports()[s].piles) {
      piles_.push_back({s, own.size()});
      pile.at = {};
      pile.count = 1;
      own.push_back(std::ranges::find(kinds, pile) - kinds.begin());
      if (own.back() == kinds.size()) kinds.push_back(pile);
    }
  }
  kind_count_ = kinds.size();
}

void Setting::find_doubts() {
  const Ground& ground = site.ground;
  const CodeRules& rules = wanted.code.rules;
  const auto any_layer = [&](const auto& is) {
    return std::ranges::any_of(ground.layers, [&](const Layer& layer) { return layer.alluvial && is(layer); });
  };
  doubts_ = strata_.doubts();
  if (!rules.checks_clay_drained) doubts_.set(Doubt::drained_strength, false);
  if (!rules.slides_at_critical_state) doubts_.set(Doubt::critical_angle, false);
  doubts_.set(Doubt::water, flooded_.has_value());
  doubts_.set(Doubt::earthquake, !wanted.earthquake && !rules.seismic.has_value());
  doubts_.set(Doubt::fines, any_layer(lacks_fines));
  doubts_.set(Doubt::plasticity, any_layer(lacks_plasticity));
  doubts_.set(Doubt::liquefaction_method, second_method().has_value());
  doubts_.set(Doubt::pit, ground.excavation.plan && !ground.excavation.pressure && !ground.embedment);
  doubts_.set(Doubt::untested_clay, std::ranges::count(runs, ClayGuess::soft, &BuildingRun::clay) > 0);
  if (piles_.empty()) return;
  doubts_ = doubts_ | Doubts{Doubt::pile_strength, Doubt::pile_tension_strength, Doubt::moment_capacity};
  doubts_.set(Doubt::ground_settles, !wanted.ground_settles && !is_disturbed(site));
  doubts_.set(Doubt::open_end, std::ranges::any_of(piles_, [&](PileIndex place) {
                return pile_at(place).wall_thickness && !pile_at(place).open_ended;
              }));
}

double Setting::water(Doubts doubts) const {
  const Ground& ground = strata(doubts).ground();
  return std::max(pore_pressure(ground, ground.foundation_depth), 0.0);
}

double Setting::dug_beside(const Rectangle& plan, Doubts doubts) const {
  const Strata& own = strata(doubts);
  const Ground& ground = own.ground();
  const double cut_away = open_to() > 0 ? own.effective_stress_at(open_to()) : 0;
  if (ground.embedment) return cut_away;
  const auto& [pit, pressure] = ground.excavation;
  if (!pit || (!pressure && !doubts.has(Doubt::pit))) return cut_away;
  const double margin = std::max({plan.x0 - pit->x0, pit->x1 - plan.x1, plan.y0 - pit->y0, pit->y1 - plan.y1});
  const Rectangle shared = overlap(plan, *pit);
  if (margin <= 0 || shared.width() < 0 || shared.length() < 0) return cut_away;
  const double all = own.effective_stress_at(ground.foundation_depth);
  return std::max(cut_away, std::min(pressure.value_or(all), all) *
                                std::min(margin / (open_margin * std::min(plan.width(), plan.length())), 1.0));
}

// What a hole logs above the site's surface is cut away.
double Setting::open_to() const {
  const Ground& ground = site.ground;
  const double open = ground.foundation_depth - std::min(ground.embedment.value_or(HUGE_VAL), part.depth);
  return open > 1e-9 ? open : 0;
}

Footing Setting::footing(size_t support, Doubts doubts) const {
  const Support& own = supports()[support];
  return {shapes_[support], site.ground.foundation_depth + own.depth, dug_beside(own.raft.plan.bounds(), doubts)};
}

Footing Setting::footing(const Rectangle& plan, Doubts doubts) const {
  return {shape_of(plan), site.ground.foundation_depth, dug_beside(plan, doubts)};
}

Resultant Setting::under_unit_pressure(size_t support) const {
  const FootingShape& shape = shapes_[support];
  return shape.area * Resultant{1, {shape.centroid.x - shape.middle.x, shape.centroid.y - shape.middle.y}};
}

const FoundationResult* Setting::solution(ClayGuess clay, double water, size_t situation, size_t support) const {
  for (const BuildingRun& run : runs) {
    if (run.clay != clay || std::abs(water_on(support, run.water) - water) > 1e-9 ||
        situation >= run.situations.size())
      continue;
    const FoundationResult& found = run.situations[situation].foundation;
    if (support < found.supports.size()) return &found;
  }
  return nullptr;
}

const RaftResult* Setting::result(ClayGuess clay, double water, size_t situation, size_t support) const {
  const FoundationResult* found = solution(clay, water, situation, support);
  return found != nullptr ? &found->supports[support] : nullptr;
}

void Setting::add_transfer(const FoundationResult& found, size_t s, Action& action) const {
  if (found.transfers.empty()) return;
  const Transfer& transfer = found.transfers[s];
  action.vertical = action.vertical + transfer.vertical;
  if (!is_tied(s)) return;
  const Point lever = supports()[s].piles.empty() ? Point{} : centre_of(supports()[s].piles) - shapes_[s].middle;
  action.horizontal += transfer.horizontal;
  action.twist_on_piles += transfer.twist - cross(lever, transfer.horizontal);
  action.twist = action.twist_on_piles;
  if (supports()[s].piles.empty()) action.twist_on_piles = 0;
  // It has lifted off, and hangs from its beams.
  if (supports()[s].piles.empty() && found.supports[s].contact_area == 0 && action.water >= action.solved_water)
    action.vertical = {};
}

Action Setting::action_on(size_t situation, size_t s, double water, ClayGuess clay) const {
  const Support& support = supports()[s];
  Action action = weights_in_[situation][s];
  action.water = water;
  action.vertical = action.vertical + -water * under_unit_pressure(s);
  const double highest = water_on(s, Water::highest), nearest = water > 0 ? highest : 0;
  for (const auto& [guess, taken_off] : {std::pair{clay, water},
                                         {clay, nearest},
                                         {ClayGuess::none, water},
                                         {ClayGuess::none, highest},
                                         {ClayGuess::none, water_on(s)}}) {
    const FoundationResult* whole = solution(guess, taken_off, situation, s);
    const RaftResult* found = whole != nullptr ? &whole->supports[s] : nullptr;
    if (found == nullptr || found->nodes.empty() || found->piles.size() != support.piles.size()) continue;
    action.solved = found;
    action.solved_water = taken_off;
    add_transfer(*whole, s, action);
    for (const PileResult& pile : found->piles) action.pile_forces.push_back(pile.force);
    if (taken_off != water) shift_water(support, (water - taken_off) * shapes_[s].area, action);
    return action;
  }
  if (!support.piles.empty()) action.pile_forces = on_piles_alone(support, action.vertical).forces;
  return action;
}

const std::vector<std::vector<Action>>& Setting::actions(double water, ClayGuess clay) const {
  const auto [entry, is_new] = actions_.try_emplace({water, clay});
  for (size_t c = 0; is_new && c < building.situations.size(); ++c) {
    std::vector<Action>& own = entry->second.emplace_back();
    for (size_t s = 0; s < supports().size(); ++s) own.push_back(action_on(c, s, water, clay));
  }
  return entry->second;
}

std::optional<Earthquake> Setting::earthquake(Doubts doubts) const {
  if (wanted.earthquake) return wanted.earthquake->acceleration > 0 ? wanted.earthquake : std::nullopt;
  return wanted.code.rules.seismic.value_or(doubts.has(Doubt::earthquake)) ? std::optional(Earthquake{})
                                                                           : std::nullopt;
}

std::optional<LiquefactionMethod> Setting::second_method() const {
  using enum LiquefactionMethod;
  const std::optional<LiquefactionMethod> of_code = wanted.code.rules.liquefaction_method;
  const LiquefactionMethod chosen = wanted.earthquake.value_or(Earthquake{}).method.value_or(of_code.value_or(aij));
  if (chosen == aij) return boulanger_idriss;
  return of_code == aij ? of_code : std::nullopt;
}

const Liquefaction& Setting::liquefaction(Doubts doubts) const {
  const Doubts own = doubts & doubts_of_liquefaction;
  if (const auto known = liquefactions_.find(own); known != liquefactions_.end()) return known->second;
  std::optional<Earthquake> shaking = earthquake(own);
  if (!shaking) return liquefactions_[own];
  Site shaken = site_to_shake(own);
  for (Layer& layer : shaken.ground.layers) {
    if (lacks_plasticity(layer)) layer.plasticity_index = own.has(Doubt::plasticity) ? 0 : ample_plasticity;
    if (!own.has(Doubt::fines) && lacks_fines(layer)) layer.fines = most_fines_of_sand;
  }
  Liquefaction found = solve_liquefaction(shaken, wanted.code.rules, *shaking);
  shaking->method = second_method();
  if (own.has(Doubt::liquefaction_method) && shaking->method)
    keep_lower_factors(found, solve_liquefaction(shaken, wanted.code.rules, *shaking));
  return liquefactions_.emplace(own, std::move(found)).first->second;
}

std::vector<LiquefactionLevel> Setting::liquefied(const Code& code, Doubts doubts) const {
  std::vector<LiquefactionLevel> levels;
  try {
    for (const LiquefactionLevel& level : liquefaction(doubts).levels) {
      if (level.safety_factor() < code.liquefaction && level.bottom > site.ground.foundation_depth + 1e-9)
        levels.push_back(level);
    }
  } catch (const InputError&) {
    levels.clear();
  }
  return levels;
}

const std::vector<StandingGroup>& Setting::pad_groups() const {
  if (pad_groups_) return *pad_groups_;
  if (part.singly) return pad_groups_.emplace();
  std::vector<PlacedLoad> pads;
  std::vector<size_t> places;
  std::vector<Rectangle> boxes;
  for (const Support& support : supports()) boxes.push_back(support.raft.plan.bounds());
  for (size_t s = 0; s < supports().size(); ++s) {
    // Among flexible loads, one that lies on another is counted with that other.
    const Rectangle& own = boxes[s];
    const auto covers = [&](const Rectangle& other) {
      return other.area() > own.area() && other.contains({own.x0, own.y0}) && other.contains({own.x1, own.y1}) &&
             shapes_[&other - boxes.data()].area > (1 - 1e-9) * other.area();
    };
    if (!supports()[s].raft.contact || supports()[s].depth > 0 ||
        (boxes.size() <= max_supports && std::ranges::any_of(boxes, covers)))
      continue;
    PlacedLoad& pad = pads.emplace_back(PlacedLoad{own});
    for (const std::vector<Action>& situation : actions(0))
      pad.force =
          std::max(pad.force, left_to_ground(supports()[s], situation[s].vertical, situation[s].pile_forces).force);
    places.push_back(s);
  }
  std::vector<StandingGroup>& groups = pad_groups_.emplace(find_groups(pads));
  for (StandingGroup& group : groups) {
    for (size_t& member : group.members) member = places[member];
  }
  std::erase_if(groups, [&](const StandingGroup& group) {
    return std::ranges::none_of(group.members, [&](size_t s) { return part.supports[s]; });
  });
  return groups;
}

const std::vector<StandingGroup>& Setting::pile_groups(bool pulled) const {
  std::optional<std::vector<StandingGroup>>& known = pile_groups_[pulled ? 1 : 0];
  if (known) return *known;
  std::vector<PlacedLoad> loads;
  for (const auto& [s, index] : piles_) {
    PlacedLoad& load = loads.emplace_back(PlacedLoad{block_of(supports()[s].piles[index])});
    for (const std::vector<Action>& situation : actions(pulled ? water({Doubt::water}) : 0))
      load.force = std::max(load.force, (pulled ? -1 : 1) * situation[s].pile_forces[index]);
  }
  std::vector<StandingGroup>& groups =
      known.emplace(part.singly ? std::vector<StandingGroup>() : find_groups(loads));
  // The piles of each support, and those of each place, are a group whatever their load.
  size_t first = 0;
  for (const Support& support : supports()) {
    std::vector<size_t> all(support.piles.size());
    std::iota(all.begin(), all.end(), first);
    if (all.size() > 1) groups.push_back({block_of(support.piles), all});
    for (const size_t member : all) {
      if (pile_at(piles_[member]).count > 1) groups.push_back({loads[member].plan, {member}});
    }
    first += all.size();
  }
  std::erase_if(groups, [&](const StandingGroup& group) {
    return std::ranges::none_of(group.members, [&](size_t member) { return checks(piles_[member]); });
  });
  return groups;
}

Message Setting::in_pile(PileIndex place) const {
  const Support& support = supports()[place.support];
  size_t number = place.index + 1;
  for (size_t s = 0; s < place.support; ++s) number += supports()[s].piles.size();
  const Point at = pile_at(place).at;
  return say("in pile {} {}",
             place.index < support.pile_numbers.size() ? support.pile_numbers[place.index] : number,
             at_place(at.x, at.y));
}

Message Setting::at_support(size_t support) const {
  return supports().size() > 1 ? say("at {}", building.foundation.name_of(support)) : Message();
}

}  // namespace kiso
