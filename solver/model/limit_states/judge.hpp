#pragma once

// Running every limit state, and the simple foundations that several analyses describe alike.

#include "model/limit_states/foundation.hpp"
#include "model/results/results.hpp"

namespace kiso {

inline const Names limit_state_names{"bearing",      "sliding",       "uplift",       "pile_compression",
                                     "pile_tension", "consolidation", "liquefaction", "downdrag"};

/// One for each name, in that order.
std::vector<LimitState> judge_limit_states(const WholeFoundation& foundation);

/// For a model without a ground: those of these names need it, and the others do not apply.
std::vector<LimitState> without_ground(const Names& unchecked, const Message& needs);

/// Puts a limit state in the place of the one of this name.
void replace(std::vector<LimitState>& states, std::string_view name, LimitState state);

/// Sets the results' limit states, with a remark on each that fails.
void add_limit_states(Results& results, std::vector<LimitState> states);

/// A variable load on each support, besides the permanent ones.
struct VariableLoad {
  Message name;
  Term term = Term::seismic;
  std::vector<Action> actions;  ///< What it adds.
};

/// For an analysis that solves no combinations: its actions, taken as permanent, and those with each
/// variable load, under every combination of the code. The piles' forces are scaled with the loads.
void set_situations(WholeFoundation& foundation, const std::vector<Action>& permanent,
                    const std::vector<VariableLoad>& variable = {});

/// Flexible loads as footings: each pressure is one, with the others as far as they lie on it, and its columns.
/// Returns their actions.
std::vector<Action> add_loaded_areas(WholeFoundation& foundation, const Loads& loads);

}  // namespace kiso
