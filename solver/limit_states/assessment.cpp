// A whole building: each support on every hole that could stand for it, of which the worst governs.

#include "limit_states/assessment.hpp"

#include <algorithm>

#include "ground/loads.hpp"
#include "ground/profile.hpp"
#include "ground/site.hpp"
#include "limit_states/correlation.hpp"
#include "numerics/parallel.hpp"
#include "numerics/require.hpp"
#include "pile/resistance.hpp"

namespace kiso {
namespace {

enum class Detail { words, figures, each_alone };

void check_building(const Building& building, const Requirements& requirements) {
  require(requirements.code.record != nullptr, "the code must come from make_code");
  check(building.site);
  const size_t count = building.foundation.supports.size();
  require(count == 0 || !building.situations.empty(), "a building needs a situation, with its loads");
  require(building.dead_loads.empty() || building.dead_loads.size() == count,
          "a load case needs a loading for each raft");
  for (const Situation& situation : building.situations) {
    require(!situation.stage, "a building in stages needs assess_stages");
    require(situation.loadings.size() == count, "a load case needs a loading for each raft");
    require(situation.term < Term::a1 || requirements.code.loads.contains(situation.term),
            "a situation's term must be one of its code's");
    for (const Loading& loading : situation.loadings) {
      check(loading.loads);
      require(std::isfinite(loading.moment.x + loading.moment.y + loading.horizontal.x + loading.horizontal.y +
                            loading.twist + situation.dead_factor),
              "the moments and the horizontal forces must be finite numbers");
    }
  }
  require(count == 0 || std::ranges::any_of(
                            building.situations,
                            [&](const Situation& one) { return !requirements.code.factors_of(one.term).empty(); }),
          "no situation is one that the code checks: combine the loads by that code");
  for (const Support& support : building.foundation.supports) {
    require(!support.raft.plan.rings().empty() && non_negative(support.depth), "the footing needs a plan");
    require(support.raft.contact || !support.piles.empty(),
            "a raft without contact needs piles: add some, or set contact = true");
    for (const Pile& pile : support.piles) check(pile);
    for (size_t h = 0; h < building.site.holes() && support.foundation_depth; ++h)
      in_hole(building.site, h, [&] { check(building.site.on_hole(h, support.foundation_depth).ground); });
  }
}

/// What the ground does by itself is told once for each hole.
void add_ground(Assessment& found, const Assessment& own) {
  const auto is_told = [&](const Shaking& one) { return one.borehole == own.shakings[0].borehole; };
  if (own.shakings.empty() || std::ranges::none_of(found.shakings, is_told))
    found.shakings.insert(found.shakings.end(), own.shakings.begin(), own.shakings.end());
  if (own.ground_liquefies.empty() || std::ranges::count(found.ground_liquefies.parts(), own.ground_liquefies) > 0)
    return;
  std::vector<Message> parts = found.ground_liquefies.parts();
  if (!parts.empty()) parts.push_back(verbatim(" "));
  parts.push_back(own.ground_liquefies);
  found.ground_liquefies = Message("", std::move(parts));
}

template <class Check>
bool is_worse(const Check& one, const Check& than) {
  return one.verdict != than.verdict ? one.verdict > than.verdict
                                     : one.utilisation().value_or(0) > (1 + 1e-6) * than.utilisation().value_or(0);
}

void combine_rows(std::vector<ScheduleRow>& rows, const std::vector<ScheduleRow>& others) {
  for (size_t i = 0; i < std::min(rows.size(), others.size()); ++i) {
    ScheduleRow& row = rows[i];
    const double at_best = std::max(row.at_best, others[i].at_best),
                 at_worst = std::max(row.at_worst, others[i].at_worst);
    if (is_worse(others[i], row) || (row.verdict == Standing::not_applicable && row.working.empty()))
      row = others[i];
    row.at_best = at_best;
    row.at_worst = at_worst;
  }
}

/// Each part by itself, and then the worst of them.
Assessment of_all_parts(const Building& building, const Requirements& requirements, const BuildingRuns& runs,
                        Detail detail) {
  Assessment found = blank_assessment(building.foundation);
  const std::vector<CorrelatedPart> parts = correlated_parts(building, requirements, found.notes);
  std::vector<Assessment> each(parts.size());
  constexpr double work_per_support = 1e6;
  parallel_try(parts.size(), work_per_support * building.foundation.supports.size(), [&](size_t i) {
    const Code& code = parts[i].code ? *parts[i].code : requirements.code;
    SitePart part = parts[i].part;
    part.singly = detail == Detail::each_alone;
    const Setting setting(building, requirements, runs, std::move(part));
    each[i] = detail == Detail::words ? assess_part(setting, code) : figures_of_part(setting, code);
    if (detail == Detail::words) name_the_hole(each[i], setting.part.hole_name);
  });
  for (const Assessment& own : each) {
    combine_assessments(found, own);
    add_ground(found, own);
  }
  return found;
}

}  // namespace

std::vector<Want> wants_of(const LimitState& state) {
  return state.wants.empty() && state.verdict == Standing::not_checked ? std::vector{want_of(state.needs)}
                                                                       : state.wants;
}

Assessment figures_of(const Building& building, const Requirements& requirements, const BuildingRuns& runs) {
  return of_all_parts(building, requirements, runs, Detail::figures);
}

Assessment figures_alone(const Building& building, const Requirements& requirements, const BuildingRuns& runs) {
  return of_all_parts(building, requirements, runs, Detail::each_alone);
}

Assessment blank_assessment(const Foundation& foundation) {
  Assessment blank;
  for (const std::string_view name : limit_state_names) blank.limit_states.push_back({.name = std::string(name)});
  for (size_t s = 0; s < foundation.supports.size(); ++s) {
    for (const std::string_view name : limit_state_names)
      blank.schedule.push_back({foundation.name_of(s), std::string(name)});
  }
  return blank;
}

void combine_assessments(Assessment& assessment, const Assessment& other) {
  for (size_t i = 0; i < other.limit_states.size(); ++i) {
    LimitState& kept = assessment.limit_states[i];
    const LimitState& state = other.limit_states[i];
    auto cases = kept.cases;
    for (const auto& [name, used] : state.cases) {
      const auto known = std::ranges::find(cases, name, &std::pair<Message, double>::first);
      if (known == cases.end())
        cases.emplace_back(name, used);
      else
        known->second = std::max(known->second, used);
    }
    const std::optional<double> usual = std::max(kept.usual_utilisation, state.usual_utilisation);
    const bool yields = is_worse(state, kept) || (kept.verdict == Standing::not_applicable && kept.working.empty());
    std::vector<Want> wants = wants_of(yields ? state : kept);
    add_wants(wants, wants_of(yields ? kept : state));
    if (yields) kept = state;
    kept.wants = std::move(wants);
    kept.cases = std::move(cases);
    kept.usual_utilisation = usual;
  }
  std::optional<LimitState>& on_sand = assessment.sand_settlement;
  if (const auto& own = other.sand_settlement;
      own && (!on_sand || (own->resistance ? is_worse(*own, *on_sand) : own->demand > on_sand->demand)))
    on_sand = own;
  combine_rows(assessment.schedule, other.schedule);
  if (assessment.on_sand.empty()) assessment.on_sand = other.on_sand;
  combine_rows(assessment.on_sand, other.on_sand);
  for (const auto list : {&Assessment::notes, &Assessment::bad_data}) {
    for (const Message& line : other.*list) {
      if (std::ranges::count(assessment.*list, line) == 0) (assessment.*list).push_back(line);
    }
  }
}

void name_the_hole(Assessment& assessment, const std::string& hole) {
  if (hole.empty()) return;
  const auto name = [&](auto& state) {
    if (state.demand || state.verdict == Standing::fail)
      state.where = listed({state.where, say("on borehole {}", hole)});
    if (!state.needs.empty() && !state.demand) state.needs = say("on borehole {}, {}", hole, state.needs);
  };
  for (LimitState& state : assessment.limit_states) {
    state.wants = wants_of(state);
    for (Want& want : state.wants) want.borehole = hole;
    name(state);
  }
  if (assessment.sand_settlement) name(*assessment.sand_settlement);
  for (Message& bad : assessment.bad_data) bad = say("on borehole {}, {}", hole, bad);
  for (const auto rows : {&Assessment::schedule, &Assessment::on_sand}) {
    for (ScheduleRow& row : assessment.*rows) {
      if (row.verdict != Standing::not_applicable) row.borehole = hole;
      name(row);
    }
  }
}

void add_missing_solutions(const Building& building, const BuildingRuns& runs, Assessment& found) {
  std::vector<LimitState>& states = found.limit_states;
  if (std::any_of(states.begin(), states.begin() + compression_index + 2,
                  [](const LimitState& state) { return state.verdict == Standing::fail; }))
    return;
  const auto mark = [&](size_t index, const LimitState& state) {
    if (state.verdict <= states[index].verdict) return;
    const Message basis = states[index].basis;
    states[index] = state;
    states[index].name = limit_state_names[index];
    states[index].basis = basis;
    for (size_t row = index; row < found.schedule.size(); row += states.size())
      found.schedule[row] = row_of(found.schedule[row].support, states[index]);
  };
  const size_t index = building.foundation.piles().empty() ? bearing_index : compression_index;
  for (const BuildingRun& run : runs) {
    if (run.clay != ClayGuess::none) continue;
    if (!run.failure.empty() && !building.foundation.supports.empty() && run.water != Water::as_written)
      mark(run.water == Water::highest ? uplift_index : index,
           {.verdict = Standing::not_checked, .needs = run.failure});
    for (size_t c = 0; c < run.situations.size(); ++c) {
      if (!run.situations[c].failure.empty())
        mark(index, {.verdict = Standing::fail,
                     .load_case = building.situations[c].name,
                     .working = {run.situations[c].failure}});
    }
  }
}

Assessment check_limit_states(const Building& building, const Requirements& requirements,
                              const BuildingRuns& runs) {
  check_building(building, requirements);
  Assessment found = of_all_parts(building, requirements, runs, Detail::words);
  add_missing_solutions(building, runs, found);
  if (found.limit_states[liquefaction_index].verdict != Standing::pass) found.ground_liquefies = {};
  if (!found.ground_liquefies.empty() && found.limit_states.back().verdict == Standing::pass &&
      std::ranges::count(found.limit_states, Standing::fail, &LimitState::verdict) == 0)
    found.ground_liquefies += verbatim(" ") + say("The piles carry the building through it.");
  found.open_points = far_from_the_holes(building);
  return found;
}

Assessment assess_building(const Building& building, const Requirements& requirements,
                           const BuildingOptions& options) {
  if (building.situations.empty() || !building.situations[0].stage)
    return check_limit_states(building, requirements, solve_for_limit_states(building, requirements, options));
  return assess_stages(building, solve_building(building, options), finished_building(building, requirements.code),
                       requirements, options);
}

}  // namespace kiso
