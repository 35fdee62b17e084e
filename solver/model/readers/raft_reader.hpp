#pragma once

// Reading a raft with its piles, for every analysis that has one.

#include "io/field.hpp"
#include "kiso/raft.hpp"

namespace kiso {

struct NamedRaftModel : RaftModel {
  std::vector<std::string> groups;  ///< Of each pile; empty if it is in none.
  RaftOptions options;
};

/// In the order of Installation.
inline const Names installation_names{"driven", "cast_in_place", "bored"};

/// The raft on a grid of half the spacing. A grillage then has twice the beams, each half as stiff.
Raft refined(Raft raft);

/// The model's [ground], [raft], [[piles]] and [[zones]], and its [[loads]] unless they may be absent and are.
NamedRaftModel read_raft_model(const Field& model, Method method, bool needs_loads = true);

/// `[x, y]`, as RaftModel::moment.
Point read_moment(const Field& pair);

}  // namespace kiso
