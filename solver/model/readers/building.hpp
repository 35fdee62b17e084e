#pragma once

// One or several rafts with their piles, and the loads on each under every combination.

#include "model/readers/combinations.hpp"
#include "model/readers/raft_reader.hpp"

namespace kiso {

/// Where one of the model's piles, columns or points is among the rafts.
struct OnRaft {
  size_t raft = 0, index = 0;
};

struct Building {
  NamedRaftModel whole;  ///< With all the piles and points, and the lasting loads of all the rafts.
  Requirements requirements;
  std::vector<Combination> combinations;  ///< The first is the lasting one.
  RaftGroup group;
  std::vector<OnRaft> piles, columns, points;
  std::vector<std::string> column_names;

  /// For each raft. With `complete`, the water's pressure is taken off if the model says so.
  std::vector<Loading> loadings(const PartFactors& factors, bool complete = true) const;
  /// For each raft: their sum, and their moment in plan about the middle of its box, anticlockwise.
  std::vector<std::pair<Point, double>> horizontal_forces(const PartFactors& factors) const;
  /// The first part of wind or earthquake among these that has no horizontal force anywhere.
  std::string part_without_shear(const PartFactors& factors) const;

  std::vector<LoadRow> rows;
  std::vector<std::optional<size_t>> raft_of_row;  ///< None for a pressure on every raft.
};

Building read_building(const Field& model, Method method, RaftUse use = {});

}  // namespace kiso
