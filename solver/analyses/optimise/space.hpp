#pragma once

// The designs that may be chosen from, and how one is judged.

#include <array>

#include "kiso/design.hpp"
#include "numerics/dense.hpp"

namespace kiso {

/// For each variable, the index of its choice.
using Choice = std::vector<int>;

/// The last three are shares of a resistance, and their limit is 1.
enum class Limited { settlement, distortion, pressure, pile_force, pile_resistance, bearing, piles_alone };
inline constexpr std::array all_limited{Limited::settlement, Limited::distortion,      Limited::pressure,
                                        Limited::pile_force, Limited::pile_resistance, Limited::bearing,
                                        Limited::piles_alone};
std::string_view name_of(Limited what);
std::optional<double> limit_on(const Limits& limits, Limited what);
/// Of the first four.
double value_of(const RaftResult& result, const std::vector<Pile>& piles, Limited what);
/// The share of their resistance that the piles at one place use under this force.
double share_of_resistance(const Limits& limits, const Pile& pile, double force);
/// What the ground under a support and its piles may carry together.
double whole_resistance(const Limits& limits, size_t support, const std::vector<Pile>& piles);

/// The share of Limits::resistance_alone that each of a support's piles uses, under its whole load.
Vector shares_alone(const Limits& limits, const Support& support, const Resultant& load);

/// Where one of the foundation's piles is.
struct PilePlace {
  size_t support = 0, index = 0;
};

struct Space {
  /// Checks the problem. With `symmetric`, piles that are one another's images share a variable.
  Space(const BuildingProblem& problem, bool symmetric);

  const Building* building;
  PileChoices range;
  std::vector<Limits> limits;  ///< Of each load case.
  std::vector<Pile> piles;     ///< Those of one support after another, as they were given.
  std::vector<PilePlace> places;
  Vector values;                               ///< The choices, ascending.
  std::vector<std::vector<size_t>> variables;  ///< The piles of each.

  /// For each case, the first of which it is a mirror image under every design, which may be itself.
  std::vector<size_t> originals;

  /// A pile at a choice. One that is removed comes back at the smallest choice that is not.
  Pile pile_at(size_t pile, int choice) const;
  bool removes(int choice) const { return values[choice] == 0; }
  /// Without the piles that are removed.
  Building building_at(const Choice& choice) const;
  double cost(size_t variable, int choice) const;
  double cost(const Choice& choice) const;
  double total_length(const Choice& choice) const;
  Choice everywhere(int choice) const;
  Choice largest() const { return everywhere(static_cast<int>(values.size()) - 1); }
  /// Nearest to the model's own piles.
  Choice given() const;
  /// Each variable where its first pile resists most.
  Choice strongest() const;
};

/// A design with what its analysis found.
struct Analysed {
  Choice choice;
  std::vector<LimitUse> uses;  ///< In the order of cases, then of limits. Empty if it has no solution.
  double settlement = 0;       ///< Under the model's own loads.

  /// The largest value over its limit; infinite without a solution.
  double utilisation() const;
};

void add_uses(Analysed& design, const Space& space, size_t load_case, const FoundationResult& result,
              const Foundation& built);
/// Adds the uses of a load case that is the mirror image of an earlier one.
void add_mirrored_uses(Analysed& design, const Space& space, size_t load_case);

/// By solve_building, as a user would check it. Throws NotConverged, so that it is not taken for a lack of
/// capacity. With `until_exceeded` it stops after the first load case that exceeds a limit.
Analysed analyse(const Space& space, const Choice& choice, const RaftOptions& options, bool until_exceeded = false);

}  // namespace kiso
