#pragma once

// Each limit state of a foundation, under one code's factors.

#include "model/limit_states/foundation.hpp"

namespace kiso {

/// A smaller horizontal force or twist is rounding.
constexpr double least_sway = 1e-6;

LimitState check_bearing(const WholeFoundation& foundation, const Code& code);
LimitState check_sliding(const WholeFoundation& foundation, const Code& code);
LimitState check_uplift(const WholeFoundation& foundation, const Code& code);
LimitState check_pile_compression(const WholeFoundation& foundation, const Code& code);
LimitState check_pile_tension(const WholeFoundation& foundation, const Code& code);
LimitState check_consolidation(const WholeFoundation& foundation, const Code& code);
LimitState check_liquefaction(const WholeFoundation& foundation, const Code& code);
LimitState check_downdrag(const WholeFoundation& foundation, const Code& code);

/// The force that the ground under a support may carry, where the load stands as it does in this action.
double allowable_on_ground(const WholeFoundation& foundation, const Factors& factors, const JudgedSupport& support,
                           const Action& action);

/// What holds all of a support's piles down: the least of their own resistance and that of their block. Adds its
/// working.
double pull_out_resistance(const WholeFoundation& foundation, const Code& code, const Factors& factors,
                           const JudgedSupport& support, std::vector<Message>& working);

/// The ranges of depth below the foundation that liquefy, each as x to y. None if that cannot be told.
std::vector<Point> liquefied_depths(const WholeFoundation& foundation, const Code& code);

/// The most that one pile may carry if soft ground drags it down. Infinite if none does.
double allowable_with_downdrag(const WholeFoundation& foundation, const Code& code, const JudgedSupport& support,
                               const Pile& pile);

/// A number for a formula.
inline std::string figure(double value) { return rounded(value); }

}  // namespace kiso
