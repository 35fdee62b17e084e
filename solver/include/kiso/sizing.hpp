#pragma once

// Choosing a pad, or a cap with its piles, for each column of a building. docs/methods/sizing.md has the search.

#include "kiso/limit_states.hpp"

namespace kiso {

/// A pad or a cap, with its column in the middle.
struct SupportType {
  double width = 0, length = 0;  ///< Along x and along y.
  std::vector<Pile> piles;       ///< All alike. Their places count from the column.
  double volume = 0;             ///< Of the pad or the cap, and of its piles.
  double cost = 0;
};

struct Prices {
  double per_pad_volume = 1, per_pile_volume = 1, per_metre = 0, per_pile = 0;
  double thickness = 1;  ///< Of the pads and the caps.
};

/// A square pad of each width.
std::vector<SupportType> pad_types(const std::vector<double>& widths, const Prices& prices);

inline constexpr int most_piles_in_a_cap = 16;
/// A cap for each section at each length and count. Its piles stand 2.5 diameters apart and one from its edge.
std::vector<SupportType> cap_types(const std::vector<Pile>& sections, const std::vector<double>& lengths,
                                   const std::vector<int>& counts, double least_width, const Prices& prices);

/// For each support, its place among the types.
using Layout = std::vector<size_t>;

/// The building with each support made a type, about its own middle. A pressure on all of a support stays on all of
/// it, and the other loads stay as they are.
Building with_types(Building building, const std::vector<SupportType>& types, const Layout& layout);

struct SizingProblem {
  Building building;  ///< With a support of any size around each column, and without stages.
  Requirements requirements;
  std::vector<SupportType> types;
  std::optional<size_t> most_types;
  double margin = 0;  ///< No utilisation may pass 1 less this.
  /// In place of with_types, for loads that depend on the plan in other ways.
  std::function<Building(const Layout&)> build;
};

struct SizingOptions {
  /// Under Method::fem the search goes by Method::layered, and the finite elements have the last word.
  BuildingOptions analysis;
  /// Where a result of the analysis comes near its limit, it must also hold by finite elements and on a finer mesh.
  bool confirm = true;
  bool may_fall_back = false;  ///< On Method::layered, in place of throwing MeshTooLarge.
  std::function<void(const Message&)> progress;
  std::function<bool()> interrupted;  ///< As in DesignOptions.
};

struct Sizing {
  Layout layout;
  Building building;
  BuildingRuns runs;  ///< Empty if the building has no solution.
  double cost = 0;
  double utilisation = 0;  ///< The largest, of any limit or limit state.
  /// Empty if the design meets every limit. Otherwise it is the nearest, and this says what it misses, and where.
  Message shortfall;
  std::vector<DesignStep> history;  ///< Every design that was analysed and had a solution.
  bool interrupted = false;
  Method method = Method::layered;  ///< That of `runs`.
};

/// The cheapest design that meets every limit and limit state, among those that leave the least open.
Sizing size_foundation(const SizingProblem& problem, const SizingOptions& options = {});

/// A foundation whose piles have their places, and no lengths or no counts yet.
struct PilingProblem {
  Building building;  ///< Without stages.
  Requirements requirements;
  PileChoices choices;
  double margin = 0;
};

struct Piling : Design {
  std::vector<Message> load_cases;  ///< The names of those in `uses`.
  BuildingRuns runs;                ///< These three are as in Sizing.
  double utilisation = 0;
  Message shortfall;
};

/// As optimise_building, under every limit state too. The design must hold by `reported`, which may be the finite
/// elements.
Piling choose_piles(const PilingProblem& problem, const DesignOptions& options, const BuildingOptions& reported);

}  // namespace kiso
