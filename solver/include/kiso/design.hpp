#pragma once

// Choosing the lengths or the numbers of a raft's piles (Nakanishi 2010, chapter 3).

#include "kiso/building.hpp"

namespace kiso {

struct Limits {
  std::optional<double> settlement;  ///< Downward or upward.
  std::optional<double> distortion;
  std::optional<double> pressure;
  std::optional<double> pile_force;  ///< Anywhere along one pile, in compression or tension.
  /// The force that one pile may carry, pushed or pulled, which depends on the length that is chosen. It is asked
  /// only on the caller's thread.
  std::function<double(const Pile& pile, bool pulled)> pile_resistance;
  /// With that: the force that the ground under the raft may carry. The two together must bear the whole load.
  std::optional<double> ground_resistance;
  /// In place of that, the force for each support of a foundation.
  std::vector<double> ground_resistances;
  /// As `pile_resistance`, for the force that a pile has if the piles carry all under a rigid cap, as they must
  /// where the ground under it liquefies or settles. It is infinite where they need not.
  std::function<double(const Pile& pile, bool pulled)> resistance_alone;
};

/// A further combination: the model's loads and these.
struct LoadCase {
  Loads loads;
  Point moment;  ///< As RaftModel::moment.
  Limits limits;
};

enum class Vary { length, count };

struct DesignProblem {
  RaftModel model;
  Limits limits;
  std::vector<LoadCase> cases;
  /// Piles of one number stay equal. A negative number, or none, leaves a pile to itself.
  std::vector<int> groups;
  Vary vary = Vary::length;
  double low = 0;  ///< The choices are low, low + step, ... up to high. A choice of 0 removes the pile.
  double high = 0;
  double step = 1;
  bool removable = false;  ///< Removal is a choice also where `low` is above zero.
  double cost_per_metre = 1;
  double cost_per_pile = 0;
};

/// What may be chosen for a foundation's piles. DesignProblem explains each member. The piles are those of
/// Foundation::piles.
struct PileChoices {
  std::vector<int> groups;
  Vary vary = Vary::length;
  double low = 0, high = 0, step = 1;
  bool removable = false;
  double cost_per_metre = 1, cost_per_pile = 0;
  double cost_per_volume = 0;
};

/// The same problem for any number of supports.
struct BuildingProblem {
  Building building;           ///< Without stages.
  std::vector<Limits> limits;  ///< One for each situation.
  PileChoices choices;
};

enum class Procedure {
  search,     ///< Integer programs on adjoint estimates of every choice, within a trust region.
  published,  ///< The thesis's sequential linear programming, with finite-step sensitivities.
};

struct DesignOptions {
  RaftOptions analysis;  ///< Any method but Method::fem.
  Procedure procedure = Procedure::search;
  /// The published procedure's longest move, in m or piles. By default it falls from 5 to 1 near the limit.
  std::optional<double> move_limit;
  bool symmetric = true;        ///< The search keeps every symmetry that the model has.
  bool confirm_by_fem = false;  ///< The finite elements must meet every limit too, in every load case.
  std::vector<double> curve;    ///< Other allowed settlements to design for as well.
  std::function<void(const std::string&)> progress;
  std::function<bool()> interrupted;  ///< Asked often. If true, the best design so far is returned.
  std::function<void(const Message&)> progress_messages;  ///< As `progress`, for translation.
};

/// How near a design comes to one limit.
struct LimitUse {
  /// "settlement", "distortion", "pressure", "pile_force", "pile_resistance", "bearing" or "piles_alone".
  std::string limit;
  int load_case = 0;  ///< 0 is the model's own loads, and 1 the first further case.
  double value = 0;
  double allowed = 0;
};

struct DesignStep {
  double total_length = 0;
  double cost = 0;
  double settlement = 0;
  double utilisation = 0;  ///< Value over limit, for the limit that is nearest, or furthest exceeded.
};

struct Design {
  std::vector<double> choices;  ///< The length or the count of each of the problem's piles.
  RaftModel model;              ///< With the chosen piles, and without those removed.
  RaftResult result;            ///< The result of solve_raft on that model, which meets every limit.
  double total_length = 0;
  double cost = 0;
  std::vector<LimitUse> uses;
  std::vector<DesignStep> history;  ///< Every design that was analysed.
  std::vector<DesignStep> curve;    ///< Of those that meet the other limits, the cheapest for its settlement.
  std::optional<double> fem_settlement;
  /// Published procedure: the settlement that one step less on each variable adds, at the first and the last
  /// design.
  std::vector<double> first_sensitivities, last_sensitivities;
  bool interrupted = false;
  std::vector<LimitUse> fem_uses;  ///< As `uses`, by the finite elements, if they confirmed the design.
  Foundation foundation;           ///< With the chosen piles, and without those removed.
};

/// Throws NoSolution, with the limit that blocks and the best value reached, if no design meets the limits.
Design optimise(const DesignProblem& problem, const DesignOptions& options = {});

/// The same, leaving Design::model and Design::result empty. The published procedure takes one support.
Design optimise_building(const BuildingProblem& problem, const DesignOptions& options = {});

}  // namespace kiso
