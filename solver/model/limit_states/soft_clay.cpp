// Consolidation and downdrag, screened with what a log gives where no test says more.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "kiso/correlations.hpp"
#include "kiso/pile.hpp"
#include "model/limit_states/checks.hpp"

namespace kiso {
namespace {

/// What is taken for a clay without an oedometer test. The compression ratios, Cc / (1 + e), are assumed.
struct Guess {
  double yield_over_qu, compression_ratio;
};
constexpr Guess soft_guess{1.2, 0.35}, firm_guess{1.5, 0.1};

/// Less than this is lost in the scatter of the elastic settlement, and less than that needs no limit to judge it.
constexpr double negligible_settlement = 0.001, harmless_settlement = 0.01;
/// Piles take over the load that settling clay sheds, if they can with this factor.
constexpr double taking_over_factor = 1.5;
/// The settlement is found under so many of the supports: those most heavily pressed, and those nearest the middle.
constexpr size_t most_points = 20;
/// Clay within this stress of yielding settles under a modest fill or lowering of the water.
constexpr double modest_stress = 50;
constexpr double neutral_ratio = 0.8;
/// A point force is spread over a square of this side.
constexpr double least_column = 0.5;

bool is_clay(const Layer& layer) { return layer.soil ? layer.soil == Soil::clay : layer.qu.has_value(); }

Message layer_name(size_t index) { return say("layer {}", index + 1); }

double qu_of(const Layer& layer, size_t index) {
  if (layer.qu) return *layer.qu;
  if (layer.cohesion && !(layer.friction_angle > 0.0)) return 2 * *layer.cohesion;
  if (layer.n_value) return qu_from_n(*layer.n_value);
  throw InputError(
      say("{} needs a compression_index with a void_ratio, an mv, or at least a qu", layer_name(index)));
}

/// The ground in which the untested clays consolidate as guessed. The tested ones do too, if `with_tested`.
Ground guessed(Ground ground, Guess guess, bool with_tested) {
  for (const auto& [i, top, bottom] : logged_layers(ground)) {
    Layer& layer = ground.layers[i];
    if (bottom <= ground.foundation_depth + 1e-9 && i + 1 < ground.layers.size()) continue;
    if (layer.consolidates()) {
      if (!with_tested) layer.mv = layer.compression_index = std::nullopt;
    } else if (is_clay(layer)) {
      if (!layer.ocr && !layer.yield_stress)
        layer.yield_stress = std::clamp(guess.yield_over_qu * qu_of(layer, i), 1.0, 1e5);
      layer.void_ratio = 1;
      layer.compression_index = 2 * guess.compression_ratio;
      layer.recompression_index = 0;
    } else if (!layer.soil && !(layer.friction_angle > 0.0)) {
      throw InputError(say("{} needs a soil", layer_name(i)));
    }
  }
  ground.blocks.clear();
  return ground;
}

/// Piles put their load on an equivalent raft: at their tips, or at two thirds of their length if they end in clay.
double shedding_depth(const Ground& ground, const std::vector<Pile>& piles) {
  double length = 0;
  for (const Pile& pile : piles) length += pile.length / static_cast<double>(piles.size());
  return is_clay(ground.layers[layer_at(ground, ground.foundation_depth + length + 1e-9)]) ? 2 * length / 3
                                                                                           : length;
}

/// The permanent loads where they enter the ground, and the places whose settlement is the foundation's.
struct InTheGround {
  Loads loads;
  std::vector<Probe> points;
  std::vector<size_t> supports;  ///< Of the points.
};

/// The rectangle of a plan's own area, shaped like its box.
Rectangle equivalent(const Region& plan) {
  const Rectangle box = plan.bounds();
  const double half = std::sqrt(plan.area() / box.area()) / 2;
  const Point c = box.centre();
  return {c.x - half * box.width(), c.x + half * box.width(), c.y - half * box.length(), c.y + half * box.length()};
}

std::vector<size_t> worth_looking_under(const WholeFoundation& foundation) {
  const std::vector<JudgedSupport>& supports = foundation.supports;
  std::vector<size_t> all(supports.size());
  std::iota(all.begin(), all.end(), 0);
  if (all.size() <= 2 * most_points) return all;
  std::vector<Point> centres;
  Point middle;
  for (const JudgedSupport& support : supports) {
    const Point c = centres.emplace_back(support.plan.bounds().centre());
    middle = {middle.x + c.x / static_cast<double>(all.size()), middle.y + c.y / static_cast<double>(all.size())};
  }
  const auto keep_first = [&](size_t from, const auto& measure) {
    std::vector<double> measures;
    for (size_t s = 0; s < supports.size(); ++s) measures.push_back(measure(s));
    std::stable_sort(all.begin() + from, all.end(), [&](size_t a, size_t b) { return measures[a] < measures[b]; });
  };
  keep_first(0, [&](size_t s) {
    return -foundation.situations[0].actions[s].vertical.force / std::sqrt(supports[s].plan.area());
  });
  keep_first(most_points, [&](size_t s) { return std::hypot(centres[s].x - middle.x, centres[s].y - middle.y); });
  all.resize(2 * most_points);
  return all;
}

InTheGround in_the_ground(const WholeFoundation& foundation) {
  InTheGround found{foundation.neighbours, {}, worth_looking_under(foundation)};
  std::vector<Probe> under_each;
  for (size_t s = 0; s < foundation.supports.size(); ++s) {
    const JudgedSupport& support = foundation.supports[s];
    const Action& action = foundation.situations[0].actions[s];
    const bool alone =
        !support.piles.empty() &&
        (!support.contact || piles_carry_alone(foundation, unfactored_code(), support, action, taking_over_factor));
    const double on_piles =
        alone ? action.vertical.force : std::accumulate(action.pile_forces.begin(), action.pile_forces.end(), 0.0);
    const Rectangle plan = equivalent(support.plan);
    found.loads.areas.push_back({plan, (action.vertical.force - on_piles) / plan.area(), support.depth});
    under_each.push_back({plan.centre(), support.depth});
    if (support.piles.empty()) continue;
    const Rectangle block = block_of(support.piles);
    found.loads.areas.push_back({block, on_piles / block.area(), shedding_depth(foundation.ground, support.piles)});
    if (alone) under_each.back() = {block.centre(), found.loads.areas.back().depth};
  }
  if (foundation.flexible_loads) found.loads = *foundation.flexible_loads;
  for (ColumnLoad& column : found.loads.columns) column.size = std::max(column.size, least_column);
  for (const size_t s : found.supports) found.points.push_back(under_each[s]);
  return found;
}

/// The most that the clay compresses under any support, with the slices there.
struct Compressed {
  double settlement = 0;
  size_t support = 0;
  std::vector<ClaySlice> slices;
};

Compressed compress(const WholeFoundation& foundation, Ground ground, const InTheGround& loaded) {
  Loads loads = loaded.loads;
  const ConsolidationOptions options{foundation.wanted.change};
  if (!ground.excavation.plan && !foundation.flexible_loads) {
    // Only the foundation is dug out, and not its neighbours, so its pits are given as loads.
    const double relief =
        ground.excavation.pressure
            ? *ground.excavation.pressure
            : effective_stress(ground, ground.foundation_depth) +
                  (options.change.loads_are_net ? 0 : pore_pressure(ground, ground.foundation_depth));
    for (const JudgedSupport& support : foundation.supports)
      loads.areas.push_back({equivalent(support.plan), -relief});
    ground.excavation.pressure = 0;
  }
  const std::vector<double> each = solve_consolidation(ground, loads, loaded.points, options).at_points;
  size_t worst = 0;
  for (size_t i = 1; i < each.size(); ++i) worst = each[i] > (1 + 1e-6) * each[worst] ? i : worst;
  return {each[worst], loaded.supports[worst],
          solve_consolidation(ground, loads, {loaded.points[worst]}, options).slices};
}

double past_yield(const ClaySlice& slice) {
  return slice.yield_stress > 0 ? (slice.stress_before + slice.stress_increase) / slice.yield_stress : 0;
}

Message stress_working(const ClaySlice& slice) {
  return say("At {} m, in {}: σ′ + Δσ = {} + {} = {} kPa, against a yield stress of {} kPa",
             rounded((slice.top + slice.bottom) / 2, 3), layer_name(slice.layer), figure(slice.stress_before),
             figure(slice.stress_increase), figure(slice.stress_before + slice.stress_increase),
             figure(slice.yield_stress));
}

std::string millimetres(double metres) { return rounded(1000 * metres, 3) + " mm"; }

/// Judges the settlement that the analysis has not counted: between `least` and `most`, if it is guessed.
LimitState by_settlement(const WholeFoundation& foundation, const Compressed& most, double least, bool is_guessed) {
  const Requirements& wanted = foundation.wanted;
  const double counted = foundation.consolidation.value_or(0);
  std::vector<Message> working;
  if (!most.slices.empty())
    working.push_back(stress_working(*std::ranges::max_element(most.slices, {}, past_yield)));
  if (counted > 0)
    working.push_back(say("The tested clay compresses by {}, which the settlement of {} includes.",
                          millimetres(counted), millimetres(foundation.settlement)));
  if (!most.slices.empty())
    working.push_back(say("s = {} + Σ Cc / (1 + e) × h × log (σ′ + Δσ) / pc = {} + {}",
                          foundation.consolidation ? say("what is counted") : say("the elastic settlement"),
                          millimetres(foundation.settlement),
                          is_guessed ? say("{} to {}", millimetres(least), millimetres(most.settlement))
                                     : verbatim(millimetres(most.settlement))));
  const auto with = [&](double settlement, double allowed, const Message& needs) {
    LimitState state = checked(settlement, allowed, "m", working);
    if (needs.empty()) return state;
    state.verdict = Standing::not_checked;
    state.needs = needs;
    return state;
  };
  const Message tests =
      most.slices.empty()
          ? Message()
          : say("{} needs an oedometer test: a compression_index, a void_ratio and a yield_stress",
                layer_name(std::ranges::max_element(most.slices, {}, &ClaySlice::compression)->layer));
  if (!wanted.settlement) {
    const bool harmless = counted + most.settlement <= harmless_settlement;
    return with(counted + most.settlement, harmless_settlement,
                harmless     ? Message()
                : is_guessed ? tests
                             : say("the model needs a limit on settlement"));
  }
  if (least + counted > negligible_settlement && foundation.settlement + least > *wanted.settlement)
    return with(foundation.settlement + least, *wanted.settlement, {});
  if (foundation.settlement + most.settlement > *wanted.settlement)
    return with(foundation.settlement + most.settlement, *wanted.settlement, tests);
  // At worst, what is not counted dies out over half of the support's breadth.
  const Rectangle box = foundation.supports[most.support].plan.bounds();
  const bool may_distort =
      wanted.distortion && most.settlement > negligible_settlement &&
      foundation.distortion + 2 * most.settlement / std::min(box.width(), box.length()) > *wanted.distortion;
  return with(foundation.settlement + most.settlement, *wanted.settlement,
              !may_distort ? Message()
              : is_guessed ? tests
                           : say("the distortion that it adds needs the raft analysis"));
}

/// The most that the fill, the water and the neighbours can add to the effective stress at a depth.
double disturbance(const WholeFoundation& foundation, double depth) {
  const SiteChange& change = foundation.wanted.change;
  const Ground later = in_the_end(foundation.ground, change);
  double beside = 0;
  for (const AreaLoad& load : foundation.neighbours.areas) beside = std::max(beside, load.pressure);
  return change.fill + beside + pore_pressure(foundation.ground, depth) - pore_pressure(later, depth);
}

/// The bottom of the deepest soft clay that a pile passes through, below the ground surface.
std::optional<double> settling_depth(const WholeFoundation& foundation, const Pile& pile) {
  const Ground& ground = foundation.ground;
  const double tip = ground.foundation_depth + pile.length;
  std::optional<double> depth;
  for (const auto& [i, top, bottom] : logged_layers(ground)) {
    if (top >= tip - 1e-9) break;
    const Layer& layer = ground.layers[i];
    if (bottom <= ground.foundation_depth + 1e-9 || !(is_clay(layer) || layer.consolidates())) continue;
    // A ratio leaves the least margin high up in a layer, and a yield stress at its bottom.
    const double stress =
        effective_stress(ground, layer.ocr ? (std::max(top, ground.foundation_depth) + bottom) / 2 : bottom);
    const double yield = layer.yield_stress     ? *layer.yield_stress
                         : layer.ocr            ? *layer.ocr * stress
                         : layer.consolidates() ? stress
                                                : soft_guess.yield_over_qu * qu_of(layer, i);
    if (yield < stress + std::max(modest_stress, disturbance(foundation, bottom)) ||
        foundation.wanted.ground_settles == true) {
      if (bottom > tip + 1e-9 || (i + 1 == ground.layers.size() && ground.base == Base::half_space))
        return std::nullopt;  // it settles with the clay
      depth = bottom;
    }
  }
  return depth;
}

struct Dragged {
  double neutral_depth, drag, tip, friction;
};

std::optional<Dragged> dragged(const WholeFoundation& foundation, const Code& code, const JudgedSupport& support,
                               const Pile& pile) {
  const std::optional<double> depth = settling_depth(foundation, pile);
  if (!depth) return std::nullopt;
  const PileResistance resistance = resistance_of(foundation, code, support, pile);
  const double neutral = std::max(neutral_ratio * *depth - foundation.ground.foundation_depth, 0.0);
  const Downdrag by_stress{{FrictionRule::effective_stress}, *depth, neutral_ratio};
  const double drag =
      solve_downdrag(lowered(foundation.ground, 0), {pile.diameter, pile.length}, by_stress).drag_force;
  return Dragged{neutral, std::max(drag, resistance.friction(0, neutral)), resistance.tip(),
                 resistance.friction(neutral, pile.length)};
}

/// Whether the model itself gives the ground a reason to settle.
bool is_disturbed(const WholeFoundation& foundation) {
  const SiteChange& change = foundation.wanted.change;
  return change.fill > 0 || change.water_depth || !change.pore_pressures.empty() ||
         !foundation.neighbours.areas.empty();
}

}  // namespace

LimitState check_consolidation(const WholeFoundation& foundation, const Code& /*code*/) {
  try {
    const bool with_tested = !foundation.consolidation;
    const Ground soft = guessed(foundation.ground, soft_guess, with_tested);
    const bool is_guessed =
        !std::ranges::equal(soft.layers, foundation.ground.layers,
                            [](const Layer& a, const Layer& b) { return !a.consolidates() || b.consolidates(); });
    const double counted = foundation.consolidation.value_or(0);
    Compressed most;
    double least = 0;
    if (std::ranges::any_of(soft.layers, &Layer::consolidates)) {
      const InTheGround loaded = in_the_ground(foundation);
      most = compress(foundation, soft, loaded);
      least = is_guessed
                  ? compress(foundation, guessed(foundation.ground, firm_guess, with_tested), loaded).settlement
                  : most.settlement;
    }
    LimitState state;
    if (counted + most.settlement > negligible_settlement) {
      state = by_settlement(foundation, most, least, is_guessed);
    } else if (most.slices.empty() && !std::ranges::any_of(foundation.ground.layers, &Layer::consolidates)) {
      return not_applicable(say("No clay lies below where the loads enter the ground"));
    } else {
      state = checked(counted + most.settlement, negligible_settlement, "m", {});
      if (!most.slices.empty())
        state.working.push_back(stress_working(*std::ranges::max_element(most.slices, {}, past_yield)));
      state.working.emplace_back(say("The clay compresses by less than 1 mm."));
    }
    if (is_guessed) state.estimates = {say("without a test, pc = 1.2 to 1.5 qu, and Cc / (1 + e) = 0.1 to 0.35")};
    state.load_case = foundation.situations[0].name;
    if (!most.slices.empty()) state.where = under(foundation.supports[most.support]);
    return state;
  } catch (const InputError& missing) {
    return not_checked(missing.message);
  }
}

double allowable_with_downdrag(const WholeFoundation& foundation, const Code& code, const JudgedSupport& support,
                               const Pile& pile) {
  const auto found = foundation.wanted.ground_settles == false && !is_disturbed(foundation)
                         ? std::nullopt
                         : dragged(foundation, code, support, pile);
  return found ? (found->tip + found->friction) / code.downdrag - found->drag : HUGE_VAL;
}

LimitState check_downdrag(const WholeFoundation& foundation, const Code& code) {
  const bool disturbed = is_disturbed(foundation);
  if (foundation.wanted.ground_settles == false && !disturbed)
    return not_applicable(say("The model says that the ground does not settle"));
  Governing governing;
  try {
    for (size_t s = 0; s < foundation.supports.size(); ++s) {
      const JudgedSupport& support = foundation.supports[s];
      if (support.piles.empty()) continue;
      // Settling ground leaves the cap, so the piles carry all.
      const Action& action = foundation.situations[0].actions[s];
      const std::vector<double> alone = forces_on_piles_alone(support, action);
      for (size_t p = 0; p < support.piles.size(); ++p) {
        const auto found = dragged(foundation, code, support, support.piles[p]);
        if (!found) continue;
        const double load =
            std::max(alone[p], action.pile_forces.empty() ? 0 : action.pile_forces[p]) / support.piles[p].count;
        const double allowed = (found->tip + found->friction) / code.downdrag;
        LimitState state =
            checked(load + found->drag, allowed, "kN",
                    {say("The neutral point is {} m below the head, at 0.8 of the depth of the soft ground.",
                         figure(found->neutral_depth)),
                     say("N + Fn = {} + {} = {} kN, against (Rp + Rf) / γ = ({} + {}) / {} = {} kN", figure(load),
                         figure(found->drag), figure(load + found->drag), figure(found->tip),
                         figure(found->friction), figure(code.downdrag), figure(allowed))});
        if (!disturbed && !foundation.wanted.ground_settles) {
          state.estimates = {say("the soft ground is taken to settle")};
          if (state.verdict == Standing::fail)
            state.needs = say("the model needs consolidation.ground_settles, true or false");
          if (state.verdict == Standing::fail) state.verdict = Standing::not_checked;
        }
        governing.consider(state, foundation.situations[0].name, in_pile_of(support, p));
      }
    }
  } catch (const InputError& missing) {
    governing.consider(not_checked(missing.message));
  }
  return governing.result(say("No pile passes through soft clay to firmer ground"));
}

}  // namespace kiso
