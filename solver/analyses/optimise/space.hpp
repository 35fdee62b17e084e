#pragma once

// The designs that may be chosen from, and how one is judged.

#include <array>

#include "kiso/design.hpp"
#include "numerics/dense.hpp"

namespace kiso {

/// For each variable, the index of its choice.
using Choice = std::vector<int>;

enum class Limited { settlement, distortion, pressure, pile_force };
inline constexpr std::array all_limited{Limited::settlement, Limited::distortion, Limited::pressure,
                                        Limited::pile_force};
std::optional<double> limit_on(const Limits& limits, Limited what);
double value_of(const RaftResult& result, const std::vector<Pile>& piles, Limited what);

struct Space {
  /// Checks the problem. With `symmetric`, piles that are one another's images share a variable.
  Space(const DesignProblem& problem, bool symmetric);

  const DesignProblem* problem;
  std::vector<LoadCase> cases;                 ///< The model's own first, and each with all its loads.
  Vector values;                               ///< The choices, ascending.
  std::vector<std::vector<size_t>> variables;  ///< The piles of each.

  /// A pile at a choice. One that is removed comes back at the smallest choice that is not.
  Pile pile_at(size_t pile, int choice) const;
  bool removes(int choice) const { return values[choice] == 0; }
  /// Under one load case, without the piles that are removed.
  RaftModel model_at(const Choice& choice, size_t load_case) const;
  double cost(size_t variable, int choice) const;
  double cost(const Choice& choice) const;
  double total_length(const Choice& choice) const;
  Choice everywhere(int choice) const;
  Choice largest() const { return everywhere(static_cast<int>(values.size()) - 1); }
  /// Nearest to the model's own piles.
  Choice given() const;
};

/// A design with what its analysis found.
struct Analysed {
  Choice choice;
  std::vector<LimitUse> uses;  ///< In the order of cases, then of limits. Empty if it has no solution.
  double settlement = 0;       ///< Under the model's own loads.

  /// The largest value over its limit; infinite without a solution.
  double utilisation() const;
};

void add_uses(Analysed& design, const Space& space, size_t load_case, const RaftResult& result,
              const std::vector<Pile>& piles);

/// By solve_raft, as a user would check it.
Analysed analyse(const Space& space, const Choice& choice, const RaftOptions& options);

}  // namespace kiso
