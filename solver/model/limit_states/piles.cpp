// Piles in compression and in tension, singly and as a block.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "model/limit_states/checks.hpp"
#include "model/limit_states/working.hpp"

namespace kiso {
namespace {

/// The analysis lets no pile pass its resistance. One that comes this near has reached it.
constexpr double spent = 0.999;
/// A raft that could bear all the load with this factor needs no reserve in its piles, unless a code asks for one.
constexpr double raft_alone_factor = 2.5;
constexpr double least_pile_force = 1e-6;

std::vector<double> pile_forces(const JudgedSupport& support, const Action& action) {
  return action.pile_forces.empty() ? forces_on_piles_alone(support, action) : action.pile_forces;
}

double sum_of(const std::vector<double>& values) { return std::accumulate(values.begin(), values.end(), 0.0); }

/// The pile that uses most of its resistance, among those that are loaded this way.
void check_singly(const WholeFoundation& foundation, const Code& code, const Factors& factors,
                  const JudgedSupport& support, const std::vector<double>& forces, bool pulled,
                  const Message& load_case, Governing& governing) {
  std::optional<size_t> worst;
  double most = 0;
  for (size_t p = 0; p < forces.size(); ++p) {
    const Pile& pile = support.piles[p];
    const double force = (pulled ? -1 : 1) * forces[p] / pile.count;
    if (force <= least_pile_force) continue;
    const double used = force / std::max(allowable_force(foundation.ground, code, factors, pile,
                                                         resistance_of(foundation, code, support, pile), pulled),
                                         least_pile_force);
    if (used <= (1 + least_pile_force) * most) continue;
    most = used;
    worst = p;
  }
  if (!worst) return;
  const Pile& pile = support.piles[*worst];
  const PileResistance resistance = resistance_of(foundation, code, support, pile);
  const double force = std::abs(forces[*worst]) / pile.count,
               allowed = allowable_force(foundation.ground, code, factors, pile, resistance, pulled);
  std::vector<Message> working;
  add_working(working, resistance, pulled);
  working.push_back(pulled ? say("N = {} kN, against Rf / γ + w = {} / {} + {} = {} kN", figure(force),
                                 figure(resistance.friction()), figure(factors.pull_out),
                                 figure(allowed - resistance.friction() / factors.pull_out), figure(allowed))
                           : say("N = {} kN, against (Rp + Rf) / γ = ({} + {}) / {} = {} kN", figure(force),
                                 figure(resistance.tip()), figure(resistance.friction()), figure(factors.pile),
                                 figure(allowed)));
  LimitState state = checked(force, allowed, "kN", working);
  if (most >= spent && most <= 1 + least_pile_force && (pulled ? factors.pull_out : factors.pile) == 1) {
    // Where the raft bears on the ground, it takes over what a pushed pile cannot.
    state.verdict = support.contact && !pulled ? Standing::pass : Standing::fail;
    state.resistance = force;
    state.working.emplace_back(say("The pile has reached its resistance."));
  }
  governing.consider(state, load_case, in_pile_of(support, *worst));
}

double block_friction(const WholeFoundation& foundation, const Code& code, const JudgedSupport& support,
                      const Pile& pile) {
  const PileResistance one = resistance_of(foundation, code, support, pile);
  const Rectangle block = block_of(support.piles);
  return one.friction() / one.perimeter * 2 * (block.width() + block.length());
}

/// The piles and the ground between them fail as one footing at the depth of these tips, and longer piles go with
/// it.
LimitState pushed_block(const WholeFoundation& foundation, const Code& code, const Factors& factors,
                        const JudgedSupport& support, const Pile& tip, double force) {
  const Rectangle block = block_of(support.piles);
  Ground ground = lowered(foundation.ground, tip.length);
  ground.base = Base::half_space;  // the tips may stand on the log's very end
  BearingOptions unfactored{factors.strength.formula};
  unfactored.squeezing = true;
  const BearingResult base = solve_bearing(ground, Region(block), {force, block.centre()}, unfactored);
  const double net = base.ultimate_pressure - base.modes[base.governing].base_overburden,
               sides = block_friction(foundation, code, support, tip);
  double longer = 0;
  for (const Pile& pile : support.piles) {
    if (pile.length <= tip.length) continue;
    const PileResistance own = resistance_of(foundation, code, support, pile);
    longer += pile.count * (own.tip() + own.friction(tip.length, pile.length));
  }
  std::vector<Message> working{say("The block is {} × {} m, and {} m deep.", figure(block.width()),
                                   figure(block.length()), figure(tip.length))};
  add_working(working, base);
  const double allowed = (net * block.area() + sides + longer) / factors.pile;
  working.push_back(
      say("Σ N = {} kN, against (net pressure × A + sides + longer piles) / γ = ({} × {} + {} + {}) / {} = {} kN",
          figure(force), figure(net), figure(block.area()), figure(sides), figure(longer), figure(factors.pile),
          figure(allowed)));
  LimitState state = checked(force, allowed, "kN", working);
  state.where = say("as a block");
  if (const Message& estimate = base.modes[base.governing].estimate_message; !estimate.empty())
    state.estimates = {estimate};
  // A block that is as narrow as one pile says nothing new about the layer that it stands in.
  const bool single = support.piles.size() == 1 && tip.count == 1;
  return single && base.modes[base.governing].depth == 0 ? LimitState{} : state;
}

void check_blocks(const WholeFoundation& foundation, const Code& code, const Factors& factors,
                  const JudgedSupport& support, double force, const Message& load_case, Governing& governing) {
  std::set<double> lengths;
  for (const Pile& pile : support.piles) {
    if (force > 0 && lengths.insert(pile.length).second)
      governing.consider(pushed_block(foundation, code, factors, support, pile, force), load_case, under(support));
  }
}

/// Without a code, piles may serve only to lessen the settlement of a raft that could stand without them.
bool reduce_settlement_only(const WholeFoundation& foundation, const Code& code, const Factors& factors,
                            const JudgedSupport& support, const Action& action) {
  if (code.name != CodeName::none || factors.pile == 1) return false;
  Factors alone = factors;
  alone.bearing = raft_alone_factor;
  return support.contact && allowable_on_ground(foundation, alone, support, action) >= action.vertical.force;
}

}  // namespace

double pull_out_resistance(const WholeFoundation& foundation, const Code& code, const Factors& factors,
                           const JudgedSupport& support, std::vector<Message>& working) {
  double singly = 0;
  for (const Pile& pile : support.piles)
    singly += pile.count * allowable_force(foundation.ground, code, factors, pile,
                                           resistance_of(foundation, code, support, pile), true);
  const Pile& longest = *std::ranges::max_element(support.piles, {}, &Pile::length);
  double length = 0;
  for (const Pile& pile : support.piles) length += pile.length / static_cast<double>(support.piles.size());
  Pile mean = longest;
  mean.length = length;
  const Ground& ground = foundation.ground;
  const double stress = effective_stress(ground, ground.foundation_depth + length) -
                        effective_stress(ground, ground.foundation_depth);
  const double weight = stress * block_of(support.piles).area(),
               sides = block_friction(foundation, code, support, mean);
  const double block = code.weight * weight + sides / factors.pull_out;
  working.push_back(say("The piles hold {} kN singly. As a block: γ W′ + sides / γ = {} × {} + {} / {} = {} kN",
                        figure(singly), figure(code.weight), figure(weight), figure(sides),
                        figure(factors.pull_out), figure(block)));
  return std::min(singly, block);
}

LimitState check_pile_compression(const WholeFoundation& foundation, const Code& code) {
  Governing governing;
  check_each(
      foundation, code, governing,
      [&](const JudgedSituation& situation, const Factors& factors, const JudgedSupport& support,
          const Action& action) {
        if (support.piles.empty() || reduce_settlement_only(foundation, code, factors, support, action)) return;
        const std::vector<double> forces = pile_forces(support, action);
        check_singly(foundation, code, factors, support, forces, false, case_name(situation, factors), governing);
        check_blocks(foundation, code, factors, support, sum_of(forces), case_name(situation, factors), governing);
      });
  return governing.result(say("No pile is pushed"));
}

LimitState check_pile_tension(const WholeFoundation& foundation, const Code& code) {
  Governing governing;
  check_each(
      foundation, code, governing,
      [&](const JudgedSituation& situation, const Factors& factors, const JudgedSupport& support,
          const Action& action) {
        if (support.piles.empty()) return;
        std::vector<double> forces = pile_forces(support, action);
        // Water that the analysis has left out first unloads the ground, and then lifts the piles evenly.
        const double lifting = std::max(sum_of(forces) - net_force(foundation, support, action), 0.0);
        const bool left_out = situation.given_uplifts.empty() &&
                              net_force(foundation, support, action) < action.vertical.force - least_pile_force;
        for (double& force : forces) force -= left_out ? lifting / static_cast<double>(forces.size()) : 0;
        check_singly(foundation, code, factors, support, forces, true, case_name(situation, factors), governing);
        if (sum_of(forces) >= -least_pile_force) return;
        std::vector<Message> working;
        const double resistance = pull_out_resistance(foundation, code, factors, support, working);
        LimitState block = checked(-sum_of(forces), resistance, "kN", working);
        block.where = say("as a block");
        governing.consider(block, case_name(situation, factors), under(support));
      });
  return governing.result(say("No pile is pulled"));
}

}  // namespace kiso
