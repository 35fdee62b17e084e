#pragma once

// Each limit state, on every support and in every situation of one scenario.

#include "limit_states/scenario.hpp"

namespace kiso {

Tally check_bearing(const Scenario& scenario);
Tally check_sliding(const Scenario& scenario);
Tally check_uplift(const Scenario& scenario);
Tally check_pile_compression(const Scenario& scenario);
Tally check_pile_tension(const Scenario& scenario);
Tally check_consolidation(const Scenario& scenario);
Tally check_liquefaction(const Scenario& scenario);
Tally check_downdrag(const Scenario& scenario);
Tally check_pile_section(const Scenario& scenario);
/// Sets Assessment::sand_settlement and Assessment::on_sand.
void check_sand_settlement(const Scenario& scenario, Assessment& found);

// What one limit state asks of another. They throw MissingData.

/// A smaller force is rounding.
inline constexpr double least_force = 1e-6;

/// A support that rises by more than this has lifted off, and is not merely unloaded at an edge.
inline constexpr double telling_rise = 0.005;

struct GroundLoad {
  Resultant vertical;
  Point horizontal;
  /// Net of the water, so that only the modes in effective stress count. The weights themselves meet the others.
  bool net = false;
  double beside = 0;  ///< A pressure on the ground all around the footing.
};

/// Its pressure against what the weakest stratum allows.
Finding bearing_on(const Strata& strata, Doubts doubts, const Factors& factors, const Footing& footing,
                   const GroundLoad& load);
/// The same under a support, for a part of the load that it has on an occasion.
Finding bearing_of_share(const Scenario& scenario, const Occasion& occasion, const Resultant& share,
                         Point horizontal);
/// The best way for the ground to take what a support's piles leave. It does not apply if they leave nothing.
Finding bearing_beside_piles(const Scenario& scenario, const Occasion& occasion);

/// The parts of rafts that bend: their bearing, and their floating.
void check_raft_parts(const Scenario& scenario, Tally& bearing);
void check_floating_parts(const Scenario& scenario, Tally& uplift);
/// Whether it is too flexible to spread a load over its whole plan.
bool bends(const Support& support, const Ground& ground);

/// Friction or adhesion under the base, against the whole horizontal force.
Finding sliding_on_ground(const Scenario& scenario, const Occasion& occasion);
/// With a twist in plan, the force that is as near to sliding.
double sliding_force(const Support& support, const Action& action);
/// The same if the piles resist.
double force_on_piles(const Support& support, const Action& action);
/// The horizontal force that one pile at each place resists, without factors.
std::vector<double> sideways_resistances(const Scenario& scenario, const Occasion& occasion);
/// The design resistance of all of them.
double sideways_allowed(const Scenario& scenario, const Occasion& occasion);

/// The moment at which one pile yields under an axial force. Absent if that is not known.
std::optional<double> moment_capacity_of(const Scenario& scenario, const Pile& pile, double force);

/// The pull that one pile's section is allowed in the short term.
double allowed_tension(const Scenario& scenario, const Pile& pile);

/// The pile that uses most of its resistance below the depth `from`, pushed or pulled.
Finding most_loaded_pile(const Scenario& scenario, size_t support, const std::vector<double>& forces,
                         const Factors& factors, bool pulled,
                         const std::function<double(const PileCapacity&)>& from = {});
/// What the piles at one place hold down: the lesser of their resistance and their own strength.
double held_by(const Scenario& scenario, const Factors& factors, PileIndex place);
/// What holds all of a support's piles down: the lesser of their own resistance and that of their block.
double pull_out_resistance(const Scenario& scenario, const Factors& factors, size_t support,
                           std::vector<Message>* working);

/// The most that one pile may carry in a load case, with the drag on it. Infinite if there is none.
double allowed_with_drag(const Scenario& scenario, const Pile& pile, const PileCapacity& capacity,
                         const Situation& situation);
/// The same below the ground that liquefies.
double allowed_through_liquefaction(const Scenario& scenario, const Pile& pile, const PileCapacity& capacity,
                                    bool pulled);

}  // namespace kiso
