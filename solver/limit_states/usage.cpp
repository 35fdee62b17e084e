#include "limit_states/usage.hpp"

#include <algorithm>

#include "geometry/vectors.hpp"
#include "ground/site.hpp"
#include "limit_states/assessment.hpp"

namespace kiso {
namespace {

constexpr std::array all_services{Service::settlement, Service::distortion, Service::pressure, Service::pile_force};

const ScheduleRow* row_in(const Assessment& found, size_t support, size_t state) {
  if (state < limit_state_names.size()) return &found.schedule[support * limit_state_names.size() + state];
  return found.on_sand.empty() || !found.on_sand[support].resistance ? nullptr : &found.on_sand[support];
}

std::optional<double> limit_for(const ServiceLimits& limits, Service what) {
  return std::array{limits.settlement, limits.distortion, limits.pressure,
                    limits.pile_force}[static_cast<size_t>(what)];
}

double service_value(const Support& support, const RaftResult& result, Service what) {
  double force = 0;
  for (size_t p = 0; p < result.piles.size(); ++p) {
    for (const double own : result.piles[p].axial_forces)
      force = std::max(force, std::abs(own) / support.piles[p].count);
  }
  return std::array{std::max(result.max_settlement, -result.min_settlement), result.max_distortion,
                    result.max_pressure, force}[static_cast<size_t>(what)];
}

bool ends_below_log(const Building& building, const Support& support) {
  if (support.piles.empty()) return false;
  double reach = 0;
  for (const Pile& pile : support.piles) reach = std::max(reach, pile.length + pile.diameter);
  const Site& site = building.site;
  return std::ranges::any_of(holes_for(site, support), [&](size_t h) {
    const double logged = site.boreholes.empty()
                              ? log_depth(site.ground)
                              : log_depth({site.boreholes[h].layers}) + site.level - site.boreholes[h].level;
    return depth_of(site, support) + reach > logged + 1e-9;
  });
}

/// The supports under the two ends of each span. Both are the same for a span within one.
std::vector<std::array<size_t, 2>> ends_of_spans(const Building& building, const std::vector<Span>& spans) {
  std::vector<std::pair<Point, size_t>> columns;
  for (size_t s = 0; s < building.foundation.supports.size(); ++s) {
    const std::vector<ColumnLoad>& own = building.situations[0].loadings[s].loads.columns;
    for (const ColumnLoad& column : own) columns.emplace_back(column.at, s);
    if (own.empty()) columns.emplace_back(building.foundation.supports[s].raft.plan.bounds().centre(), s);
  }
  const auto nearest = [&](const auto& gap) {
    return *std::ranges::min_element(columns, {}, [&](const auto& one) { return gap(one.first); });
  };
  std::vector<std::array<size_t, 2>> ends;
  for (const Span& span : spans) {
    const auto first = nearest([&](Point at) { return std::abs(distance(at, span.middle) - span.length / 2); });
    const auto second = nearest([&](Point at) { return distance(at, 2 * span.middle - first.first); });
    ends.push_back({first.second, second.second});
  }
  return ends;
}

/// One solved situation. The soft guess of untested clay counts only at worst.
void add_situation(const Building& building, const FoundationResult& found, const ServiceLimits& limits,
                   ClayGuess clay, double share, Usage& usage) {
  const bool is_soft = clay == ClayGuess::soft;
  for (size_t s = 0; s < found.supports.size(); ++s) {
    const auto value = [&](Service what) {
      return service_value(building.foundation.supports[s], found.supports[s], what);
    };
    for (size_t side = is_soft ? 1 : 0; side < 2; ++side)
      usage.settlements[s][side] = std::max(usage.settlements[s][side], value(Service::settlement));
    for (const Service what : all_services) {
      double& used = usage.supports[s][measure::of(what)];
      if (const auto limit = limit_for(limits, what); limit && !is_soft)
        used = std::max(used, value(what) / *limit / share);
    }
  }
  for (size_t i = 0; limits.distortion && i < usage.spans.size(); ++i) {
    SpanUsage& own = usage.spans[i];
    const Span& span = found.spans[i / 2];
    const bool runs_down =
        mean_settlement(found.supports[own.lower]) >= mean_settlement(found.supports[own.higher]);
    const double used = (runs_down ? 1 : -1) * span.distortion / *limits.distortion;
    own.at_worst = std::max(own.at_worst, used);
    if (!is_soft) own.required = std::max(own.required, used / share);
    own.per_settlement = std::max(own.per_settlement, 1 / (span.length * *limits.distortion));
  }
}

/// The limit state of consolidation blames a steep span on both its ends. The span itself says which end to help.
void leave_spans_to_themselves(const Requirements& requirements, double share, Usage& usage) {
  const double per_metre = 1 / requirements.limits.settlement.value_or(HUGE_VAL);
  for (const SpanUsage& span : usage.spans) {
    for (const size_t s : {span.lower, span.higher}) {
      Measures& own = usage.supports[s];
      if (span.required * share > 1)
        own[measure::at_best(consolidation_index)] = own[measure::of(Service::settlement)];
      if (span.at_worst <= 1) continue;
      own[measure::at_worst(consolidation_index)] = usage.settlements[s][1] * per_metre;
      own[measure::reserve(consolidation_index)] = share < 1 ? usage.settlements[s][1] * per_metre / share : 0;
    }
  }
}

Message missed_limit(const Building& building, const Requirements& requirements, const BuildingRun& run,
                     double& most) {
  const std::array names{say("settlement"), say("distortion"), say("pressure"), say("pile force")};
  constexpr std::array<std::string_view, 4> units{"m", "-", "kPa", "kN"};
  Message words;
  for (size_t c = 0; c < run.situations.size(); ++c) {
    const FoundationResult& found = run.situations[c].foundation;
    const ServiceLimits limits = service_limits(building, requirements, c);
    const auto consider = [&](Service what, double value, const Message& where) {
      const std::optional<double> limit = limit_for(limits, what);
      if (!limit || value / *limit <= most) return;
      most = value / *limit;
      words = say("The limit on {} blocks: {}, {}, under {}", names[static_cast<size_t>(what)],
                  against(value, *limit, units[static_cast<size_t>(what)]), where, building.situations[c].name);
    };
    for (size_t s = 0; s < found.supports.size(); ++s) {
      for (const Service what : all_services)
        consider(what, service_value(building.foundation.supports[s], found.supports[s], what),
                 say("at {}", building.foundation.name_of(s)));
    }
    for (const Span& span : found.spans)
      consider(Service::distortion, span.distortion, at_place(span.middle.x, span.middle.y));
  }
  return words;
}

}  // namespace

ServiceLimits service_limits(const Building& building, const Requirements& requirements, size_t c) {
  const auto own = requirements.own_limits.find(c);
  return own != requirements.own_limits.end() ? own->second
         : building.situations[c].in_service  ? requirements.limits
                                              : ServiceLimits{};
}

Measures Usage::worst() const {
  Measures most{};
  for (const Measures& own : supports) std::ranges::transform(most, own, most.begin(), std::ranges::max);
  for (const SpanUsage& span : spans) {
    most[measure::of(Service::distortion)] = std::max(most[measure::of(Service::distortion)], span.required);
    if (span.at_worst > 1)
      most[measure::at_worst(consolidation_index)] =
          std::max(most[measure::at_worst(consolidation_index)], span.at_worst);
  }
  return most;
}

double Usage::utilisation() const {
  const Measures most = worst();
  return supports.empty() ? HUGE_VAL : *std::max_element(most.begin(), most.begin() + measure::required);
}

size_t Usage::unmet() const {
  const Measures most = worst();
  return std::count_if(most.begin() + measure::required, most.end(), [](double used) { return used > 1; });
}

std::vector<Measures> measures_in(const Building& building, const Assessment& found, double margin) {
  const std::vector<Support>& supports = building.foundation.supports;
  std::vector<Measures> all(supports.size());
  for (size_t s = 0; s < all.size(); ++s) {
    Measures& own = all[s];
    own[measure::below_log] = ends_below_log(building, supports[s]) ? far_beyond : 0;
    for (size_t state = 0; state < state_count; ++state) {
      const ScheduleRow* row = row_in(found, s, state);
      if (row == nullptr) continue;
      const bool fails_unseen = row->verdict == Standing::fail && row->at_best <= 1;
      own[measure::at_best(state)] = fails_unseen ? far_beyond : row->at_best / (1 - margin);
      own[measure::at_worst(state)] = row->at_worst;
      own[measure::lacks_data(state)] =
          row->verdict == Standing::not_checked && row->at_worst <= 1 ? far_beyond : 0;
      own[measure::reserve(state)] = margin > 0 ? row->utilisation().value_or(0) / (1 - margin) : 0;
    }
  }
  return all;
}

Usage usage_of(const Building& building, const Requirements& requirements, const BuildingRuns& runs,
               const Assessment& found, double margin) {
  Usage usage{measures_in(building, found, margin)};
  usage.settlements.resize(usage.supports.size());
  for (const auto [first, second] : ends_of_spans(building, runs[0].situations[0].foundation.spans)) {
    usage.spans.push_back({first, second, -HUGE_VAL, -HUGE_VAL});
    usage.spans.push_back({second, first, -HUGE_VAL, -HUGE_VAL});
  }
  for (const BuildingRun& run : runs) {
    if (run.water != Water::as_written || run.clay == ClayGuess::undrained) continue;
    for (size_t c = 0; c < run.situations.size(); ++c) {
      const FoundationResult& solved = run.situations[c].foundation;
      if (!solved.supports.empty() && (run.clay == ClayGuess::none || building.consolidates_in(c)))
        add_situation(building, solved, service_limits(building, requirements, c), run.clay, 1 - margin, usage);
    }
  }
  std::erase_if(usage.spans, [](const SpanUsage& span) { return span.per_settlement == 0; });
  leave_spans_to_themselves(requirements, 1 - margin, usage);
  return usage;
}

Message shortfall_of(const Building& building, const Requirements& requirements, const BuildingRuns& runs,
                     double margin, double utilisation) {
  double most = 0;
  Message words = missed_limit(building, requirements, runs[0], most);
  const Assessment found = check_limit_states(building, requirements, runs);
  for (size_t s = 0; s < building.foundation.supports.size(); ++s) {
    for (size_t state = 0; state < state_count; ++state) {
      const ScheduleRow* row = row_in(found, s, state);
      if (row == nullptr) continue;
      const bool fails_unseen = row->verdict == Standing::fail && row->at_best <= 1;
      if ((fails_unseen ? far_beyond : row->at_best) <= (1 + 1e-9) * most) continue;
      most = fails_unseen ? far_beyond : row->at_best;
      const LimitState own{.load_case = row->load_case,
                           .where = row->where,
                           .demand = row->demand,
                           .resistance = row->resistance,
                           .unit = row->unit,
                           .working = row->working};
      // The figures of a row may be those with the unknowns at their worst, which block nothing.
      const bool has_its_figures = fails_unseen || std::abs(row->utilisation().value_or(0) - most) <= 1e-6 * most;
      words = say("The limit state of {} blocks: {}", spoken(row->name),
                  has_its_figures ? own.figures()
                                  : say("it is at {} % at {}, even with all that is unknown at its best",
                                        rounded(100 * most, 3), row->support));
      if (fails_unseen) return sentence(words);
    }
  }
  const std::string excess = rounded(100 * (std::max(utilisation, most / (1 - margin)) - 1), 2);
  return sentence(words) + verbatim(" ") +
         (most <= 1 - margin ? say("A cross-check finds it {} % too much.", excess)
          : margin > 0       ? say("With the margin, that is {} % too much.", excess)
                             : say("That is {} % too much.", excess));
}

}  // namespace kiso
