#pragma once

// The part of a raft's solve that depends on the method.

#include <memory>

#include "interaction/foundation.hpp"

namespace kiso {

/// A foundation, and the ground under it as the excavation leaves it.
struct SetUp {
  Foundation foundation;
  Profile profile;                    ///< The strata with their initial moduli, cut as finely as the method needs.
  std::vector<LayerState> excavated;  ///< Each stratum after the excavation.
  std::vector<std::string> warnings;
};

/// Checks the model, and lays out its grid, piles and strata for the method. The model must outlive the result.
SetUp set_up(const RaftModel& model, const RaftOptions& options);

/// One pile under a rigid cap that stands clear of the ground, with a unit load. Nothing is dug around it.
RaftModel pile_alone(Ground ground, Pile pile, Method method);

/// The foundation must outlive the result.
std::unique_ptr<GroundResponse> make_ground(const Foundation& foundation, const Profile& profile,
                                            const std::vector<LayerState>& states, const RaftOptions& options);

}  // namespace kiso
