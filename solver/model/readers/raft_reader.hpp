#pragma once

// Reading a raft with its piles, for every analysis that has one.

#include "kiso/building.hpp"
#include "model/readers/combinations.hpp"

namespace kiso {

/// Where one of the model's piles, columns or points is among the supports.
struct OnSupport {
  size_t support = 0, index = 0;
};

/// Values for the piles or the points of one support after another, in the model's order.
template <class Value, class Member>
std::vector<Value> relisted(const std::vector<Value>& values, const Foundation& foundation, Member Support::*list,
                            const std::vector<OnSupport>& places) {
  std::vector<size_t> firsts{0};
  for (const Support& support : foundation.supports) firsts.push_back(firsts.back() + (support.*list).size());
  std::vector<Value> listed;
  listed.reserve(places.size());
  for (const auto& [support, index] : places) listed.push_back(values[firsts[support] + index]);
  return listed;
}

/// A building, with what else its model says of it. The lists are in the model's order.
struct ReadBuilding : Building {
  ReadGround ground;  ///< Under the middle of the foundation.
  RaftOptions options;
  HorizontalOptions horizontal;
  ReadRequirements requirements;
  std::vector<Point> moments;  ///< Each support's own, as a dead load.
  std::vector<OnSupport> piles, points, columns;
  std::vector<std::string> groups;  ///< The group of each pile; empty if it is in none.

  std::vector<Message> column_names;
  std::vector<ReadCombination> combinations;  ///< One for each situation, if those are a code's combinations.
  std::map<std::string, std::vector<Loading>> parts;  ///< Its dead and live loads, if it has no combinations.
  std::optional<Building> finished;                   ///< What its stages leave, under those combinations.

  std::vector<Pile> listed_piles() const;
  /// The support under a place. With one support, the solver says what is off it.
  size_t support_under(Point at, const Field& blamed, const Message& what) const;
};

/// What an analysis does with a raft model.
struct RaftUse {
  bool staged = false;    ///< The stages hold the loads, and do the digging.
  bool combined = false;  ///< The loads are combined, and the clay consolidates.
  bool lateral = false;
  bool fem_too = false;  ///< Finite elements solve it too, whatever its method.
};

/// Those keys of a model that read_foundation reads, and those of its requirements, after these.
Names with_foundation(Names keys);

/// In the order of Installation.
inline const Names installation_names{"driven", "cast_in_place", "bored"};

Installation read_installation(const Field& field);
/// All of a pile but its place and its length.
Pile read_section_of_pile(const Field& row, const std::optional<Field>& defaults, Method method, const Code& code);
/// The table's `shaft`. The solver takes the default, which is nonlinear, as `slip` under the papers' methods.
Shaft read_shaft(const Field& table, Method method);

/// The model's [ground], [[boreholes]], [raft] or [[rafts]], [[piles]] and [[zones]]: a building without its
/// situations.
ReadBuilding read_foundation(const Field& model, Method method, RaftUse use);

}  // namespace kiso
