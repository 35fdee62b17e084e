#include "model/limit_states/building.hpp"

#include <algorithm>
#include <cmath>

namespace kiso {
namespace {

/// A raft that rises by more than this has lifted off, and is not merely unloaded at an edge.
constexpr double telling_rise = 0.005;

/// Twice the bending length, with the modulus of the layer under it.
std::optional<double> reach_of(const Raft& raft, const Ground& ground) {
  if (std::holds_alternative<Rigid>(raft.structure)) return std::nullopt;
  return 2 * bending_length(raft, ground.layers[layer_at(ground, ground.foundation_depth + 1e-9)].modulus);
}

/// Each column weighs on the nodes that are nearest to it.
double least_pressure(const Loads& loads, const std::vector<RaftNode>& nodes) {
  std::vector<size_t> nearest;
  std::vector<double> areas(loads.columns.size() + 1);
  for (const RaftNode& node : nodes) {
    const auto apart = [&](const ColumnLoad& column) {
      return std::hypot(column.at.x - node.at.x, column.at.y - node.at.y);
    };
    areas[nearest.emplace_back(std::ranges::min_element(loads.columns, {}, apart) - loads.columns.begin())] +=
        node.area;
  }
  double least = HUGE_VAL;
  for (size_t i = 0; i < nodes.size(); ++i) {
    double pressure = loads.columns.empty() ? 0 : loads.columns[nearest[i]].force / areas[nearest[i]];
    for (const auto& [area, own, depth] : loads.areas) {
      if (Rectangle{area.x0 - 1e-6, area.x1 + 1e-6, area.y0 - 1e-6, area.y1 + 1e-6}.contains(nodes[i].at))
        pressure += own;
    }
    least = std::min(least, pressure);
  }
  return least;
}

std::vector<JudgedSupport> supports_of(const ReadBuilding& building) {
  const Foundation& foundation = building.foundation;
  std::vector<JudgedSupport> judged;
  for (const Support& support : foundation.supports)
    judged.push_back({.name = foundation.supports.size() > 1 ? foundation.name_of(judged.size()) : Message(),
                      .plan = support.raft.plan,
                      .contact = support.raft.contact,
                      .piles = support.piles,
                      .friction = building.base_friction,
                      .reach = reach_of(support.raft, building.ground)});
  for (size_t p = 0; p < building.piles.size(); ++p) {
    JudgedSupport& support = judged[building.piles[p].support];
    support.pile_numbers.push_back(p);
    support.moment_capacities.push_back(building.moment_capacities[p]);
  }
  return judged;
}

/// One for each support. The piles have their forces if the situation has been solved.
std::vector<Action> actions_of(const Foundation& foundation, const std::vector<Loading>& loadings,
                               const FoundationResult& found) {
  std::vector<Action> actions;
  for (size_t s = 0; s < loadings.size(); ++s) {
    const Region& plan = foundation.supports[s].raft.plan;
    const Loading& loading = loadings[s];
    const Point force = loading.horizontal;
    // Friction resists where the vertical load stands, less the moments that come with the horizontal forces.
    const Resultant weight = resultant_on(plan, {loading.loads});
    const double shifted =
        weight.force > 0 ? (force.y * weight.moment.x - force.x * weight.moment.y) / weight.force : 0;
    Action& action = actions.emplace_back(Action{.vertical = resultant_on(plan, loading),
                                                 .horizontal = force,
                                                 .twist = loading.twist - shifted,
                                                 .columns = loading.loads.columns});
    for (size_t p = 0; !found.supports.empty() && p < found.supports[s].piles.size(); ++p)
      action.pile_forces.push_back(found.supports[s].piles[p].force);
  }
  return actions;
}

/// Sets how light the lightest part of each raft is, where water presses on it.
void find_light_parts(const ReadBuilding& building, const std::vector<RaftResult>& permanent,
                      WholeFoundation& judged) {
  const Ground& ground = judged.ground;
  if (pore_pressure(ground, ground.foundation_depth) <= 0 && !judged.wanted.change.water_depth) return;
  for (size_t s = 0; s < permanent.size(); ++s) {
    JudgedSupport& support = judged.supports[s];
    if (support.reach) support.least_weight = least_pressure(building.dead_loads[s].loads, permanent[s].nodes);
    support.lifts_off = permanent[s].min_settlement < -telling_rise;
  }
}

void add_combinations(const ReadBuilding& building, const std::vector<SituationResult>& solved,
                      WholeFoundation& judged) {
  for (size_t c = 0; c < solved.size(); ++c) {
    const Situation& situation = building.situations[c];
    judged.situations.push_back(
        {.name = situation.name,
         .term = situation.term,
         .actions = actions_of(building.foundation, situation.loadings, solved[c].foundation),
         .failure = solved[c].failure,
         .missing_shear = building.combinations[c].missing_shear});
  }
  for (const Action& dead : actions_of(building.foundation, building.dead_loads, {}))
    judged.weights.push_back(dead.vertical.force);
  find_light_parts(building, solved[0].foundation.supports, judged);
  judged.consolidation = solved[0].foundation.whole.consolidation;
}

/// The first situation is permanent, and what each other adds to it is a variable load.
void add_variable_loads(const ReadBuilding& building, const std::vector<SituationResult>& solved,
                        WholeFoundation& judged) {
  const std::vector<Action> permanent =
      actions_of(building.foundation, building.situations[0].loadings, solved[0].foundation);
  std::vector<VariableLoad> variable;
  for (size_t c = 1; c < solved.size(); ++c) {
    const Situation& situation = building.situations[c];
    std::vector<Action> added = actions_of(building.foundation, situation.loadings, solved[c].foundation);
    for (size_t s = 0; s < added.size(); ++s) added[s] = scaled_sum(added[s], 1, permanent[s], -1);
    variable.push_back({situation.name, situation.term, added});
  }
  set_situations(judged, permanent, variable);
}

/// The foundation must stand at the end, when the water has come back, and under the loads of each stage before.
/// The actions are the weights, and the upward loads stand for the water.
void add_stages(const ReadBuilding& building, const std::vector<SituationResult>& solved, WholeFoundation& judged) {
  const std::vector<Support>& supports = building.foundation.supports;
  std::vector<Loading> weights(supports.size()), upward(supports.size());
  for (size_t s = 0; s < supports.size(); ++s) weights[s].moment = building.moments[s];
  std::optional<double> last_water;
  std::vector<JudgedSituation> on_the_way;
  std::vector<Action> end;
  for (size_t c = 0; c < solved.size(); ++c) {
    const Situation& stage = building.situations[c];
    if (stage.stage && stage.stage->water_depth) last_water = stage.stage->water_depth;
    for (size_t s = 0; s < supports.size(); ++s) {
      for (const AreaLoad& load : stage.loadings[s].loads.areas)
        (load.pressure < 0 ? upward : weights)[s].loads.areas.push_back(load);
      add_loads(weights[s].loads, {.columns = stage.loadings[s].loads.columns});
      if (!upward[s].loads.areas.empty()) judged.ground.buoyancy = Buoyancy::unstated;
    }
    if (!solved[c].stage || !solved[c].stage->loaded) continue;
    end = actions_of(building.foundation, weights, solved[c].foundation);
    WholeFoundation then{.wanted = judged.wanted};
    set_situations(then, end);
    for (JudgedSituation& situation : then.situations) {
      situation.name = say("{} up to stage {}", situation.name, c + 1);
      for (const Action& lift : actions_of(building.foundation, upward, {}))
        situation.given_uplifts.push_back(-lift.vertical.force);
      on_the_way.push_back(situation);
    }
  }
  if (last_water && last_water < judged.ground.water_depth.value_or(HUGE_VAL))
    judged.ground.water_depth = last_water;
  if (end.empty()) return judged.supports.clear();
  set_situations(judged, end);
  judged.situations.insert(judged.situations.end(), on_the_way.begin(), on_the_way.end());
}

}  // namespace

WholeFoundation foundation_of(const ReadBuilding& building, const std::vector<SituationResult>& solved) {
  WholeFoundation judged{.ground = building.ground,
                         .wanted = building.requirements,
                         .supports = supports_of(building),
                         .neighbours = building.site.neighbours};
  const auto add = building.situations[0].stage    ? add_stages
                   : building.combinations.empty() ? add_variable_loads
                                                   : add_combinations;
  solved.empty() ? add(building, std::vector<SituationResult>(building.situations.size()), judged)
                 : add(building, solved, judged);
  return judged;
}

std::vector<LimitState> judge_building(const ReadBuilding& building, const std::vector<SituationResult>& solved,
                                       const Results& results) {
  WholeFoundation judged = foundation_of(building, solved);
  judged.settlement = results.find("max_settlement")->numbers[0];
  judged.distortion = results.find("max_distortion")->numbers[0];
  return judge_limit_states(judged);
}

}  // namespace kiso
