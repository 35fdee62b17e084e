#pragma once

// The part of a raft's solve that depends on the method.

#include <memory>

#include "interaction/foundation.hpp"

namespace kiso {

/// Checks the model, and lays out its grid, piles and links as the method needs them. Adds to `warnings`.
Foundation prepare(const RaftModel& model, const RaftOptions& options, std::vector<std::string>& warnings);

/// The strata under a raft, cut as finely as the method needs.
Profile profile_under(const Foundation& foundation, Method method);

/// The foundation must outlive the result.
std::unique_ptr<GroundResponse> make_ground(const Foundation& foundation, const Profile& profile,
                                            const std::vector<LayerState>& states, const RaftOptions& options);

}  // namespace kiso
