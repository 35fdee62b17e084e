#include "model/analyses/footing_states.hpp"

#include <algorithm>

namespace kiso {

std::vector<LimitState> judge_footing(const ReadGround& ground, const Requirements& wanted,
                                      const ReadFooting& footing) {
  WholeFoundation foundation{ground, wanted, {{.plan = footing.plan()}}};
  const Resultant load =
      resultant_on(foundation.supports[0].plan, {{.columns = {{footing.load.at, footing.load.vertical}}}});
  std::vector<VariableLoad> variable;
  if (footing.load.horizontal != Point{})
    variable.push_back({say("the horizontal force"), footing.term, {{.horizontal = footing.load.horizontal}}});
  // The eccentricity of a variable load case ends with it.
  Resultant permanent = load;
  if (footing.term != Term::long_term) {
    permanent =
        resultant_on(foundation.supports[0].plan,
                     {{{{foundation.supports[0].plan.bounds(), load.force / foundation.supports[0].plan.area()}}}});
    variable = {{say("the variable load"),
                 footing.term,
                 {{{0, {load.moment.x - permanent.moment.x, load.moment.y - permanent.moment.y}},
                   footing.load.horizontal}}}};
  }
  set_situations(foundation, {{permanent}}, variable);
  return judge_limit_states(foundation);
}

std::vector<LimitState> judge_loads(const ReadGround& ground, const Requirements& wanted, const Loads& loads,
                                    double settlement, std::optional<double> consolidation) {
  WholeFoundation foundation{
      .ground = ground, .wanted = wanted, .settlement = settlement, .consolidation = consolidation};
  const std::vector<Action> actions = add_loaded_areas(foundation, loads);
  set_situations(foundation, actions);
  std::vector<LimitState> states = judge_limit_states(foundation);
  const bool bare_force = std::ranges::any_of(loads.columns, [&](const ColumnLoad& column) {
    return std::ranges::none_of(loads.areas, [&](const AreaLoad& load) { return load.area.contains(column.at); });
  });
  for (LimitState& state : states) {
    if (bare_force && (state.name == "bearing" || state.name == "consolidation") && state.verdict != Standing::fail)
      replace(states, std::string(state.name),
              not_checked(say("each force needs a footing: give it as a pressure")));
  }
  return states;
}

}  // namespace kiso
