#pragma once

// A building on its site: what every analysis of a foundation takes. solve_raft, solve_rafts and solve_stages are
// shorter ways to write one.

#include "kiso/site.hpp"
#include "kiso/stages.hpp"

namespace kiso {

/// A pad, a strip, a cap or a raft, with the piles under it. Each is dug out on its own.
struct Support {
  std::string name;  ///< For messages. May be empty.
  Raft raft;
  std::vector<Pile> piles;
  std::vector<Rectangle> zones;  ///< As RaftModel::zones.
  std::vector<Point> points;     ///< As RaftModel::points.
  /// Of its base below the foundation level, as for improved ground. Only a building that is not solved may have
  /// one.
  double depth = 0;
  std::vector<size_t> pile_numbers;        ///< For messages. By default they count through the foundation, from 1.
  Message title;                           ///< In place of a name, in the program's own words.
  std::optional<double> foundation_depth;  ///< In place of the ground's, for a support at a level of its own.
};

/// A level beam of rectangular section, with each end rigidly joined to the support there. It has no weight, and
/// does not bear on the ground.
struct Beam {
  std::string name;  ///< For messages. May be empty.
  Point from, to;
  double width = 0, depth = 0;
  double modulus = 0;
  double poisson = 0.2;
};

/// The most supports, the most piles under one, the most beams, and the most places on one support where they end.
inline constexpr size_t max_supports = 2'000, max_piles = 3'000, max_beams = 5'000, max_joints = 200;

/// Supports that do not overlap. One raft is a foundation of one support.
struct Foundation {
  std::vector<Support> supports;
  /// The supports that they join are one floor, which moves as a whole under horizontal load.
  std::vector<Beam> beams;

  /// The box around them all.
  Rectangle bounds() const;
  /// The piles of one support after another.
  std::vector<Pile> piles() const;
  /// A support's name, or "raft 2" if it has none.
  Message name_of(size_t support) const;
  /// A beam's name, or "beam 2" if it has none.
  Message name_of_beam(size_t beam) const;
  /// The first that holds this place, or has it on its edge.
  std::optional<size_t> support_at(Point place) const;
};

/// Makes one support of strips that cross or meet, and of a strip and a pad on it. Returns where each support has
/// gone. Throws InputError if two such differ in anything but their plan and their spacing. They have no piles yet.
std::vector<size_t> join_strips(std::vector<Support>& supports);

/// Pairs of places with no other in or on the circle that they span, which leaves out a square bay's diagonals.
std::vector<std::pair<size_t, size_t>> neighbours_among(const std::vector<Point>& places);

/// A line load.
struct Wall {
  Point from, to;
  double line = 0;     ///< In kN/m.
  double width = 0.2;  ///< It is taken as narrower where it would overhang a support.
};

/// What a wall puts on each support that it loads. It stands on the beams that it runs along, and elsewhere on the
/// supports. Throws InputError if a part of it stands on neither.
std::vector<std::pair<size_t, Loading>> place_wall(const Foundation& foundation, const Wall& wall);

/// What kind of situation it is, which decides a code's factors. The last two have Eurocode 7's factors on their
/// loads.
enum class Term { long_term, short_term, seismic, a1, a2 };

/// What is done on the site in a stage of construction, before its loads come. Stage explains each member.
struct Works {
  std::optional<double> dig_to, excavation, water_depth;
  bool contact = true;
  bool piles_in_place = false;
  double buoyancy = 0;  ///< Of the upward pressure that this stage puts on every support, the part that is water.
};

/// A combination of loads, a load case or a stage of construction.
struct Situation {
  Message name;
  Term term = Term::long_term;
  std::vector<Loading> loadings;  ///< One for each support: all that acts on it, or what a stage adds.
  std::optional<Works> stage;     ///< A stage goes on from the situation before it.
  bool permanent = false;         ///< All its loads act in the long term, whatever their factors.
  bool in_service = true;         ///< Its loads have no factors, and the limits hold under it.
  double dead_factor = 1;         ///< On Building::dead_loads.
  std::string missing_shear;      ///< A part of its loads whose horizontal forces are not known.
  size_t follows = 0;  ///< The earlier situation whose consolidation it keeps, if it has none of its own.
};

struct Building {
  Site site;
  Foundation foundation;
  /// Either all are stages, or none. In the second case the first has the permanent loads, under which the clay
  /// consolidates. So it does under any other that is permanent and in service. The rest add nothing.
  std::vector<Situation> situations;
  /// On each support, in the same terms as the situations' loads. By default they are the first situation's.
  std::vector<Loading> dead_loads;

  bool consolidates_in(size_t situation) const {
    return situation == 0 || (situations[situation].permanent && situations[situation].in_service);
  }
};

/// The boreholes that could stand for a support. A site without any has the one hole 0.
std::vector<size_t> holes_for(const Site& site, const Support& support);

/// One raft under its own loads.
Building building_of(const RaftModel& model);
/// One support under one situation's loads, as if it stood alone.
RaftModel model_of(const Building& building, size_t support, size_t situation = 0);

/// Gives a support's moment to the last stage that adds weight to it. Throws InputError if none does.
void add_with_last_weight(std::vector<Situation>& stages, size_t support, Point moment);

/// Two neighbouring columns of a foundation of several supports. A support without a column counts as one.
struct Span {
  Point middle;
  double length = 0;
  double distortion = 0;  ///< The difference of their settlements over that length.
};

/// The largest forces anywhere along a beam, in size.
struct BeamResult {
  double sagging = 0, hogging = 0;
  double shear = 0, torsion = 0;

  double moment() const { return sagging > hogging ? sagging : hogging; }
};

/// What the beams, the floor and the piles' heads add to a support's own loads. Moments are as in Loading.
struct Transfer {
  Resultant vertical;
  Point horizontal;
  double twist = 0;
};

/// One of the piles at a place. Down its shaft, each value is the size of the resultant, with the sign of its part
/// along the floor's force.
struct PileBending {
  std::vector<double> depths, displacements, moments, shears;
  double max_moment = 0, max_shear = 0;  ///< In size.
  Point head_force;
  /// The part of that which the ground's own movement causes, as the floor ties piles in unlike ground together.
  Point from_ground;
  /// The moment at the foundation level that holds it upright against that force. It is negative where it leans it.
  double restraint = 0;
  double ground_displacement = 0;  ///< The ground's own, at the foundation level.
  double axial_change = 0;         ///< Of all the piles at the place, from PileResult::force.
};

/// What a model leaves unknown about the earthquake, the water and the fines may be taken in three ways.
enum class Unknowns { at_best, as_written, at_worst };

/// The piles under horizontal load, on one reading of the ground.
struct Swaying {
  /// Each of these holes is taken for all the piles that it could stand for. The other piles stand between holes.
  std::vector<size_t> holes;
  std::vector<Unknowns> unknowns;  ///< All those that give this ground.
  bool without_friction = false;   ///< The ground under a raft, which would share the force, is left out.

  std::vector<std::vector<PileBending>> piles;  ///< For each support.
  std::vector<BeamResult> beams;
  /// What this reading adds to the transfer of each support. Empty in the first.
  std::vector<Resultant> changes;

  Message failure;         ///< Why there are no results.
  bool gives_way = false;  ///< That is because the ground cannot resist the force.
};

struct FoundationResult {
  std::vector<RaftResult> supports;
  /// The extremes and the sums of all the supports, with the nodes, piles, columns and points of one after another.
  /// Its distortion is also that of the spans.
  RaftResult whole;
  std::vector<Span> spans;
  std::vector<BeamResult> beams;
  std::vector<Transfer> transfers;  ///< For each support. Empty if nothing adds to their loads.
  /// Empty unless something bends the piles. The other results go with the first.
  std::vector<Swaying> sways;
};

/// The mean over a support's area.
double mean_settlement(const RaftResult& support);

struct SituationResult {
  /// After a stage, settlements count from when the foundation was first loaded.
  FoundationResult foundation;
  Message failure;  ///< Why `foundation` is empty: a support overturns, plunges or lifts out.
  /// Of a stage, for the whole foundation.
  std::optional<StageResult> stage;
};

/// docs/methods/horizontal-load.md has the analysis.
struct HorizontalOptions {
  /// α in the piles' subgrade reaction, per metre. 80 suits moduli from borehole or laboratory tests.
  double subgrade_factor = 80;
  double friction = 0.5;  ///< Between a piled raft and the ground.
};

struct BuildingOptions {
  RaftOptions analysis;
  bool consolidation = true;  ///< Of the layers that have data for it. Stages leave it out.
  bool faces = true;          ///< RaftResult::faces and the punching forces. Stages leave them out.
  /// Asked after each situation. If it says no, the rest are left unsolved, and have no result.
  std::function<bool(size_t situation, const SituationResult&)> go_on;
  /// Without it the piles do not bend, and the horizontal forces are not read. Stages leave it out.
  std::optional<HorizontalOptions> horizontal = HorizontalOptions{};
  /// Without it, solve_for_limit_states takes the soft guess of untested clay under the permanent loads alone. What
  /// fails then still fails, but less may be found open.
  bool every_doubt = true;
  /// Without it, solve_for_limit_states solves no guess of untested clay, and each check that needs one is open.
  bool guess_clay = true;
};

/// Solves the supports as one system in each situation. Throws NoSolution if a stage or the first situation has no
/// solution, or if any does not converge. Several supports, neighbours and stages need Method::layered or
/// Method::fem. The ground stands still here: solve_for_limit_states has the site's earthquake.
std::vector<SituationResult> solve_building(const Building& building, const BuildingOptions& options = {});

}  // namespace kiso
