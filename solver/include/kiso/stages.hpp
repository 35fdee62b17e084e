#pragma once

// Construction in stages, each with its own stiffness, summed (Nakanishi 2010, §2.1.3 and §2.2.2).

#include "kiso/raft.hpp"

namespace kiso {

struct Stage {
  /// Dig down to this depth below the ground surface, which takes the soil's total weight off the raft's plan.
  std::optional<double> dig_to;
  /// Or take off this pressure. With `dig_to`, it stands in for the weight.
  std::optional<double> excavation;
  /// The water table from this stage on. In a stage that digs, it sets the effective stress that the digging
  /// relieves. In any other, the change of pore pressure lifts the raft, and swells or compresses the ground below
  /// it.
  std::optional<double> water_depth;
  Loads loads;          ///< Added in this stage, after its digging. Buoyancy is an upward pressure.
  bool contact = true;  ///< False while the piles carry alone, as in top-down construction.
  /// Whether the piles are in the ground while this stage digs. They always are when it loads.
  bool piles_in_place = false;
};

/// The state at the end of a stage. Settlements count from before the first.
struct StageResult {
  double excavated = 0;  ///< The pressure taken off so far.
  double load = 0;
  double pile_load = 0;
  std::vector<double> after_digging;  ///< The ground at the foundation level, at the model's points.
  std::vector<double> at_points;      ///< The same after the stage's loads.
  std::vector<LayerState> layers;
  /// The foundation after the digging, if piles stand in it, and after the loads, if it carries any. They have no
  /// nodes.
  std::optional<RaftResult> dug, loaded;
};

struct Staged {
  std::vector<StageResult> stages;
  RaftResult last;  ///< The foundation at the end. Its settlements count from when it was first loaded.
};

/// The model's own loads must be empty, and its moment comes with the last stage that adds weight. If any stage has
/// an upward load, those are taken to be all the buoyancy, and the water lifts the raft no further. Takes
/// Method::layered or Method::fem.
Staged solve_stages(const RaftModel& model, const std::vector<Stage>& stages, const RaftOptions& options = {});

}  // namespace kiso
