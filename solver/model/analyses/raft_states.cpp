#include "model/analyses/raft_states.hpp"

#include <algorithm>
#include <cmath>

namespace kiso {
namespace {

/// A raft that rises by more than this has lifted off, and is not merely unloaded at an edge.
constexpr double telling_rise = 0.005;

/// Twice the elastic length ∛(2D / E), with the modulus of the layer under it.
std::optional<double> reach_of(const RaftModel& model) {
  const auto* plate = std::get_if<Plate>(&model.raft.structure);
  const auto* beams = std::get_if<Grillage>(&model.raft.structure);
  if (plate == nullptr && beams == nullptr) return std::nullopt;
  const double rigidity =
      plate != nullptr ? plate->modulus * std::pow(plate->thickness, 3) / 12 : beams->beam_ei / model.raft.spacing;
  double bottom = 0;
  const auto under =
      std::find_if(model.ground.layers.begin(), model.ground.layers.end() - 1, [&](const Layer& layer) {
        bottom += layer.thickness;
        return bottom > model.ground.foundation_depth + 1e-9;
      });
  return 2 * std::cbrt(2 * rigidity / under->modulus);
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

}  // namespace

void take_movements(WholeFoundation& foundation, const Results& results) {
  foundation.settlement = results.find("max_settlement")->numbers[0];
  foundation.distortion = results.find("max_distortion")->numbers[0];
}

void find_light_parts(WholeFoundation& foundation, const Building& building,
                      const std::vector<RaftResult>& lasting) {
  const Ground& ground = foundation.ground;
  if (pore_pressure(ground, ground.foundation_depth) <= 0 && !foundation.wanted.change.water_depth) return;
  const std::vector<Loading> permanent = building.loadings({{"dead", 1}});
  for (size_t r = 0; r < lasting.size(); ++r) {
    Support& support = foundation.supports[r];
    if (support.reach) support.least_weight = least_pressure(permanent[r].loads, lasting[r].nodes);
    support.lifts_off = lasting[r].min_settlement < -telling_rise;
  }
}

std::vector<double> head_forces(const RaftResult& raft) {
  std::vector<double> forces;
  forces.reserve(raft.piles.size());
  for (const PileResult& pile : raft.piles) forces.push_back(pile.force);
  return forces;
}

WholeFoundation foundation_of(const NamedRaftModel& model, const Requirements& wanted, const Results& results) {
  WholeFoundation foundation{
      model.site, wanted, {{"", model.raft.plan, model.raft.contact, model.piles, {}, model.moment_capacities}}};
  for (size_t p = 0; p < model.piles.size(); ++p) foundation.supports[0].pile_numbers.push_back(p);
  take_movements(foundation, results);
  return foundation;
}

WholeFoundation foundation_of(const Building& building) {
  WholeFoundation foundation{
      .ground = building.whole.site, .wanted = building.requirements, .neighbours = building.group.neighbours};
  const std::vector<RaftModel>& rafts = building.group.rafts;
  for (size_t r = 0; r < rafts.size(); ++r)
    foundation.supports.push_back({rafts.size() > 1 ? building.group.names[r] : "", rafts[r].raft.plan,
                                   rafts[r].raft.contact, rafts[r].piles});
  for (size_t r = 0; r < rafts.size(); ++r) foundation.supports[r].reach = reach_of(rafts[r]);
  for (size_t p = 0; p < building.piles.size(); ++p) {
    Support& support = foundation.supports[building.piles[p].raft];
    support.pile_numbers.push_back(p);
    support.moment_capacities.push_back(building.whole.moment_capacities[p]);
  }
  for (const Combination& combination : building.combinations) {
    Situation situation{.name = combination.name,
                        .term = combination.term,
                        .missing_shear = building.part_without_shear(combination.factors)};
    const std::vector<Loading> loadings = building.loadings(combination.factors);
    const auto horizontal = building.horizontal_forces(combination.factors);
    for (size_t r = 0; r < rafts.size(); ++r) {
      const auto [force, twist] = horizontal[r];
      const Resultant load = resultant_on(rafts[r].raft.plan, loadings[r]);
      // Friction resists where the vertical load stands, less the moments that come with the horizontal forces.
      const Resultant weight = resultant_on(rafts[r].raft.plan, {loadings[r].loads});
      const double about_load =
          weight.force > 0 ? twist - (force.y * weight.moment.x - force.x * weight.moment.y) / weight.force : twist;
      situation.actions.push_back({load, force, {}, about_load, loadings[r].loads.columns});
    }
    foundation.situations.push_back(std::move(situation));
  }
  const std::vector<Loading> permanent = building.loadings({{"dead", 1}});
  for (size_t r = 0; r < rafts.size(); ++r)
    foundation.weights.push_back(resultant_on(rafts[r].raft.plan, permanent[r]).force);
  return foundation;
}

}  // namespace kiso
