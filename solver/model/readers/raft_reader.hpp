#pragma once

// Reading a raft with its piles, for every analysis that has one.

#include "kiso/raft.hpp"
#include "model/readers/ground_reader.hpp"

namespace kiso {

struct NamedRaft {
  std::string name;
  Raft raft;
  Point moment;
};

struct NamedRaftModel : RaftModel {
  std::vector<std::string> groups;                       ///< The group of each pile; empty if it is in none.
  std::vector<std::optional<double>> moment_capacities;  ///< Of each pile.
  RaftOptions options;
  ReadGround site;
  std::vector<NamedRaft> rafts;  ///< The model's [[rafts]], or its one [raft]. `raft` is the first.

  /// The box around them all.
  Rectangle box() const;
};

/// What an analysis does with a raft model.
struct RaftUse {
  bool staged = false;    ///< The stages hold the loads, and do the digging.
  bool combined = false;  ///< The caller reads the loads, and allows for the water.
  bool lateral = false;
  bool fem_too = false;  ///< Finite elements solve it too, whatever its method.
};

/// In the order of Installation.
inline const Names installation_names{"driven", "cast_in_place", "bored"};

Installation read_installation(const Field& field);
/// The table's `shaft`. The solver takes the default, which is nonlinear, as `slip` under the papers' methods.
Shaft read_shaft(const Field& table, Method method);

/// The raft on a grid of half the spacing. A grillage then has twice the beams, each half as stiff.
Raft refined(Raft raft);

/// The model's [ground], [raft] or [[rafts]], [[piles]] and [[zones]], and its [[loads]] unless it is staged or
/// combined.
NamedRaftModel read_raft_model(const Field& model, Method method, RaftUse use = {});

}  // namespace kiso
