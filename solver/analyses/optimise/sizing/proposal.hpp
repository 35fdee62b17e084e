#pragma once

// The next design to analyse: the cheapest that the outlooks allow.

#include "analyses/optimise/sizing/few_types.hpp"
#include "analyses/optimise/sizing/outlooks.hpp"

namespace kiso {

/// Which types fit where. The problem's types are in the order of their costs, and it must outlive this.
class Room {
 public:
  /// Throws InputError if no type fits under some column.
  explicit Room(const SizingProblem& problem);

  /// It holds its column, and leaves room for the smallest type under each other.
  const std::vector<SupportSet>& fitting() const { return fitting_; }
  /// The pairs of supports that some types would make overlap.
  const std::vector<std::array<size_t, 2>>& close_pairs() const { return close_pairs_; }
  bool overlap(size_t first, size_t first_type, size_t second, size_t second_type) const;
  bool allows(const Layout& layout) const;

 private:
  const SizingProblem& problem_;
  std::vector<Point> columns_;
  std::vector<SupportSet> fitting_;
  std::vector<std::array<size_t, 2>> close_pairs_;
};

/// `aim` is what the required measures are held to, and `closing_aim` the others. Above 1 it counts only for types
/// that have not been seen under their column. A support that no type brings within it takes those that come
/// nearest.
std::optional<Layout> propose(const SizingProblem& problem, const Room& room, const Outlooks& outlooks, double aim,
                              double closing_aim);

}  // namespace kiso
