#pragma once

// Rafts and piled rafts under vertical load.

#include <string>
#include <variant>

#include "kiso/ground.hpp"

namespace kiso {

/// A thin plate: it bends, and does not deform in shear.
struct Plate {
  double thickness = 0;
  double modulus = 0;
  double poisson = 0.2;
};

/// A beam on every line of the grid.
struct Grillage {
  double beam_ei = 0;
  double beam_gj = 0;
};

struct Rigid {};

struct Raft {
  Region plan;
  double spacing = 0;  ///< The grid divides the plan's box into equal cells of at most this size.
  std::variant<Plate, Grillage, Rigid> structure;
  bool contact = true;   ///< False if the raft stands clear and only the piles carry.
  bool tension = false;  ///< True if it is held to the ground and cannot lift off.
};

enum class Installation { driven, cast_in_place, bored };

enum class Shaft {
  slip,    ///< On the friction and tip springs of Nakanishi 2010, §2.2.1, each with its limit.
  bonded,  ///< Moves with the ground, whatever the force.
};

/// A vertical pile, pinned to the raft at the foundation level.
struct Pile {
  Point at;
  double diameter = 0;
  double length = 0;
  double modulus = 0;
  std::optional<double> wall_thickness;  ///< Solid without it.
  Installation installation = Installation::bored;
  Shaft shaft = Shaft::slip;
  int count = 1;          ///< Equal piles under one column, on a circle, 2.5 diameters apart.
  double efficiency = 1;  ///< Of that group, for the papers' method. The others compute the interaction.

  bool operator==(const Pile&) const = default;
};

struct RaftModel {
  Ground ground;
  Raft raft;
  Loads loads;
  std::vector<Pile> piles;
  /// For the papers' method: parts of the raft whose ground is softened by their own mean pressure.
  std::vector<Rectangle> zones;
  std::vector<Point> points;  ///< On the raft, where the settlement is wanted besides the nodes.
  /// An overturning moment, as a pressure that rises evenly across the raft: x presses down the side of larger x.
  Point moment;
};

struct RaftOptions {
  Method method = Method::layered;
  /// For the papers' method: iterate on uncoupled ground springs, instead of solving with the interaction matrix.
  /// Both converge to the same answer.
  bool spring_iteration = false;
  FemOptions fem;
};

struct RaftNode {
  Point at;
  double area = 0;  ///< Of the ground that it bears on.
  double settlement = 0;
  double pressure = 0;
  /// Sagging positive. Per metre for a plate, per beam for a grillage, and zero for a rigid raft.
  double moment_x = 0, moment_y = 0, moment_xy = 0;
  double shear_x = 0, shear_y = 0;
};

struct PileResult {
  double force = 0;  ///< At the head, in compression, of all the piles at this place together.
  double settlement = 0;
  double tip_force = 0;
  std::optional<double> capacity;  ///< Limit of friction and tip together, unless bonded.
  std::vector<double> depths;      ///< Below the head.
  std::vector<double> axial_forces;
};

struct RaftResult {
  double max_settlement = 0;
  double min_settlement = 0;
  double max_pressure = 0;
  double max_distortion = 0;  ///< The steepest slope between neighbouring nodes, less the tilt.
  double max_slope = 0;       ///< The same with the tilt.
  double tilt = 0;            ///< Slope of the plane that fits the settlements best.
  double max_moment = 0;      ///< In size, about either axis.
  double max_shear = 0;
  double total_load = 0;
  double raft_share = 0;
  double contact_area = 0;
  std::vector<RaftNode> nodes;
  std::vector<PileResult> piles;
  std::vector<double> at_points;
  std::vector<LayerState> layers;
  int iterations = 0;   ///< Of the linear solver, in all.
  double residual = 0;  ///< The largest gap left between foundation and ground, over the largest settlement.
  std::vector<std::string> warnings;
  FemSummary fem;
};

/// Throws NoSolution if the foundation overturns or plunges, or the solve does not converge.
RaftResult solve_raft(const RaftModel& model, const RaftOptions& options = {});

}  // namespace kiso
