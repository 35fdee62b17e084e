#pragma once

// The limit states among the results, and the buildings that footings and flexible loads stand for.

#include "model/readers/footing_reader.hpp"
#include "model/results/results.hpp"

namespace kiso {

/// Sets the results' limit states and schedule, with a remark on each state that fails.
void add_limit_states(Results& results, Assessment found);

/// The result that add_limit_states adds, in an analysis that declares it.
ResultSpec sand_settlement_spec();
Message exceeded_on_sand(const LimitState& state);

/// For a model without a ground: those of these names need it, and the others do not apply.
Assessment without_ground(const Names& unchecked, const Message& needs);

/// It passes unless its demand is above its resistance.
LimitState checked(double demand, double resistance, std::string unit, std::vector<Message> working);
LimitState not_checked(Message needs);
bool is_graver(const LimitState& state, const LimitState& than);

/// Puts a limit state in the place of the one of this name, on every support.
void replace(Assessment& found, std::string_view name, LimitState state);
const LimitState& state_named(const Assessment& found, std::string_view name);

/// One support that no analysis solves, under a dead load and any further ones.
Assessment assess_support(const Site& site, const Requirements& wanted, Support support, const Loading& dead,
                          const FlexibleBuilding& flexible = {}, const std::vector<Situation>& added = {});

/// The horizontal force is a variable load, and the vertical one is permanent.
Assessment assess_footing(const ReadGround& ground, const ReadRequirements& wanted, const ReadFooting& footing);

/// Each pressure is taken as a footing. `settlement` is the largest elastic one.
Assessment assess_loads(const ReadGround& ground, const ReadRequirements& wanted, const Loads& loads,
                        double settlement);

}  // namespace kiso
