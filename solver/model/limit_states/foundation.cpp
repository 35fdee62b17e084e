#include "model/limit_states/foundation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "model/results/results.hpp"

namespace kiso {
namespace {

constexpr double concrete_weight = 24, steel_weight = 77;
/// A pile with a larger modulus is of steel.
constexpr double steel_modulus = 1e8;

double effective_weight(const Ground& ground, const Pile& pile) {
  const double section = section_area(pile.diameter, pile.wall_thickness);
  const double water =
      pore_pressure(ground, ground.foundation_depth + pile.length) - pore_pressure(ground, ground.foundation_depth);
  return section * ((pile.modulus > steel_modulus ? steel_weight : concrete_weight) * pile.length - water);
}

}  // namespace

Ground lowered(Ground ground, double depth) {
  ground.foundation_depth += depth;
  ground.blocks.clear();
  return ground;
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

double water_force(const WholeFoundation& foundation, const JudgedSupport& support) {
  return pore_pressure(foundation.ground, foundation.ground.foundation_depth) * support.plan.area();
}

double net_force(const WholeFoundation& foundation, const JudgedSupport& support, const Action& action) {
  return action.vertical.force + foundation.water_taken_off * support.plan.area() -
         water_force(foundation, support);
}

double gross_force(const WholeFoundation& foundation, const JudgedSupport& support, const Action& action) {
  return net_force(foundation, support, action) + water_force(foundation, support);
}

std::vector<double> forces_on_piles_alone(const JudgedSupport& support, const Action& action) {
  double count = 0, xx = 0, xy = 0, yy = 0;
  Point centre;
  for (const Pile& pile : support.piles) {
    count += pile.count;
    centre = {centre.x + pile.count * pile.at.x, centre.y + pile.count * pile.at.y};
  }
  centre = {centre.x / count, centre.y / count};
  for (const Pile& pile : support.piles) {
    xx += pile.count * (pile.at.x - centre.x) * (pile.at.x - centre.x);
    xy += pile.count * (pile.at.x - centre.x) * (pile.at.y - centre.y);
    yy += pile.count * (pile.at.y - centre.y) * (pile.at.y - centre.y);
  }
  // A row of piles takes no moment about its own line, which this little more lets pass.
  const double little = 1e-9 * (xx + yy) + 1e-12, determinant = (xx + little) * (yy + little) - xy * xy;
  const auto [force, about_middle] = action.vertical;
  const Point middle = support.plan.bounds().centre();
  const Point moment{about_middle.x + force * (middle.x - centre.x),
                     about_middle.y + force * (middle.y - centre.y)};
  const Point slope{((yy + little) * moment.x - xy * moment.y) / determinant,
                    ((xx + little) * moment.y - xy * moment.x) / determinant};
  std::vector<double> forces;
  forces.reserve(support.piles.size());
  for (const Pile& pile : support.piles)
    forces.push_back(pile.count *
                     (force / count +
                      (xx + yy > 1e-9 ? slope.x * (pile.at.x - centre.x) + slope.y * (pile.at.y - centre.y) : 0)));
  return forces;
}

Rectangle block_of(const std::vector<Pile>& piles) {
  Rectangle box{HUGE_VAL, -HUGE_VAL, HUGE_VAL, -HUGE_VAL};
  for (const Pile& pile : piles) {
    const double radius = pile.diameter / 2 + group_radius(pile);
    box = {std::min(box.x0, pile.at.x - radius), std::max(box.x1, pile.at.x + radius),
           std::min(box.y0, pile.at.y - radius), std::max(box.y1, pile.at.y + radius)};
  }
  return box;
}

PileResistance resistance_of(const WholeFoundation& foundation, const Code& code, const JudgedSupport& support,
                             const Pile& pile) {
  PileResistance found =
      pile_resistance(foundation.ground, pile, code.piles[static_cast<size_t>(pile.installation)]);
  if (support.most_tip) found.tip_pressure = std::min(found.tip_pressure, *support.most_tip / found.tip_area);
  return found;
}

double allowable_force(const Ground& ground, const Code& code, const Factors& factors, const Pile& pile,
                       const PileResistance& resistance, bool pulled) {
  if (!pulled) return (resistance.tip() + resistance.friction()) / factors.pile;
  return resistance.friction() / factors.pull_out + (code.counts_pile_weight ? effective_weight(ground, pile) : 0);
}

bool piles_carry_alone(const WholeFoundation& foundation, const Code& code, const JudgedSupport& support,
                       const Action& action, double factor) {
  if (support.piles.empty()) return false;
  const std::vector<double> forces = forces_on_piles_alone(support, action);
  for (size_t p = 0; p < forces.size(); ++p) {
    const PileResistance resistance = resistance_of(foundation, code, support, support.piles[p]);
    if (forces[p] * factor > support.piles[p].count * (resistance.tip() + resistance.friction())) return false;
  }
  return true;
}

Message in_pile_of(const JudgedSupport& support, size_t index) {
  const Point at = support.piles[index].at;
  return support.pile_numbers.empty() ? Message()
                                      : say("in pile {} {}", support.pile_numbers[index] + 1, at_place(at.x, at.y));
}

Message under(const JudgedSupport& support) {
  return support.name.empty() ? Message() : say("at {}", support.name);
}

LimitState checked(double demand, double resistance, std::string unit, std::vector<Message> working) {
  return {.verdict = demand <= std::max(resistance, 0.0) ? Standing::pass : Standing::fail,
          .demand = demand,
          .resistance = std::max(resistance, 0.0),
          .unit = std::move(unit),
          .working = std::move(working)};
}

LimitState not_checked(Message needs) { return {.verdict = Standing::not_checked, .needs = std::move(needs)}; }

LimitState not_applicable(const Message& why) { return {.working = {sentence(why)}}; }

void Governing::consider(LimitState state, const Message& load_case, const Message& where) {
  if (const auto used = state.utilisation(); used && !load_case.empty()) {
    const auto known = std::ranges::find(cases_, load_case, &std::pair<Message, double>::first);
    double& most = (known == cases_.end() ? cases_.emplace_back(load_case, 0) : *known).second;
    most = std::max(most, *used);
  }
  // Of two that are equal to rounding, as mirror images are, the first stays.
  const auto gravity = [](const LimitState& one, double margin) {
    return std::pair{one.verdict, one.utilisation().value_or(0) * margin};
  };
  if (gravest_ && gravity(state, 1) <= gravity(*gravest_, 1 + 1e-6)) return;
  state.load_case = load_case;
  state.where = listed({state.where, where});
  gravest_ = std::move(state);
}

LimitState Governing::result(const Message& otherwise) const {
  LimitState state = gravest_.value_or(not_applicable(otherwise));
  state.cases = cases_;
  if (state.verdict == Standing::not_applicable) state.load_case = state.where = {};
  return state;
}

Message case_name(const JudgedSituation& situation, const Factors& factors) {
  return factors.name.empty() ? situation.name : say("{} ({})", situation.name, factors.name);
}

void check_each(const WholeFoundation& foundation, const Code& code, Governing& governing,
                const SupportCheck& check) {
  for (const JudgedSituation& situation : foundation.situations) {
    const auto sets = code.factors.find(situation.term);
    for (const Factors& factors : sets == code.factors.end() ? std::vector<Factors>() : sets->second) {
      for (size_t s = 0; s < foundation.supports.size(); ++s) {
        try {
          check(situation, factors, foundation.supports[s], situation.actions[s]);
        } catch (const InputError& missing) {
          governing.consider(not_checked(missing.message));
        }
      }
    }
  }
}

}  // namespace kiso
