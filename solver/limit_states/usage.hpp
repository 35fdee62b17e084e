#pragma once

// How near each support of a design comes to each of its limits, as numbers that a search can steer by. Each is 1
// at its limit.

#include "kiso/limit_states.hpp"

namespace kiso {

/// The limit states, and then the settlement on sand.
inline constexpr size_t state_count = limit_state_names.size() + 1;
enum class Service { settlement, distortion, pressure, pile_force };

/// What a design must meet comes first. It is better for meeting the rest, which a lack of data may rule out.
namespace measure {
constexpr size_t at_best(size_t state) { return state; }
constexpr size_t of(Service limit) { return state_count + static_cast<size_t>(limit); }
inline constexpr size_t required = state_count + 4;
inline constexpr size_t below_log = required;  ///< A flag: some pile ends where its hole is not logged.
constexpr size_t lacks_data(size_t state) { return required + 1 + state; }  ///< A flag.
constexpr size_t at_worst(size_t state) { return required + 1 + state_count + state; }
/// The utilisation that is reported, with the margin.
constexpr size_t reserve(size_t state) { return required + 1 + 2 * state_count + state; }
inline constexpr size_t count = required + 1 + 3 * state_count;
constexpr bool is_flag(size_t m) { return m >= below_log && m < at_worst(0); }
}  // namespace measure

/// The value of a flag that is raised, and of a failure that has no figures.
inline constexpr double far_beyond = 2;

using Measures = std::array<double, measure::count>;

/// The distortion between two supports, where the first settles more, over its limit.
struct SpanUsage {
  size_t lower = 0, higher = 0;
  double required = 0, at_worst = 0;
  double per_settlement = 0;  ///< What one metre more at `lower` adds to them.
};

struct Usage {
  std::vector<Measures> supports;  ///< Empty without a solution.
  std::vector<SpanUsage> spans;    ///< Each both ways.
  /// Of each support in m, as written and on the soft guess of untested clay.
  std::vector<std::array<double, 2>> settlements;

  /// The largest of all supports, with the spans.
  Measures worst() const;
  /// The largest that is required. Infinite without a solution.
  double utilisation() const;
  /// How many of the others are not met somewhere.
  size_t unmet() const;
};

/// Those that hold in a situation.
ServiceLimits service_limits(const Building& building, const Requirements& requirements, size_t situation);

/// Only the limit states, from their rows.
std::vector<Measures> measures_in(const Building& building, const Assessment& found, double margin);
Usage usage_of(const Building& building, const Requirements& requirements, const BuildingRuns& runs,
               const Assessment& found, double margin);

/// Which limit is missed most, where, and by how much. `utilisation` is the largest with any cross-checks.
Message shortfall_of(const Building& building, const Requirements& requirements, const BuildingRuns& runs,
                     double margin, double utilisation);

}  // namespace kiso
