#pragma once

// Rafts and piled rafts under vertical load.

#include <string>
#include <variant>

#include "kiso/consolidation.hpp"

namespace kiso {

/// A thin plate: it bends, and does not deform in shear.
struct Plate {
  double thickness = 0;
  double modulus = 0;
  double poisson = 0.2;
  bool operator==(const Plate&) const = default;
};

/// A beam on every line of the grid.
struct Grillage {
  double beam_ei = 0;
  double beam_gj = 0;
  bool operator==(const Grillage&) const = default;
};

struct Rigid {
  double thickness = 0;  ///< For the schedule alone. 0 if it is not known.
  bool operator==(const Rigid&) const = default;
};

struct Raft {
  Region plan;
  double spacing = 0;  ///< The grid divides the plan's box into equal cells of at most this size.
  std::variant<Plate, Grillage, Rigid> structure;
  bool contact = true;   ///< False if the raft stands clear and only the piles carry.
  bool tension = false;  ///< True if it is held to the ground and cannot lift off.
};

/// ∛(2D / E): the length over which a raft's bending spreads a load on ground of this modulus. It is infinite for a
/// rigid raft.
double bending_length(const Raft& raft, double ground_modulus);
/// The raft on a grid of half the spacing. A grillage then has twice the beams, each half as stiff.
Raft refined(Raft raft);

enum class Installation { driven, cast_in_place, bored };

enum class Shaft {
  slip,    ///< On the friction and tip springs of Nakanishi 2010, §2.2.1, each with its limit.
  bonded,  ///< Moves with the ground, whatever the force.
  /// Slips hardly at first and ever more towards the same limits, as in load tests. The papers' methods, which have
  /// no elastic ground around a pile, take it as `slip`.
  nonlinear,
};

/// The slips at which Shaft::nonlinear reaches its limits, in diameters. docs/methods/load-transfer.md has the
/// defaults.
struct LoadTransfer {
  std::optional<double> shaft_slip, tip_slip;

  bool operator==(const LoadTransfer&) const = default;
};

/// How a pile is joined to its raft, under horizontal load and columns' moments.
enum class Head { fixed, pinned };

/// A vertical pile. Under vertical load alone it is pinned to the raft at the foundation level.
struct Pile {
  Point at;
  double diameter = 0;
  double length = 0;
  double modulus = 0;
  std::optional<double> wall_thickness;  ///< Solid without it.
  Installation installation = Installation::bored;
  Shaft shaft = Shaft::slip;
  int count = 1;          ///< Equal piles under one column, on a circle, 2.5 diameters apart.
  double efficiency = 1;  ///< That group's efficiency, for the papers' method. The others compute it.
  LoadTransfer transfer;
  double resistance_factor = 1;  ///< On the limits of its springs, as a load test calibrates them.

  /// A proprietary pile's own coefficients, in place of those of PileRules. Its springs take them too.
  std::optional<double> tip_per_blow, friction_per_blow, adhesion;
  /// The rest is for the limit states alone.
  std::optional<double> max_tip;  ///< The most pressure under its whole base.
  bool flight_auger = false;      ///< Cast in place with a continuous flight auger.
  std::optional<bool> open_ended;
  std::optional<double> strength;         ///< The allowable stress of its material, in the long term.
  std::optional<double> moment_capacity;  ///< The moment at which it yields.
  std::vector<Point> section_capacity;    ///< That moment (y) against its axial force (x).

  /// These two are for its bending.
  Head head = Head::fixed;
  double free_length = 0;  ///< From its head down to the foundation level, besides its length.

  bool operator==(const Pile&) const = default;
};

/// The distance between the piles of one `count`, in diameters.
inline constexpr double group_spacing = 2.5;
/// The radius of the circle that they stand on; zero for a single pile.
double group_radius(const Pile& pile);
/// The distance from one of `piles` to its nearest neighbour, in its own diameters. It is infinite without one.
double nearest_spacing(const std::vector<Pile>& piles, size_t index);
/// The piles themselves, and not their places.
double number_of(const std::vector<Pile>& piles);
/// The area of a pile's material: the ring, for a pipe.
double section_area(double diameter, std::optional<double> wall_thickness);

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
  double area = 0;  ///< The area of ground that it bears on.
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
  /// The limit of the friction alone, which is all that resists a pull.
  std::optional<double> tension_capacity;
  double punching_force = 0;  ///< Its force less the loads right above it, where the columns have a size.
  double moment = 0;          ///< The largest in one of them, if a horizontal analysis has found it.
};

struct ColumnResult {
  double settlement = 0;
  double punching_force = 0;  ///< Its force less the reactions right below it, where the columns have a size.
};

/// The largest forces in a raft outside its columns and piles, per metre. They converge with the grid.
struct FaceForces {
  double moment = 0, shear = 0;
  Point moment_at, shear_at;
};

/// Where on the raft each extreme of a RaftResult is.
struct RaftPlaces {
  Point max_settlement, min_settlement, max_pressure, min_pressure, max_distortion, max_slope, max_moment,
      max_shear;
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
  int iterations = 0;   ///< The linear solver's iterations, in all.
  double residual = 0;  ///< The largest gap left between foundation and ground, over the largest settlement.
  std::vector<std::string> warnings;
  FemSummary fem;
  double min_pressure = 0;
  RaftPlaces places;
  std::vector<ColumnResult> columns;
  /// From solve_rafts, for a plate or a rigid raft whose columns all have a size.
  std::optional<FaceForces> faces;
  double consolidation = 0;       ///< From solve_rafts: the most that the clay under the raft compresses.
  std::vector<Message> messages;  ///< The warnings, for translation.
};

/// Throws NoSolution if the foundation overturns or plunges, or the solve does not converge.
RaftResult solve_raft(const RaftModel& model, const RaftOptions& options = {});

struct LoadCurve {
  std::optional<double> capacity;  ///< Absent for a bonded pile.
  /// Under each load, in the order given. Absent where the pile plunges.
  std::vector<std::optional<double>> settlements;
};

/// A static load test: one pile alone, pressed down at the foundation level. Nothing is dug around it.
LoadCurve solve_load_test(const Ground& ground, const Pile& pile, const std::vector<double>& loads,
                          const RaftOptions& options = {});

/// Pads, strips, caps or rafts that stand apart in one ground. Each is dug out on its own.
struct RaftGroup {
  std::vector<RaftModel> rafts;  ///< Each with the same ground, and with its permanent loads.
  Loads neighbours;              ///< Flexible loads that come beside them.
  SiteChange change;
  std::vector<std::string> names;  ///< Of the rafts, for messages. May be empty.
};

/// An even load on a length of one of a foundation's beams.
struct BeamLoad {
  size_t beam = 0;
  double from = 0, to = 0;  ///< Along it.
  double line = 0;          ///< In kN/m.
};

/// All the loads on one raft in a further load case.
struct Loading {
  Loads loads;
  Point moment;
  Point horizontal;     ///< The sum of the horizontal forces. solve_rafts does not read it.
  double twist = 0;     ///< Their moment in plan about the middle of the raft's box, anticlockwise.
  Point column_moment;  ///< The part of `moment` that its columns bring, and that fixed heads of piles resist.
  /// These only bend their beams. Their weight is among the `loads` of the supports, where place_wall puts it.
  std::vector<BeamLoad> on_beams;
};

/// Adds a loading to `sum`: its weights times `factor`, and its moments and horizontal forces times `sideways`.
void add_loading(Loading& sum, const Loading& loading, double factor, double sideways);

/// A vertical force, and its moment about the middle of a plan's box, as RaftModel::moment.
struct Resultant {
  double force = 0;
  Point moment;
};

/// Of the loads, as far as they lie on the plan.
Resultant resultant_on(const Region& plan, const Loading& loading);

struct LoadCaseResult {
  std::vector<RaftResult> rafts;
  std::string failure;  ///< Why `rafts` is empty: a raft overturns, plunges or lifts out.
};

/// Solves rafts that settle each other, with the consolidation of the layers that have data for it. The first
/// result is under their permanent loads, and throws as solve_raft. Each of `cases` has a loading for each raft,
/// and causes no further consolidation. Several rafts, or neighbours, need Method::layered or Method::fem.
std::vector<LoadCaseResult> solve_rafts(const RaftGroup& group, const std::vector<std::vector<Loading>>& cases = {},
                                        const RaftOptions& options = {});

}  // namespace kiso
