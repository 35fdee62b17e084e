#include "limit_states/tally.hpp"

#include <algorithm>

#include "messages/say.hpp"

namespace kiso {
namespace {

Message words_for(Fact fact) {
  switch (fact) {
    case Fact::no_foundation:
      return say("The model has no foundation");
    case Fact::no_contact:
      return say("The foundation stands clear of the ground");
    case Fact::no_load:
      return say("Nothing bears on the ground");
    case Fact::no_horizontal_force:
      return say("No horizontal force is given");
    case Fact::nothing_lifts:
      return say("No water presses on the foundation's base, and no load lifts or tips it");
    case Fact::no_piles:
      return say("It has no piles");
    case Fact::no_pile_pushed:
      return say("No pile is pushed");
    case Fact::no_pile_pulled:
      return say("No pile is pulled");
    case Fact::no_clay:
      return say("No clay lies below the foundation");
    case Fact::no_soft_clay_on_piles:
      return say("No pile passes through soft clay to firmer ground");
    case Fact::ground_stands_still:
      return say("The model says that the ground does not settle");
    case Fact::no_wet_sand:
      return say("No sand lies under water between the foundation and a depth of 20 m");
    case Fact::no_earthquake:
      return say("The site has no earthquake");
  }
  return {};
}

}  // namespace

std::optional<double> utilisation_of(std::optional<double> demand, std::optional<double> resistance) {
  /// A resistance counts as at least this share of the demand.
  constexpr double least_share = 1e-6;
  if (!demand || !resistance) return std::nullopt;
  return *demand > 0 ? *demand / std::max(*resistance, least_share * *demand) : 0;
}

Message against(double demand, double resistance, std::string_view unit) {
  const auto shown = [&](double value) {
    return unit == "m" ? rounded(1000 * value) + " mm"
                       : rounded(value) + (unit == "-" ? "" : " " + std::string(unit));
  };
  return say("{} against {}", shown(demand), shown(resistance));
}

Message LimitState::figures() const {
  const Message first = demand && resistance ? against(*demand, *resistance, unit)
                        : working.empty()    ? Message()
                                             : as_clause(working[0]);
  return listed({first, where, load_case.empty() ? Message() : say("under {}", load_case)});
}

Message LoadCaseRef::name() const {
  if (situation == nullptr) return {};
  return factors == nullptr || factors->name.empty() ? situation->name
                                                     : say("{} ({})", situation->name, factors->name);
}

bool Finding::is_graver_than(const Finding& other) const {
  if (verdict != other.verdict) return verdict > other.verdict;
  return demand.has_value() != other.demand.has_value() ? demand.has_value() : used() > (1 + 1e-6) * other.used();
}

Finding& Finding::and_then(std::function<void(LimitState&)> more) {
  explain = [first = std::move(explain), more = std::move(more)](LimitState& state) {
    if (first) first(state);
    more(state);
  };
  return *this;
}

Finding& Finding::unless_it_fails(const Message& wanted) {
  if (wanted.empty() || !holds()) return *this;
  verdict = Standing::not_checked;
  needs = wanted;
  return *this;
}

Finding weighed(double demand, double resistance, std::string_view unit, std::function<void(LimitState&)> explain) {
  const double positive_part = std::max(resistance, 0.0);
  return {.verdict = demand <= positive_part ? Standing::pass : Standing::fail,
          .demand = demand,
          .resistance = positive_part,
          .unit = unit,
          .explain = std::move(explain)};
}

Finding left_open(Message needs) { return {.verdict = Standing::not_checked, .needs = std::move(needs)}; }

Finding does_not_apply(Fact fact) {
  return {.explain = [fact](LimitState& state) { state.working = {sentence(words_for(fact))}; }};
}

Finding better_of(Finding first, Finding second) {
  if (first.verdict == Standing::not_applicable) return second;
  if (second.verdict == Standing::not_applicable) return first;
  // What fails without figures has failed altogether.
  if (first.verdict == second.verdict && !first.holds() && first.demand.has_value() != second.demand.has_value())
    return first.demand ? std::move(first) : std::move(second);
  return first.is_graver_than(second) ? std::move(second) : std::move(first);
}

void Tally::note_case(const Finding& finding, LoadCaseRef load_case) {
  if (!finding.demand || load_case.situation == nullptr) return;
  auto known = std::ranges::find(cases_.rbegin(), cases_.rend(), load_case, &std::pair<LoadCaseRef, double>::first);
  double& most = (known == cases_.rend() ? cases_.emplace_back(load_case, 0) : *known).second;
  most = std::max(most, finding.used());
}

void Tally::consider(size_t support, Finding finding, LoadCaseRef load_case) {
  if (!checked_[support]) return;
  note_case(finding, load_case);
  if (!finding.is_graver_than(rows_[support])) return;
  if (finding.verdict != Standing::not_checked || finding.demand) finding.load_case = load_case;
  rows_[support] = std::move(finding);
}

void Tally::absorb(const Tally& other) {
  for (size_t s = 0; s < rows_.size(); ++s) {
    if (other.rows_[s].is_graver_than(rows_[s])) rows_[s] = other.rows_[s];
  }
  for (const auto& [load_case, used] : other.cases_) note_case({.demand = used, .resistance = 1}, load_case);
}

void Tally::excuse(size_t support, Fact fact) {
  if (rows_[support].verdict == Standing::not_applicable) rows_[support] = does_not_apply(fact);
}

std::vector<std::pair<Message, double>> Tally::cases() const {
  std::vector<std::pair<Message, double>> named;
  named.reserve(cases_.size());
  for (const auto& [load_case, used] : cases_) named.emplace_back(load_case.name(), used);
  return named;
}

ScheduleRow row_of(Message support, const LimitState& state) {
  const double used = state.utilisation().value_or(0);
  return {.support = std::move(support),
          .name = state.name,
          .verdict = state.verdict,
          .load_case = state.load_case,
          .demand = state.demand,
          .resistance = state.resistance,
          .unit = state.unit,
          .where = state.where,
          .needs = state.needs,
          .working = state.working,
          .estimates = state.estimates,
          .at_best = state.verdict == Standing::not_checked ? 0 : used,
          .at_worst = used};
}

Want want_of(const Message& needs) { return {digest_of(needs, false), needs}; }

void add_wants(std::vector<Want>& wants, const std::vector<Want>& more) {
  for (const Want& want : more) {
    if (std::ranges::count(wants, want) == 0) wants.push_back(want);
  }
}

}  // namespace kiso
