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
constexpr std::array<std::array<const char*, 3>, 8> bases{{
    {"Notification 1113. Its table of factors is from a secondary source, and no worked example has confirmed the "
     "formula. Its short-term and shape factors are recalled.",
     "Eurocode 7, Annex D, confirmed by Prandtl's solution and a worked example. The partial factors are recalled.",
     "Eurocode 7, Annex D, confirmed by Prandtl's solution and a worked example, without factors."},
    {"Friction or adhesion under the base, or Broms's pressures on piles. The factors are usual ones, not the "
     "notification's. No worked example has confirmed it.",
     "Eurocode 7, 6.5.3, or Broms's pressures on piles, both recalled. No worked example has confirmed it.",
     "Friction or adhesion under the base, or Broms's pressures on piles. No worked example has confirmed it."},
    {"Statics. The factor on the weight is Eurocode 7's, since the notification has none.",
     "Statics, with a recalled factor on the weight.", "Statics."},
    {"Notification 1113, confirmed by a worked example for a pile cast in place in the long term. The other piles, "
     "the caps on N and qu, and the short term are recalled.",
     "The resistance of Nakanishi's thesis, with recalled partial and model factors. No worked example has "
     "confirmed it.",
     "The resistance of Nakanishi's thesis, Tables 2.2.1-1 and -2."},
    {"Notification 1113, recalled. No worked example has confirmed it.",
     "The friction of Nakanishi's thesis, with recalled partial and model factors. No worked example has confirmed "
     "it.",
     "The friction of Nakanishi's thesis, Table 2.2.1-1."},
    {"One-dimensional compression under Boussinesq's stresses, confirmed by closed forms."},
    {"The Architectural Institute of Japan's method of 2019, from a secondary source. No worked example has "
     "confirmed it."},
    {"Inoue's paper on negative friction, whose Table 7 confirms the drag. The factor is a recalled one."},
}};

std::string basis_of(size_t index, CodeName code) {
  const char* own = bases[index][static_cast<size_t>(code)];
  return own != nullptr ? own : bases[index][0];
}

/// A load case without a solution fails, even if statics alone finds nothing wrong with it.
void add_failures(const WholeFoundation& foundation, std::vector<LimitState>& states) {
  if (std::ranges::any_of(states.begin(), states.begin() + 5,
                          [](const LimitState& state) { return state.verdict == Standing::fail; }))
    return;
  for (const Situation& situation : foundation.situations) {
    if (situation.failure.empty()) continue;
    const bool piled =
        std::ranges::any_of(foundation.supports, [](const Support& support) { return !support.piles.empty(); });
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
  ReadGround later = ground;
  if (change.water_depth) later.water_depth = change.water_depth;
  later.pore_pressures = change.pore_pressures;
  double depth = 0;
  const bool rises = std::ranges::any_of(ground.layers, [&](const Layer& layer) {
    depth += layer.thickness;
    return pore_pressure(later, depth) > pore_pressure(ground, depth) + 1e-9;
  });
  if (rises) ground = later;
  return foundation;
}

Action scaled_sum(const Action& a, double on_a, const Action& b, double on_b) {
  const auto mix = [&](double first, double second) { return on_a * first + on_b * second; };
  Action sum{{mix(a.vertical.force, b.vertical.force),
              {mix(a.vertical.moment.x, b.vertical.moment.x), mix(a.vertical.moment.y, b.vertical.moment.y)}},
             {mix(a.horizontal.x, b.horizontal.x), mix(a.horizontal.y, b.horizontal.y)},
             a.pile_forces};
  for (size_t p = 0; p < sum.pile_forces.size(); ++p)
    sum.pile_forces[p] = mix(a.pile_forces[p], b.pile_forces.empty() ? 0 : b.pile_forces[p]);
  return sum;
}

}  // namespace

std::vector<LimitState> judge_limit_states(const WholeFoundation& given) {
  std::vector<LimitState> states;
  if (!given.wanted.judged) return states;
  const WholeFoundation wettest = with_highest_water(given);
  const Code& code = given.wanted.code;
  for (size_t i = 0; i < checks.size(); ++i) {
    // Clay settles by the change of the water, and everything else must stand whenever it is highest.
    const WholeFoundation& foundation =
        checks[i] == check_consolidation || checks[i] == check_downdrag ? given : wettest;
    const bool applies = !foundation.supports.empty() || checks[i] == check_liquefaction;
    LimitState& state =
        states.emplace_back(applies ? checks[i](foundation, code) : not_applicable("The model has no foundation."));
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
    state.working.push_back("With the usual factor of safety: " + usual.figures());
  }
  // Piles that can only just carry all leave the ground a part in the usual margin.
  if (code.name == CodeName::none && !given.supports.empty() && states[0].verdict == Standing::not_applicable) {
    if (LimitState usual = check_bearing(wettest, usual_code()); usual.verdict == Standing::fail) {
      states[0].usual_utilisation = usual.utilisation();
      states[0].working.push_back("With the usual factor of safety: " + usual.figures());
    }
  }
  add_failures(given, states);
  return states;
}

std::vector<LimitState> without_ground(const Names& unchecked, const std::string& needs) {
  std::vector<LimitState> states;
  for (const std::string_view name : limit_state_names)
    states
        .emplace_back(std::ranges::count(unchecked, name) > 0 ? not_checked(needs)
                                                              : not_applicable("It does not arise in this model."))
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
    results.remark(fmt::format("{}of {} {}: {}.{}", Results::limit_state_remark, replace_all(state.name, "_", " "),
                               may_fail ? "may be exceeded" : "is exceeded", state.figures(),
                               may_fail ? " To settle it, " + state.needs + "." : ""));
  }
  results.limit_states = std::move(states);
}

void set_situations(WholeFoundation& foundation, const std::vector<Action>& lasting,
                    const std::vector<Passing>& passing) {
  std::vector<Combination> added;
  for (size_t i = 0; i < passing.size(); ++i)
    added.push_back({passing[i].name, {{std::to_string(i), 1}}, passing[i].term});
  for (const Combination& combination : combine(foundation.wanted.code, {"dead"}, added)) {
    Situation& situation = foundation.situations.emplace_back(Situation{combination.name, combination.term});
    for (size_t s = 0; s < lasting.size(); ++s) {
      Action& action =
          situation.actions.emplace_back(scaled_sum(lasting[s], combination.factors.at("dead"), {}, 0));
      for (size_t i = 0; i < passing.size(); ++i) {
        if (const auto on = combination.factors.find(std::to_string(i)); on != combination.factors.end())
          action = scaled_sum(action, 1, passing[i].actions[s], on->second);
      }
    }
  }
  for (const Action& action : lasting) foundation.weights.push_back(action.vertical.force);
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
    const Support& support = foundation.supports.emplace_back(
        Support{.name = loads.areas.size() > 1 ? fmt::format("load {}", i + 1) : "",
                .plan = Region(own.area),
                .depth = own.depth});
    actions.push_back({resultant_on(support.plan, on_it)});
  }
  foundation.flexible_loads = loads;
  return actions;
}

}  // namespace kiso
