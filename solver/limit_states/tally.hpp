#pragma once

// The findings of many checks of one limit state, and the gravest on each support.

#include <algorithm>
#include <cmath>

#include "kiso/limit_states.hpp"
#include "messages/say.hpp"

namespace kiso {

inline constexpr double easy_utilisation = 0.7;

/// A situation under one set of factors. Either may be absent.
struct LoadCaseRef {
  const Situation* situation = nullptr;
  const Factors* factors = nullptr;

  Message name() const;
  bool operator==(const LoadCaseRef&) const = default;
};

/// The numbers of one check. Its words are made only if it governs.
struct Finding {
  Standing verdict = Standing::not_applicable;
  std::optional<double> demand, resistance;
  std::string_view unit;
  std::function<void(LimitState&)> explain;  ///< Adds its place, its working and its estimates.
  Message needs;
  std::optional<size_t> layer;  ///< In which it would fail.
  bool of_bad_data = false;
  LoadCaseRef load_case;
  bool of_the_ground = false;  ///< No foundation changes it.

  double used() const { return utilisation_of(demand, resistance).value_or(0); }
  bool holds() const { return verdict <= Standing::pass; }
  /// Otherwise any second way to carry the load is tried too, so that a margin is not missed for want of it.
  bool holds_with_ease() const { return holds() && used() <= easy_utilisation; }
  /// Of two that are equal to rounding, as mirror images are, neither is graver.
  bool is_graver_than(const Finding& other) const;
  /// Adds words after those that it has.
  Finding& and_then(std::function<void(LimitState&)> more);
  /// Leaves it open for want of something, unless it fails anyway or nothing is wanted.
  Finding& unless_it_fails(const Message& wanted);
};

/// It passes unless its demand is above its resistance.
Finding weighed(double demand, double resistance, std::string_view unit, std::function<void(LimitState&)> explain);
Finding left_open(Message needs);

/// The finding of a check, which is open if data is missing for it or cannot be right.
template <class Check>
Finding guarded(const Check& check) {
  try {
    return check();
  } catch (const MissingData& missing) {
    return left_open(missing.message);
  } catch (const InputError& bad) {
    Finding finding = left_open(bad.message);
    finding.of_bad_data = true;
    return finding;
  }
}

/// Of two ways to carry a load, either of which will do.
Finding better_of(Finding first, Finding second);

/// The physical facts for which a limit state does not apply. There are no others.
enum class Fact {
  no_foundation,
  no_contact,
  no_load,
  no_horizontal_force,
  nothing_lifts,
  no_piles,
  no_pile_pushed,
  no_pile_pulled,
  no_clay,
  no_soft_clay_on_piles,
  ground_stands_still,
  no_wet_sand,
  no_earthquake,
};
Finding does_not_apply(Fact fact);

class Tally {
 public:
  /// It has a row for each support, and passes over what is found on those that are not `checked`.
  Tally(std::vector<bool> checked, Fact otherwise)
      : checked_(std::move(checked)), rows_(checked_.size(), does_not_apply(otherwise)) {}

  void consider(size_t support, Finding finding, LoadCaseRef load_case = {});
  /// Counts it only among the utilisations of the load cases.
  void note_case(const Finding& finding, LoadCaseRef load_case);
  /// Takes in another tally of the same checks.
  void absorb(const Tally& other);
  /// Gives the reason for a support on which nothing else is found.
  void excuse(size_t support, Fact fact);

  const std::vector<Finding>& rows() const { return rows_; }
  std::vector<std::pair<Message, double>> cases() const;

 private:
  std::vector<bool> checked_;
  std::vector<Finding> rows_;
  std::vector<std::pair<LoadCaseRef, double>> cases_;
};

/// For data that is missing, which is known by the pattern of its words.
Want want_of(const Message& needs);
/// Those that it does not have yet.
void add_wants(std::vector<Want>& wants, const std::vector<Want>& more);

/// "150 kPa against 139.4 kPa"
Message against(double demand, double resistance, std::string_view unit);
/// A number for a formula. What rounding has left of nothing is nothing.
inline std::string figure(double value) { return rounded(std::abs(value) < 1e-9 ? 0 : value); }

}  // namespace kiso
