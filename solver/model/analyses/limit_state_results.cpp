#include "model/analyses/limit_state_results.hpp"

#include <algorithm>

namespace kiso {
namespace {

/// With more pressures, each counts only by itself.
constexpr size_t most_overlaps = 2'000;

bool lies_within(const Rectangle& inner, const Rectangle& outer) {
  return outer.contains({inner.x0, inner.y0}) && outer.contains({inner.x1, inner.y1});
}

/// A pressure with the others as far as they lie on it, and with its columns. Absent if it is only a part of
/// another.
std::optional<Loading> all_on(const Loads& loads, size_t index) {
  const AreaLoad& own = loads.areas[index];
  if (own.pressure <= 0) return std::nullopt;
  Loading on_it{{{own}}};
  for (size_t j = 0; j < loads.areas.size() && loads.areas.size() <= most_overlaps; ++j) {
    const AreaLoad& other = loads.areas[j];
    if (j == index || other.depth != own.depth) continue;
    if (j < index && other.pressure > 0 && lies_within(own.area, other.area) && lies_within(other.area, own.area))
      return std::nullopt;
    const bool meets = other.area.x0 < own.area.x1 && other.area.x1 > own.area.x0 && other.area.y0 < own.area.y1 &&
                       other.area.y1 > own.area.y0;
    if (meets) on_it.loads.areas.push_back(other);
  }
  for (const ColumnLoad& column : loads.columns) {
    if (own.area.contains(column.at)) on_it.loads.columns.push_back(column);
  }
  return on_it;
}

void add_sand_settlement(Results& results, const LimitState& state) {
  results.sand_settlement = state;
  if (results.glossary != nullptr && results.glossary->result(state.name) != nullptr) {
    results.add(state.name, state.demand.value_or(0));
    results.at(state.where);
  }
  if (state.verdict == Standing::fail) results.cautions.add({exceeded_on_sand(state), Caution::Kind::limit_state});
}

}  // namespace

ResultSpec sand_settlement_spec() {
  return demand("sand_settlement", units::displacement,
                "Burland and Burbidge's settlement, where sand or gravel has an estimated stiffness. The limit "
                "`settlement` must hold for it too.");
}

Message exceeded_on_sand(const LimitState& state) {
  return say(
      "By Burland and Burbidge's rule for sand, the settlement exceeds its limit: {}. Widen the foundation, or "
      "measure the sand's stiffness.",
      state.figures());
}

void add_limit_states(Results& results, Assessment found) {
  if (!found.ground_liquefies.empty()) results.remark(found.ground_liquefies);
  for (const LimitState& state : found.limit_states) {
    const bool may_fail = state.verdict == Standing::not_checked && state.utilisation() > 1.0;
    if (state.verdict != Standing::fail && !may_fail) continue;
    const Message name = spoken(state.name);
    results.cautions.add({may_fail ? say("The limit state of {} may be exceeded: {}. To settle it, {}.", name,
                                         state.figures(), state.needs)
                                   : say("The limit state of {} is exceeded: {}.", name, state.figures()),
                          Caution::Kind::limit_state});
  }
  if (found.sand_settlement) add_sand_settlement(results, *found.sand_settlement);
  for (const Message& bad : found.bad_data)
    results.warn("bad_data:" + digest_of(bad), say("The input cannot be right: {}.", bad));
  for (const Message& point : found.open_points) results.warn("far_from_holes", point);
  for (const Message& note : found.notes) results.remark(note);
  results.limit_states = std::move(found.limit_states);
  results.schedule = std::move(found.schedule);
  results.on_sand = std::move(found.on_sand);
  results.shakings = std::move(found.shakings);
  results.ground_liquefies = std::move(found.ground_liquefies);
}

Assessment without_ground(const Names& unchecked, const Message& needs) {
  Assessment found;
  for (const std::string_view name : limit_state_names)
    found.limit_states
        .emplace_back(std::ranges::count(unchecked, name) > 0
                          ? not_checked(needs)
                          : LimitState{.working = {sentence(say("It does not arise in this model"))}})
        .name = name;
  return found;
}

LimitState checked(double demand, double resistance, std::string unit, std::vector<Message> working) {
  return {.verdict = demand <= std::max(resistance, 0.0) ? Standing::pass : Standing::fail,
          .demand = demand,
          .resistance = std::max(resistance, 0.0),
          .unit = std::move(unit),
          .working = std::move(working)};
}

LimitState not_checked(Message needs) { return {.verdict = Standing::not_checked, .needs = std::move(needs)}; }

bool is_graver(const LimitState& state, const LimitState& than) {
  return state.verdict != than.verdict
             ? state.verdict > than.verdict
             : state.utilisation().value_or(0) > (1 + 1e-6) * than.utilisation().value_or(0);
}

const LimitState& state_named(const Assessment& found, std::string_view name) {
  return *std::ranges::find(found.limit_states, name, &LimitState::name);
}

void replace(Assessment& found, std::string_view name, LimitState state) {
  LimitState& own = *std::ranges::find(found.limit_states, name, &LimitState::name);
  state.name = own.name;
  if (state.basis.empty()) state.basis = own.basis;
  own = std::move(state);
  for (ScheduleRow& row : found.schedule) {
    if (row.name == own.name) row = row_of(row.support, own);
  }
}

Assessment assess_support(const Site& site, const Requirements& wanted, Support support, const Loading& dead,
                          const FlexibleBuilding& flexible, const std::vector<Situation>& added) {
  support.raft.structure = Rigid{};
  Building building{site, {{std::move(support)}}};
  combine_loads(building, wanted.code, {{"dead", {dead}}}, added);
  return check_limit_states(building, wanted, consolidate_for_limit_states(building, flexible));
}

Assessment assess_footing(const ReadGround& ground, const ReadRequirements& wanted, const ReadFooting& footing) {
  const Support support{.raft = {footing.plan()}, .title = say("the footing")};
  const Region& plan = support.raft.plan;
  Loading dead{{.columns = {{footing.load.at, footing.load.vertical}}}};
  Situation variable{.name = say("the horizontal force"),
                     .term = footing.term,
                     .loadings = {{.horizontal = footing.load.horizontal}}};
  // The eccentricity of a variable load case ends with it.
  if (footing.term != Term::long_term) {
    const Point moment = resultant_on(plan, dead).moment;
    dead = {{{{plan.bounds(), footing.load.vertical / plan.area()}}}};
    const Point own = resultant_on(plan, dead).moment;
    variable.name = say("the variable load");
    variable.loadings[0].moment = {moment.x - own.x, moment.y - own.y};
  }
  // The horizontal force acts at the base, where the vertical load stands.
  const Point arm = resultant_on(plan, dead).moment, force = footing.load.horizontal;
  variable.loadings[0].twist = (force.y * arm.x - force.x * arm.y) / footing.load.vertical;
  const bool varies = footing.term != Term::long_term || force != Point{};
  return assess_support(wanted.site_on(ground), wanted, support, dead, {},
                        varies ? std::vector{variable} : std::vector<Situation>());
}

Assessment assess_loads(const ReadGround& ground, const ReadRequirements& wanted, const Loads& loads,
                        double settlement) {
  Building building{wanted.site_on(ground)};
  std::vector<Loading> dead;
  for (size_t i = 0; i < loads.areas.size(); ++i) {
    const std::optional<Loading> on_it = all_on(loads, i);
    if (!on_it) continue;
    dead.push_back(*on_it);
    building.foundation.supports.push_back({.raft = {.plan = Region(loads.areas[i].area), .structure = Rigid{}},
                                            .depth = loads.areas[i].depth,
                                            .title = say("load {}", i + 1)});
  }
  combine_loads(building, wanted.code, {{"dead", dead}});
  Assessment found =
      check_limit_states(building, wanted, consolidate_for_limit_states(building, {loads, settlement}));
  const bool bare_force = std::ranges::any_of(loads.columns, [&](const ColumnLoad& column) {
    return std::ranges::none_of(loads.areas, [&](const AreaLoad& load) { return load.area.contains(column.at); });
  });
  for (LimitState& state : found.limit_states) {
    if (!bare_force || (state.name != "bearing" && state.name != "consolidation") ||
        state.verdict == Standing::fail)
      continue;
    state = {.name = state.name,
             .verdict = Standing::not_checked,
             .needs = say("each force needs a footing: give it as a pressure"),
             .basis = state.basis};
  }
  return found;
}

}  // namespace kiso
