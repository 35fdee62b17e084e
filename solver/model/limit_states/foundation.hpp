#pragma once

// A foundation as the limit states see it, whichever analysis described it. docs/limit-states.md has the rules.

#include <functional>
#include "model/readers/code_reader.hpp"
#include "model/results/limit_state.hpp"

namespace kiso {

/// A pad, a strip, a cap or a raft.
struct JudgedSupport {
  Message name;  ///< Empty if it is the only one.
  Region plan;
  bool contact = true;
  std::vector<Pile> piles;
  std::vector<size_t> pile_numbers;  ///< In the model, from 0.
  std::vector<std::optional<double>> moment_capacities;
  std::optional<double> most_tip;  ///< What one pile's tip bears at most, where the analysis knows better.
  double depth = 0;                ///< Of its base, below the foundation level.
  std::optional<double> friction;  ///< The most under its base.
  std::optional<double> reach;     ///< How far from a column it spreads that column's load, if it bends.
  /// The least permanent pressure on any part of it, if it bends; and whether the analysis has found it lifting
  /// off.
  std::optional<double> least_weight;
  bool lifts_off = false;
};

/// What one load case puts on one support. It is net of the water's pressure if the ground's `buoyancy` is stated.
struct Action {
  Resultant vertical;
  Point horizontal;
  std::vector<double> pile_forces;  ///< At each place. Empty if the analysis has not found them.
  double twist = 0;                 ///< The moment of the horizontal forces in plan, about the vertical load.
  std::vector<ColumnLoad> columns;
};

struct JudgedSituation {
  Message name;
  Term term = Term::long_term;
  std::vector<Action> actions;  ///< One for each support.
  Message failure;              ///< Why the analysis has no solution under it.
  std::string missing_shear;    ///< A part of its loads whose horizontal forces were not given.
  /// In a stage of construction: the upward loads on each support, which stand for the water.
  std::vector<double> given_uplifts;
};

struct WholeFoundation {
  ReadGround ground;
  Requirements wanted;
  std::vector<JudgedSupport> supports;
  std::vector<JudgedSituation> situations;  ///< The first is the permanent one.
  std::vector<double> weights;              ///< The permanent load on each support, in the terms of an Action.
  Loads neighbours;
  std::optional<Loads> flexible_loads;  ///< The permanent loads themselves, where the supports only stand for them.
  double settlement = 0, distortion = 0;  ///< The largest that the analysis found.
  /// The most that the layers with data for it have added to that, if the analysis includes their consolidation.
  std::optional<double> consolidation;
  double water_taken_off = 0;  ///< The pressure that the actions are net of. `judge_limit_states` sets it.
};

/// The ground with its foundation level so much deeper.
Ground lowered(Ground ground, double depth);

/// The sum of two actions with a factor on each, without their twists and columns.
Action scaled_sum(const Action& a, double on_a, const Action& b, double on_b);

/// The water's force on a support's base.
double water_force(const WholeFoundation& foundation, const JudgedSupport& support);
/// An action's vertical force less the water's force, and with it.
double net_force(const WholeFoundation& foundation, const JudgedSupport& support, const Action& action);
double gross_force(const WholeFoundation& foundation, const JudgedSupport& support, const Action& action);

/// The force at each place if the piles carry all, under a rigid cap.
std::vector<double> forces_on_piles_alone(const JudgedSupport& support, const Action& action);

/// The box around some piles, with their own width.
Rectangle block_of(const std::vector<Pile>& piles);

/// Throws InputError for what is missing.
PileResistance resistance_of(const WholeFoundation& foundation, const Code& code, const JudgedSupport& support,
                             const Pile& pile);
/// What one pile may carry, pushed or pulled.
double allowable_force(const Ground& ground, const Code& code, const Factors& factors, const Pile& pile,
                       const PileResistance& resistance, bool pulled);
/// Whether the piles could carry an action without the ground under the cap, with this factor on their resistance.
bool piles_carry_alone(const WholeFoundation& foundation, const Code& code, const JudgedSupport& support,
                       const Action& action, double factor);

Message in_pile_of(const JudgedSupport& support, size_t index);
Message under(const JudgedSupport& support);

/// A limit state that has been checked, and passes unless its demand is above its resistance.
LimitState checked(double demand, double resistance, std::string unit, std::vector<Message> working);
LimitState not_checked(Message needs);
LimitState not_applicable(const Message& why);

/// Keeps the gravest of many checks of one limit state, and the utilisation in each load case.
class Governing {
 public:
  void consider(LimitState state, const Message& load_case = {}, const Message& where = {});
  /// `otherwise` says why it does not apply, if nothing was considered.
  LimitState result(const Message& otherwise) const;

 private:
  std::optional<LimitState> gravest_;
  std::vector<std::pair<Message, double>> cases_;
};

/// The situation's name, with that of the set of factors.
Message case_name(const JudgedSituation& situation, const Factors& factors);

/// Calls `check(situation, factors, support, action)` for each, and takes an InputError for what is missing.
using SupportCheck =
    std::function<void(const JudgedSituation&, const Factors&, const JudgedSupport&, const Action&)>;
void check_each(const WholeFoundation& foundation, const Code& code, Governing& governing,
                const SupportCheck& check);

}  // namespace kiso
