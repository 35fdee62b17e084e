#pragma once

// A building on its site: what every analysis of a foundation takes. solve_raft, solve_rafts and solve_stages are
// shorter ways to write one.

#include "kiso/liquefaction.hpp"
#include "kiso/stages.hpp"

namespace kiso {

struct Site {
  Ground ground;
  Loads neighbours;  ///< Flexible loads that come beside the building.
  SiteChange change;
  std::vector<BlowCount> tests;  ///< The limit states take them before a layer's own N.

  /// The ground under a place in plan.
  Ground ground_at(Point /*place*/) const { return ground; }
  bool has_neighbours() const { return !neighbours.areas.empty() || !neighbours.columns.empty(); }
};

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
  std::vector<size_t> pile_numbers;  ///< For messages. By default they count through the foundation, from 1.
  Message title;                     ///< In place of a name, in the program's own words.
};

/// The most supports, and the most piles under one.
inline constexpr size_t max_supports = 2'000, max_piles = 3'000;

/// Supports that do not overlap. One raft is a foundation of one support.
struct Foundation {
  std::vector<Support> supports;

  /// The box around them all.
  Rectangle bounds() const;
  /// The piles of one support after another.
  std::vector<Pile> piles() const;
  /// A support's name, or "raft 2" if it has none.
  Message name_of(size_t support) const;
};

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

struct FoundationResult {
  std::vector<RaftResult> supports;
  /// The extremes and the sums of all the supports, with the nodes, piles, columns and points of one after another.
  /// Its distortion is also that of the spans.
  RaftResult whole;
  std::vector<Span> spans;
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

struct BuildingOptions {
  RaftOptions analysis;
  bool consolidation = true;  ///< Of the layers that have data for it. Stages leave it out.
  bool faces = true;          ///< RaftResult::faces and the punching forces. Stages leave them out.
  /// Asked after each situation. If it says no, the rest are left unsolved, and have no result.
  std::function<bool(size_t situation, const SituationResult&)> go_on;
};

/// Solves the supports as one system in each situation. Throws NoSolution if a stage or the first situation has no
/// solution, or if any does not converge. Several supports, neighbours and stages need Method::layered or
/// Method::fem.
std::vector<SituationResult> solve_building(const Building& building, const BuildingOptions& options = {});

}  // namespace kiso
