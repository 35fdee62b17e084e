#include "analyses/optimise/sizing/proposal.hpp"

#include <algorithm>

#include "limit_states/assessment.hpp"
#include "numerics/require.hpp"

namespace kiso {
namespace {

/// Where a support cannot meet a limit, types within this factor of its nearest are as good.
constexpr double as_near = 1.01;
/// Where the supports cannot all meet their limits at once, those are eased by this factor at a time.
constexpr double easing = 1.05, most_easing = 1e3;
constexpr int most_repairs = 200;

using Suited = std::vector<SupportSet>;

class Proposal {
 public:
  Proposal(const SizingProblem& problem, const Room& room, const Outlooks& outlooks, double aim, double closing_aim)
      : problem_(problem),
        room_(room),
        outlooks_(outlooks),
        aim_(aim),
        closing_aim_(closing_aim),
        supports_(room.fitting()[0].size()) {
    for (const SupportType& type : problem.types) costs_.push_back(type.cost);
  }

  std::optional<Layout> make() {
    std::optional<Layout> layout;
    Suited suited;
    for (double eased = 1; !layout && eased < most_easing; eased *= easing * std::sqrt(eased)) {
      suited = meeting_what_is_required(eased);
      layout = repaired(suited);
    }
    // Each further measure is kept to only if all the supports can, since one that cannot leaves the point open.
    for (size_t m = measure::required; layout && m < measure::count; ++m) {
      Suited fewer = suited;
      for (size_t s = 0; s < supports_; ++s) keep(fewer, s, [&](size_t type) { return share(s, type, m) <= 1; });
      const bool of_soft_spans = m == measure::at_worst(consolidation_index);
      if (fewer == suited && !of_soft_spans) continue;
      soft_spans_ = soft_spans_ || of_soft_spans;
      const bool spans_held = spans_hold_;
      if (const std::optional<Layout> closer = repaired(fewer); closer && (spans_hold_ || !spans_held)) {
        layout = closer;
        suited = std::move(fewer);
      } else {
        soft_spans_ = soft_spans_ && !of_soft_spans;
        spans_hold_ = spans_held;
      }
    }
    return layout;
  }

 private:
  double share(size_t s, size_t type, size_t m) const {
    const double aim = m < measure::required ? aim_ : closing_aim_;
    const bool is_sure = measure::is_flag(m) || (aim > 1 && outlooks_.has_seen(s, type));
    return outlooks_.of(s, type).measures[m] / (is_sure ? 1 : aim);
  }

  /// False if it leaves the support no type.
  template <class Test>
  static bool keep(Suited& suited, size_t s, const Test& test) {
    bool any = false;
    for (size_t type = 0; type < suited.size(); ++type) {
      if (suited[type][s] && !test(type)) suited[type].reset(s);
      any = any || suited[type][s];
    }
    return any;
  }

  template <class Test>
  static bool keep_if_any(Suited& suited, size_t s, const Test& test) {
    for (size_t type = 0; type < suited.size(); ++type) {
      if (suited[type][s] && test(type)) return keep(suited, s, test);
    }
    return false;
  }

  Suited meeting_what_is_required(double eased) const {
    Suited suited = room_.fitting();
    for (size_t s = 0; s < supports_; ++s) {
      std::vector<double> worst(suited.size(), HUGE_VAL);
      for (size_t type = 0; type < suited.size(); ++type) {
        if (!suited[type][s]) continue;
        worst[type] = 0;
        for (size_t m = 0; m < measure::required; ++m) worst[type] = std::max(worst[type], share(s, type, m));
      }
      const double nearest = std::ranges::min(worst);
      keep(suited, s, [&](size_t type) { return worst[type] <= eased * (nearest > 1 ? as_near * nearest : 1); });
    }
    return suited;
  }

  bool span_holds(const SpanUsage& span, size_t lower, size_t higher) const {
    const bool is_sure =
        aim_ > 1 && outlooks_.has_seen(span.lower, lower) && outlooks_.has_seen(span.higher, higher);
    const double allowed = is_sure ? 1 : aim_;
    return outlooks_.of_span(span, lower, higher, false) <= allowed &&
           (!soft_spans_ || outlooks_.of_span(span, lower, higher, true) <= allowed);
  }

  /// Rules out what makes two supports overlap, or a span too steep. False if there is nothing that it can.
  bool repair(const Layout& layout, Suited& suited, bool& overlaps) {
    bool changed = false;
    for (const std::array<size_t, 2>& pair : room_.close_pairs()) {
      const size_t a = pair[0], b = pair[1];
      if (!room_.overlap(a, layout[a], b, layout[b])) continue;
      overlaps = true;
      if (keep_if_any(suited, a, [&](size_t type) { return !room_.overlap(a, type, b, layout[b]); }) ||
          keep_if_any(suited, b, [&](size_t type) { return !room_.overlap(a, layout[a], b, type); }) ||
          keep_if_any(suited, a, [&](size_t type) { return type != layout[a]; }))
        changed = true;
    }
    spans_hold_ = true;
    for (const SpanUsage& span : outlooks_.spans()) {
      const size_t lower = layout[span.lower], higher = layout[span.higher];
      if (span_holds(span, lower, higher)) continue;
      spans_hold_ = false;
      const auto settles_less = [&](size_t type) {
        return outlooks_.of(span.lower, type).settlements[0] < outlooks_.of(span.lower, lower).settlements[0];
      };
      if (keep_if_any(suited, span.lower, [&](size_t type) { return span_holds(span, type, higher); }) ||
          keep_if_any(suited, span.lower, settles_less) ||
          keep_if_any(suited, span.higher, [&](size_t type) { return span_holds(span, lower, type); }))
        changed = true;
    }
    return changed;
  }

  /// First with any number of types, where each repair is one that every design needs.
  std::optional<Layout> repaired(Suited suited) {
    std::optional<Layout> buildable;
    bool spans_held = false;
    for (const size_t most_types : {supports_, problem_.most_types.value_or(supports_)}) {
      buildable.reset();
      for (int round = 0; round < most_repairs; ++round) {
        const std::optional<Layout> layout = cheapest_layout(costs_, suited, most_types);
        if (!layout) break;
        bool overlaps = false;
        const bool changed = repair(*layout, suited, overlaps);
        if (!overlaps) std::tie(buildable, spans_held) = std::tie(layout, spans_hold_);
        if (!changed) break;
      }
    }
    spans_hold_ = spans_held;
    return buildable;
  }

  const SizingProblem& problem_;
  const Room& room_;
  const Outlooks& outlooks_;
  double aim_, closing_aim_;
  size_t supports_;
  std::vector<double> costs_;
  bool soft_spans_ = false;  ///< The spans must also hold on the soft guess.
  bool spans_hold_ = true;   ///< In the last layout.
};

}  // namespace

Room::Room(const SizingProblem& problem) : problem_(problem) {
  const Foundation& foundation = problem.building.foundation;
  const std::vector<SupportType>& types = problem.types;
  for (const Support& support : foundation.supports) columns_.push_back(support.raft.plan.bounds().centre());
  fitting_.assign(types.size(), SupportSet(columns_.size()));
  double widest = 0;
  for (size_t type = 0; type < types.size(); ++type) {
    widest = std::max({widest, types[type].width, types[type].length});
    for (size_t s = 0; s < columns_.size(); ++s)
      fitting_[type][s] = std::ranges::all_of(
          problem.building.situations[0].loadings[s].loads.columns, [&](const ColumnLoad& column) {
            return 2 * std::abs(column.at.x - columns_[s].x) + column.size <= types[type].width + 1e-9 &&
                   2 * std::abs(column.at.y - columns_[s].y) + column.size <= types[type].length + 1e-9;
          });
  }
  for (size_t a = 0; a < columns_.size(); ++a) {
    for (size_t b = 0; b < a; ++b) {
      if (std::max(std::abs(columns_[a].x - columns_[b].x), std::abs(columns_[a].y - columns_[b].y)) <= widest)
        close_pairs_.push_back({a, b});
    }
  }
  const size_t smallest =
      std::ranges::min_element(types, {}, [](const SupportType& type) { return type.width * type.length; }) -
      types.begin();
  for (const auto [a, b] : close_pairs_) {
    for (size_t type = 0; type < types.size(); ++type) {
      if (overlap(a, type, b, smallest)) fitting_[type].reset(a).reset(b);
    }
  }
  for (size_t s = 0; s < columns_.size(); ++s)
    require(std::ranges::any_of(fitting_, [&](const SupportSet& set) { return set[s]; }),
            "no support in the range both holds the column {} and stays clear of its neighbours: change the range, "
            "or give close columns one support in a raft model",
            foundation.name_of(s));
}

// Supports that touch cannot be cast apart.
bool Room::overlap(size_t first, size_t first_type, size_t second, size_t second_type) const {
  const SupportType &a = problem_.types[first_type], &b = problem_.types[second_type];
  return 2 * std::abs(columns_[first].x - columns_[second].x) < a.width + b.width + 1e-6 &&
         2 * std::abs(columns_[first].y - columns_[second].y) < a.length + b.length + 1e-6;
}

bool Room::allows(const Layout& layout) const {
  return std::ranges::none_of(
      close_pairs_, [&](const auto& pair) { return overlap(pair[0], layout[pair[0]], pair[1], layout[pair[1]]); });
}

std::optional<Layout> propose(const SizingProblem& problem, const Room& room, const Outlooks& outlooks, double aim,
                              double closing_aim) {
  return Proposal(problem, room, outlooks, aim, closing_aim).make();
}

}  // namespace kiso
