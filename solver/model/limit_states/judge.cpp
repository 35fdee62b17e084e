#include "model/limit_states/judge.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "model/limit_states/checks.hpp"
#include "model/readers/combinations.hpp"

namespace kiso {
namespace {

using Check = LimitState (*)(const WholeFoundation&, const Code&);
constexpr std::array<Check, 8> checks{check_bearing,          check_sliding,      check_uplift,
                                      check_pile_compression, check_pile_tension, check_consolidation,
                                      check_liquefaction,     check_downdrag};

/// In the order of the names, and then of CodeName.
const std::array<std::array<Message, 3>, 8> bases{{
    {say("Notification 1113. Its table of factors is from a secondary source, and no worked example has confirmed "
         "the formula. Its short-term and shape factors are recalled."),
     say("Eurocode 7, Annex D, confirmed by Prandtl's solution and a worked example. The partial factors are "
         "recalled."),
     say("Eurocode 7, Annex D, confirmed by Prandtl's solution and a worked example, without factors.")},
    {say("Friction or adhesion under the base, or Broms's pressures on piles. The factors are usual ones, not the "
         "notification's. No worked example has confirmed it."),
     say("Eurocode 7, 6.5.3, or Broms's pressures on piles, both recalled. No worked example has confirmed it."),
     say("Friction or adhesion under the base, or Broms's pressures on piles. No worked example has confirmed "
         "it.")},
    {say("Statics. The factor on the weight is Eurocode 7's, since the notification has none."),
     say("Statics, with a recalled factor on the weight."), say("Statics.")},
    {say("Notification 1113, confirmed by a worked example for a pile cast in place in the long term. The other "
         "piles, the caps on N and qu, and the short term are recalled."),
     say("The resistance of Nakanishi's thesis, with recalled partial and model factors. No worked example has "
         "confirmed it."),
     say("The resistance of Nakanishi's thesis, Tables 2.2.1-1 and -2.")},
    {say("Notification 1113, recalled. No worked example has confirmed it."),
     say("The friction of Nakanishi's thesis, with recalled partial and model factors. No worked example has "
         "confirmed it."),
     say("The friction of Nakanishi's thesis, Table 2.2.1-1.")},
    {say("One-dimensional compression under Boussinesq's stresses, confirmed by closed forms.")},
    {say("The Architectural Institute of Japan's method of 2019, from a secondary source. No worked example has "
         "confirmed it.")},
    {say("Inoue's paper on negative friction, whose Table 7 confirms the drag. The factor is a recalled one.")},
}};

Message basis_of(size_t index, CodeName code) {
  const Message& own = bases[index][static_cast<size_t>(code)];
  return own.empty() ? bases[index][0] : own;
}

/// A load case without a solution fails, even if statics alone finds nothing wrong with it.
void add_failures(const WholeFoundation& foundation, std::vector<LimitState>& states) {
  if (std::ranges::any_of(states.begin(), states.begin() + 5,
                          [](const LimitState& state) { return state.verdict == Standing::fail; }))
    return;
  for (const JudgedSituation& situation : foundation.situations) {
    if (situation.failure.empty()) continue;
    const bool piled = std::ranges::any_of(foundation.supports,
                                           [](const JudgedSupport& support) { return !support.piles.empty(); });
    return replace(states, piled ? "pile_compression" : "bearing",
                   {.verdict = Standing::fail, .load_case = situation.name, .working = {situation.failure}});
  }
}

WholeFoundation with_highest_water(WholeFoundation foundation) {
  ReadGround& ground = foundation.ground;
  if (ground.buoyancy != Buoyancy::unstated)
    foundation.water_taken_off = pore_pressure(ground, ground.foundation_depth);
  const SiteChange& change = foundation.wanted.change;
  if (!change.water_depth && change.pore_pressures.empty()) return foundation;
  const Ground later = in_the_end(ground, change);
  const bool rises = std::ranges::any_of(logged_layers(ground), [&](const LayerPart& part) {
    return pore_pressure(later, part.bottom) > pore_pressure(ground, part.bottom) + 1e-9;
  });
  if (rises) static_cast<Ground&>(ground) = later;
  return foundation;
}

}  // namespace

std::vector<LimitState> judge_limit_states(const WholeFoundation& given) {
  std::vector<LimitState> states;

  const WholeFoundation wettest = with_highest_water(given);
  const Code& code = given.wanted.code;
  for (size_t i = 0; i < checks.size(); ++i) {
    // Clay settles by the change of the water, and everything else must stand whenever it is highest.
    const WholeFoundation& foundation =
        checks[i] == check_consolidation || checks[i] == check_downdrag ? given : wettest;
    const bool applies = !foundation.supports.empty() || checks[i] == check_liquefaction;
    LimitState& state = states.emplace_back(applies ? checks[i](foundation, code)
                                                    : not_applicable(say("The model has no foundation")));
    state.name = limit_state_names[i];
    state.basis = basis_of(i, code.name);
    if (code.name != CodeName::none || state.verdict != Standing::pass || checks[i] == check_consolidation)
      continue;
    const LimitState usual = checks[i](foundation, usual_code());
    if (usual.verdict != Standing::fail && usual.verdict != Standing::not_checked) continue;
    if (!usual.utilisation()) {
      state.verdict = Standing::not_checked;
      state.needs = usual.needs;
      continue;
    }
    state.usual_utilisation = usual.utilisation();
    state.working.push_back(say("With the usual factor of safety: {}", usual.figures()));
  }
  // Piles that can only just carry all leave the ground a part in the usual margin.
  if (code.name == CodeName::none && !given.supports.empty() && states[0].verdict == Standing::not_applicable) {
    if (LimitState usual = check_bearing(wettest, usual_code()); usual.verdict == Standing::fail) {
      states[0].usual_utilisation = usual.utilisation();
      states[0].working.push_back(say("With the usual factor of safety: {}", usual.figures()));
    }
  }
  add_failures(given, states);
  return states;
}

std::vector<LimitState> without_ground(const Names& unchecked, const Message& needs) {
  std::vector<LimitState> states;
  for (const std::string_view name : limit_state_names)
    states
        .emplace_back(std::ranges::count(unchecked, name) > 0
                          ? not_checked(needs)
                          : not_applicable(say("It does not arise in this model")))
        .name = name;
  return states;
}

void replace(std::vector<LimitState>& states, std::string_view name, LimitState state) {
  const auto found = std::ranges::find(states, name, &LimitState::name);
  if (found == states.end()) return;
  state.name = name;
  if (state.basis.empty()) state.basis = found->basis;
  *found = std::move(state);
}

void add_limit_states(Results& results, std::vector<LimitState> states) {
  for (const LimitState& state : states) {
    const bool may_fail = state.verdict == Standing::not_checked && state.utilisation() > 1.0;
    if (state.verdict != Standing::fail && !may_fail) continue;
    const Message name = spoken(state.name);
    results.cautions.add({may_fail ? say("The limit state of {} may be exceeded: {}. To settle it, {}.", name,
                                         state.figures(), state.needs)
                                   : say("The limit state of {} is exceeded: {}.", name, state.figures()),
                          Caution::Kind::limit_state});
  }
  results.limit_states = std::move(states);
}

void set_situations(WholeFoundation& foundation, const std::vector<Action>& permanent,
                    const std::vector<VariableLoad>& variable) {
  std::vector<Combination> added;
  for (size_t i = 0; i < variable.size(); ++i)
    added.push_back({variable[i].name, {{std::to_string(i), 1}}, variable[i].term});
  for (const Combination& combination : combine(foundation.wanted.code, {"dead"}, added)) {
    JudgedSituation& situation =
        foundation.situations.emplace_back(JudgedSituation{combination.name, combination.term});
    for (size_t s = 0; s < permanent.size(); ++s) {
      Action& action =
          situation.actions.emplace_back(scaled_sum(permanent[s], combination.factors.at("dead"), {}, 0));
      for (size_t i = 0; i < variable.size(); ++i) {
        if (const auto on = combination.factors.find(std::to_string(i)); on != combination.factors.end())
          action = scaled_sum(action, 1, variable[i].actions[s], on->second);
      }
    }
  }
  for (const Action& action : permanent) foundation.weights.push_back(action.vertical.force);
}

std::vector<Action> add_loaded_areas(WholeFoundation& foundation, const Loads& loads) {
  /// With more, each load counts only by itself.
  constexpr size_t most_overlaps = 2'000;
  std::vector<Action> actions;
  const auto within = [](const Rectangle& inner, const Rectangle& outer) {
    return outer.contains({inner.x0, inner.y0}) && outer.contains({inner.x1, inner.y1});
  };
  for (size_t i = 0; i < loads.areas.size(); ++i) {
    const AreaLoad& own = loads.areas[i];
    Loading on_it{{{own}}};
    bool is_part = own.pressure <= 0;
    for (size_t j = 0; j < loads.areas.size() && loads.areas.size() <= most_overlaps; ++j) {
      const AreaLoad& other = loads.areas[j];
      if (j == i || other.depth != own.depth) continue;
      on_it.loads.areas.push_back(other);
      is_part =
          is_part || (j < i && other.pressure > 0 && within(own.area, other.area) && within(other.area, own.area));
    }
    if (is_part) continue;
    for (const ColumnLoad& column : loads.columns) {
      if (own.area.contains(column.at)) on_it.loads.columns.push_back(column);
    }
    const JudgedSupport& support = foundation.supports.emplace_back(
        JudgedSupport{.name = loads.areas.size() > 1 ? say("load {}", i + 1) : Message(),
                      .plan = Region(own.area),
                      .depth = own.depth});
    actions.push_back({resultant_on(support.plan, on_it)});
  }
  foundation.flexible_loads = loads;
  return actions;
}

}  // namespace kiso
