#pragma once

// Every way in which a foundation can fail, on every support and in every situation. docs/limit-states.md has the
// rules.

#include "kiso/code.hpp"
#include "kiso/design.hpp"

namespace kiso {

/// From the least grave up.
enum class Standing { not_applicable, pass, not_checked, fail };

inline constexpr std::array<std::string_view, 9> limit_state_names{
    "bearing",       "sliding",      "uplift",   "pile_compression", "pile_tension",
    "consolidation", "liquefaction", "downdrag", "pile_section"};

/// Demand over resistance. It is always finite, and absent without the two.
std::optional<double> utilisation_of(std::optional<double> demand, std::optional<double> resistance);

/// An input that a check lacks.
struct Want {
  std::string id;  ///< Such as "water". It names the kind of input, and not the place.
  Message words;
  std::string borehole;  ///< Empty on a site of one log.
  bool operator==(const Want&) const = default;
};

/// The governing check of one way to fail.
struct LimitState {
  std::string name;
  Standing verdict = Standing::not_applicable;
  Message load_case;
  Message where;
  std::optional<double> demand, resistance;
  std::string unit;
  Message needs;  ///< The input that would settle it.
  /// The formulas with their numbers put in, or why it does not apply.
  std::vector<Message> working;
  std::vector<Message> estimates;
  Message basis;  ///< Where its rules come from, and how well each is known.
  /// Without a code: the utilisation with the usual factors of safety, if that is above 1.
  std::optional<double> usual_utilisation;
  std::vector<std::pair<Message, double>> cases;  ///< The utilisation in each load case.
  std::vector<Want> wants;  ///< What any support lacks for it, on any hole. The first are those of `needs`.

  std::optional<double> utilisation() const { return utilisation_of(demand, resistance); }
  /// "150 kPa against 139.4 kPa, in ..."; or without numbers, its first line of working.
  Message figures() const;
};

/// Its `wants`, or if it is open without any, one that stands for its `needs`.
std::vector<Want> wants_of(const LimitState& state);

/// The governing check of one limit state on one support.
struct ScheduleRow {
  Message support;
  std::string name;
  Standing verdict = Standing::not_applicable;
  Message load_case;
  std::optional<double> demand, resistance;
  std::string unit;
  std::string borehole;  ///< The name of that which governs. Empty on a site of one log.
  Message where, needs;  ///< These and the next two are as in LimitState.
  std::vector<Message> working, estimates;
  /// The largest utilisation on any hole with what is unknown at its best, and at its worst. Only the first can
  /// fail it. Without a code, the second has the usual factors of safety. The first leaves out ground that does not
  /// liquefy.
  double at_best = 0, at_worst = 0;

  std::optional<double> utilisation() const { return utilisation_of(demand, resistance); }
};

/// A limit state as the row of one support.
ScheduleRow row_of(Message support, const LimitState& state);

/// The ground by itself under one earthquake.
struct Shaking {
  Earthquake earthquake;
  bool decides = false;  ///< It is the site's own, and the verdict rests on it.
  Liquefaction liquefaction;
  std::string borehole;  ///< Empty on a site of one log.
};

struct Assessment {
  std::vector<LimitState> limit_states;  ///< In the order of limit_state_names.
  std::vector<ScheduleRow> schedule;     ///< Those of one support after another.
  /// Under the site's earthquake and Japan's two levels, if any ground is susceptible.
  std::vector<Shaking> shakings;
  Message ground_liquefies;       ///< Says so, where piles pass through such ground.
  std::vector<Message> notes;     ///< They cannot change a verdict.
  std::vector<Message> bad_data;  ///< Values that cannot be right, each of which has left a limit state unchecked.
  /// Burland and Burbidge's settlement against the limit on settlement, where a footing stands on sand or gravel
  /// whose stiffness is estimated. Without a limit it has no resistance, and is not_checked.
  std::optional<LimitState> sand_settlement;
  std::vector<Message> open_points;  ///< What is in doubt besides the limit states.
  std::vector<ScheduleRow> on_sand;  ///< `sand_settlement` on each support, if there is one.
};

struct ServiceLimits {
  std::optional<double> settlement, distortion, pressure, pile_force;
};

/// What a building is held to.
struct Requirements {
  Code code = make_code(code_record("none"));
  std::optional<Earthquake> earthquake;  ///< The site's.
  std::optional<bool> ground_settles;    ///< Whether soft ground goes on settling around the piles.
  ServiceLimits limits;
  std::map<size_t, ServiceLimits> own_limits;  ///< In their place, for the situations with these indices.
  std::optional<double> base_friction;         ///< The most under the supports, as a share of their load.
  bool precast = false;                        ///< The supports were not cast against the ground.
};

/// The ground by itself, with the code's method and hammer where the two name none. Throws as the other does.
Liquefaction solve_liquefaction(const Site& site, const CodeRules& rules, Earthquake earthquake);

/// What is taken for clay without an oedometer test. `undrained` is the time before any clay has compressed.
enum class ClayGuess { none, soft, firm, undrained };

/// The water whose pressure on the supports is taken off their weights. The limit states hold between the last two.
enum class Water { as_written, none, highest };

/// That pressure, on one support. The highest is that of any hole which could stand for it.
double water_on(const Site& site, const Support& support, Water water = Water::as_written);

/// The building solved once.
struct BuildingRun {
  ClayGuess clay = ClayGuess::none;
  Water water = Water::as_written;
  /// One for each of the building's situations. One that was not solved has no supports.
  std::vector<SituationResult> situations;
  Message failure;  ///< Why there are none.
};

/// The first is of the building as it is written.
using BuildingRuns = std::vector<BuildingRun>;

/// Solves all that the limit states read: the building as it is written, the same with and without the water's
/// force, and the same on the soft and the firm guess of its untested clay. Its piles bend in the site's
/// earthquake. It throws as solve_building does, for the first.
BuildingRuns solve_for_limit_states(const Building& building, const Requirements& requirements,
                                    const BuildingOptions& options = {});

/// In place of that, for loads that are flexible, or supports that are not solved.
struct FlexibleBuilding {
  std::optional<Loads> loads;             ///< By default each support's permanent load, spread evenly.
  double settlement = 0, distortion = 0;  ///< The largest elastic ones.
};
BuildingRuns consolidate_for_limit_states(const Building& building, const FlexibleBuilding& flexible = {});

/// Solves nothing. Piles whose forces are not in `runs` carry all, under a rigid cap. What data is missing for is
/// not_checked. Throws InputError for a building that cannot be, and for one in stages. A building without supports
/// is judged for its ground's liquefaction.
Assessment check_limit_states(const Building& building, const Requirements& requirements, const BuildingRuns& runs);

/// What a building's stages leave, with all their loads as dead ones under the code's combinations.
Building finished_building(const Building& staged, const Code& code);
/// The strength of a building in each of its stages, which solve_building has solved, and the base of its pit; and
/// all the limit states of the finished building, which it solves.
Assessment assess_stages(const Building& staged, const std::vector<SituationResult>& solved,
                         const Building& finished, const Requirements& requirements,
                         const BuildingOptions& options = {});

/// All of the above, for a building in stages or not.
Assessment assess_building(const Building& building, const Requirements& requirements,
                           const BuildingOptions& options = {});

/// For the optimiser: what each pile and the ground under each support may carry, in each situation. Throws
/// MissingData.
std::vector<Limits> allowed_resistances(const Building& building, const Requirements& requirements);

/// The building with this water's pressure taken off its weights, whatever was taken off before.
Building net_of_water(Building building, Water water);

/// The ground's horizontal displacement (y) against depth (x), by the Architectural Institute of Japan's method,
/// with the cyclic strain of the `liquefied` levels. docs/methods/horizontal-load.md has the equations.
std::vector<Point> ground_displacement(const Ground& ground, const Earthquake& earthquake,
                                       const std::vector<LiquefactionLevel>& liquefied = {});

}  // namespace kiso
