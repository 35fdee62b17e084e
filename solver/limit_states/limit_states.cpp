// Each limit state is checked with all that is unknown at its best and at its worst. It fails only if it fails in
// both, and passes only if it passes in both. Otherwise the doubts that make the difference say what it needs.

#include <algorithm>

#include "ground/profile.hpp"
#include "limit_states/assessment.hpp"
#include "limit_states/checks.hpp"

namespace kiso {
namespace {

struct StateKind {
  Tally (*check)(const Scenario&);
  Doubts doubts;             ///< Those that can change it.
  bool shows_worst = false;  ///< Its figures are those of the worst, unless it fails at best.
};

constexpr Doubts of_strength{Doubt::water,      Doubt::drained_strength, Doubt::undrained_strength,
                             Doubt::weak_tests, Doubt::rock_strength,    Doubt::below_log,
                             Doubt::pit};
constexpr Doubts of_piles{Doubt::water,    Doubt::weak_tests,    Doubt::undrained_strength, Doubt::below_log,
                          Doubt::open_end, Doubt::untested_clay, Doubt::ground_settles};
constexpr Doubts of_sections{Doubt::pile_strength, Doubt::pile_tension_strength, Doubt::moment_capacity};
constexpr Doubts of_all = of_strength | of_piles | of_sections | doubts_of_liquefaction;

/// In the order of limit_state_names.
constexpr std::array<StateKind, limit_state_names.size()> state_kinds{{
    {.check = check_bearing, .doubts = of_all},
    {.check = check_sliding, .doubts = of_all | Doubts{Doubt::critical_angle}},
    {.check = check_uplift,
     .doubts = of_piles | of_sections | doubts_of_liquefaction | Doubts{Doubt::pit},
     .shows_worst = true},
    {.check = check_pile_compression, .doubts = of_all},
    {.check = check_pile_tension, .doubts = of_piles | doubts_of_liquefaction},
    {.check = check_consolidation, .doubts = {Doubt::untested_clay}, .shows_worst = true},
    {.check = check_liquefaction,
     .doubts = doubts_of_liquefaction | Doubts{Doubt::open_end, Doubt::weak_tests, Doubt::ground_settles},
     .shows_worst = true},
    {.check = check_downdrag, .doubts = of_piles, .shows_worst = true},
    {.check = check_pile_section, .doubts = of_all, .shows_worst = true},
}};

/// The scenarios of one building under one code. Findings refer to them, so they are kept.
class Scenarios {
 public:
  Scenarios(const Setting& setting, const Code& code) : setting_(setting), code_(code) {}

  const Scenario& with(Doubts at_worst) {
    return known_.try_emplace(at_worst, setting_, code_, at_worst).first->second;
  }
  const Setting& setting() const { return setting_; }

 private:
  const Setting& setting_;
  const Code& code_;
  std::map<Doubts, Scenario> known_;
};

/// Whether load moves from one place to another as clay compresses: between a cap and its piles, or through beams.
bool sheds_load(const Setting& setting) {
  return !setting.piles().empty() || !setting.building.foundation.beams.empty();
}

/// One limit state under one code.
class Inquiry {
 public:
  Inquiry(Scenarios& scenarios, const StateKind& kind)
      : scenarios_(scenarios), kind_(kind), doubts_(kind.doubts & scenarios.setting().doubts()), best_(tally({})) {
    // Soft clay takes time to compress, and until it has, the piles may carry more.
    const Doubts before = !sheds_load(scenarios.setting()) ? doubts_ : doubts_.without(Doubt::untested_clay);
    for (size_t row = 0; row < rows(); ++row)
      worst_.push_back(tally(before).rows()[row].is_graver_than(tally(doubts_).rows()[row]) ? before : doubts_);
  }

  size_t rows() const { return best_.rows().size(); }

  Standing verdict(size_t row) const {
    const Standing best = best_.rows()[row].verdict, worst = worst_in(row).rows()[row].verdict;
    const bool agree = best == worst || std::max(best, worst) <= Standing::pass ||
                       (best == Standing::fail && worst == Standing::not_checked);
    return agree ? std::max(best, worst) : Standing::not_checked;
  }

  /// The tally whose figures stand for a row.
  const Tally& shown(size_t row) const {
    const Finding &best = best_.rows()[row], &worst = worst_in(row).rows()[row];
    if (best.verdict == Standing::fail) return best_;
    // A resistance of nothing only stands for one that is not known.
    const bool has_figures = worst.demand && (worst.resistance > 0.0 || best.verdict == Standing::not_applicable);
    return worst.verdict > Standing::not_applicable &&
                   (best.verdict == Standing::not_applicable || (kind_.shows_worst && has_figures))
               ? worst_in(row)
               : best_;
  }

  size_t governing() const {
    const std::vector<size_t>& checked = scenarios_.setting().checked();
    size_t gravest = checked.empty() ? 0 : checked[0];
    const auto used = [&](size_t row) {
      return (verdict(row) == Standing::not_checked ? worst_in(row) : shown(row)).rows()[row].used();
    };
    for (const size_t row : checked) {
      if (verdict(row) != verdict(gravest) ? verdict(row) > verdict(gravest)
                                           : used(row) > (1 + 1e-6) * used(gravest))
        gravest = row;
    }
    return gravest;
  }

  /// Its figures, with the utilisation at best and at worst.
  ScheduleRow figures(size_t row) const {
    const Finding &own = shown(row).rows()[row], &best = best_.rows()[row];
    // What is open beyond its resistance is not known to fail, and no size keeps a reserve in the ground by itself.
    const bool counts = verdict(row) == Standing::fail || (best.used() <= 1 && !best.of_the_ground);
    return {.verdict = verdict(row),
            .demand = own.demand,
            .resistance = own.resistance,
            .unit = std::string(own.unit),
            .at_best = counts ? best.used() : 0,
            .at_worst = std::max(best.used(), worst_in(row).rows()[row].used())};
  }

  /// With all its words.
  LimitState state(size_t row) {
    const Finding& finding = shown(row).rows()[row];
    LimitState state{.verdict = verdict(row),
                     .demand = finding.demand,
                     .resistance = finding.resistance,
                     .unit = std::string(finding.unit)};
    if (finding.explain) finding.explain(state);
    if (state.verdict == Standing::not_applicable) return state;
    if (finding.demand || state.verdict == Standing::fail) {
      state.load_case = finding.load_case.name();
      if (row < scenarios_.setting().supports().size())
        state.where = listed({state.where, scenarios_.setting().at_support(row)});
    }
    if (state.verdict == Standing::not_checked) say_what_it_needs(row, state);
    const Finding& worst = worst_in(row).rows()[row];
    if (state.verdict == Standing::pass && worst.demand && worst.resistance &&
        worst.used() > 1.001 * finding.used())
      state.working.push_back(
          say("With all that is unknown at its worst: {}", against(*worst.demand, *worst.resistance, worst.unit)));
    if (const Finding& best = best_.rows()[row];
        state.verdict == Standing::not_checked && best.demand && best.resistance && best.used() < finding.used())
      state.working.push_back(
          say("With all that is unknown at its best: {}", against(*best.demand, *best.resistance, best.unit)));
    return state;
  }

  void say_what_it_needs(size_t row, LimitState& state) {
    const Finding &best = best_.rows()[row], &worst = worst_in(row).rows()[row];
    if (best.verdict == Standing::not_checked && (worst.verdict != Standing::fail || !best.demand))
      state.wants = {want_of(best.needs)};
    if (best.verdict != Standing::not_checked || worst.verdict == Standing::fail) {
      const Ground& ground = scenarios_.setting().site.ground;
      for (const auto& [doubt, layer] : culprits(row)) {
        // A pile may punch into one layer, and lose its friction in another.
        const bool is_meant = layer && (doubt != Doubt::untested_clay || ground.layers[*layer].soil == Soil::clay);
        state.wants.push_back(
            {id_of(doubt), what_settles(doubt, is_meant ? describe_layer(ground, *layer) : Message())});
      }
      // What is missing only at the worst is wanted too, unless it merely judges a guess.
      if (worst.verdict == Standing::not_checked && !worst.demand) state.wants.push_back(want_of(worst.needs));
    }
    for (const Want& want : state.wants) state.needs = listed({state.needs, want.words}, say(", and "));
    if (&shown(row) != &worst_in(row) && worst.verdict == Standing::fail && worst.demand && worst.resistance > 0.0)
      state.needs = say("{}, since at worst it is {}", state.needs,
                        against(worst.demand.value_or(0), worst.resistance.value_or(0), worst.unit));
  }

  std::vector<Message> bad_data() const {
    std::vector<Message> found;
    for (const Finding& finding : best_.rows()) {
      if (finding.of_bad_data && std::ranges::count(found, finding.needs) == 0) found.push_back(finding.needs);
    }
    return found;
  }

 private:
  const Tally& worst_in(size_t row) const { return tallies_.at(worst_[row]); }

  const Tally& tally(Doubts at_worst) {
    if (const auto known = tallies_.find(at_worst); known != tallies_.end()) return known->second;
    Tally found = kind_.check(scenarios_.with(at_worst));
    const Setting& setting = scenarios_.setting();
    const bool has_two_times = kind_.check != check_consolidation && sheds_load(setting) &&
                               std::ranges::count(setting.runs, ClayGuess::undrained, &BuildingRun::clay) > 0;
    if (has_two_times && !at_worst.has(Doubt::untested_clay))
      found.absorb(kind_.check(scenarios_.with(at_worst | Doubts{Doubt::before_compression})));
    return tallies_.emplace(at_worst, std::move(found)).first->second;
  }

  /// As few doubts as still change the verdict, each with the layer that it is of.
  std::vector<std::pair<Doubt, std::optional<size_t>>> culprits(size_t row) {
    const auto differs = [&](Doubts at_worst) {
      const Standing best = best_.rows()[row].verdict, own = tally(at_worst).rows()[row].verdict;
      return std::max(own, Standing::pass) != std::max(best, Standing::pass);
    };
    std::vector<std::pair<Doubt, std::optional<size_t>>> found;
    for (const Doubt doubt : doubts_.each()) {
      if (differs({doubt})) found.emplace_back(doubt, tally({doubt}).rows()[row].layer);
    }
    if (!found.empty()) return found;
    Doubts needed = worst_[row];
    for (const Doubt doubt : doubts_.each()) {
      if (differs(needed.without(doubt))) needed = needed.without(doubt);
    }
    for (const Doubt doubt : needed.each()) found.emplace_back(doubt, tally(needed).rows()[row].layer);
    return found;
  }

  Scenarios& scenarios_;
  const StateKind& kind_;
  Doubts doubts_;
  std::map<Doubts, Tally> tallies_;
  const Tally& best_;
  std::vector<Doubts> worst_;  ///< For each row.
};

Message basis_of(const Code& code, std::string_view name) {
  const std::array<Message, 4> words{say("confirmed by a worked example"), say("seen, with no worked example"),
                                     say("recalled"), say("kiso's choice")};
  const auto sources = code.record->bases.find(std::string(name));
  std::vector<Message> parts;
  for (const auto& [provenance, where] :
       sources == code.record->bases.end() ? std::vector<RuleSource>() : sources->second)
    parts.push_back(say("{} ({})", where, words.at(static_cast<size_t>(provenance))));
  return sentence(listed(parts, say("; ")));
}

/// Without a code, a support that lacks the usual margin is marked, and one that may lack it is open.
void add_usual_margin(Inquiry& usual, size_t row, LimitState& state) {
  if (usual.verdict(row) <= Standing::pass || state.verdict > Standing::pass) return;
  const LimitState thin = usual.state(row);
  if (thin.verdict == Standing::not_checked) {
    state.verdict = Standing::not_checked;
    state.needs = thin.needs;
    state.wants = thin.wants;
  } else {
    state.usual_utilisation = thin.utilisation().value_or(1);
  }
  if (thin.demand) state.working.push_back(say("With the usual factor of safety: {}", thin.figures()));
}

/// One limit state on every support of a part, with its words or without.
class StateOnSupports {
 public:
  /// `usual` are the scenarios under the usual factors of safety, which stand in for a code.
  StateOnSupports(Scenarios& scenarios, Scenarios* usual, size_t index)
      : setting_(scenarios.setting()), name_(limit_state_names[index]), own_(scenarios, state_kinds[index]) {
    if (usual != nullptr && state_kinds[index].check != check_consolidation)
      usual_.emplace(*usual, state_kinds[index]);
  }

  ScheduleRow figures(size_t s) const {
    ScheduleRow row = own_.figures(s);
    row.name = name_;
    if (!usual_) return row;
    row.at_worst = std::max(row.at_worst, usual_->figures(s).at_worst);
    if (usual_->verdict(s) == Standing::not_checked) row.verdict = std::max(row.verdict, Standing::not_checked);
    return row;
  }

  /// Gives each support its row, and returns the governing one.
  LimitState explain(const std::function<ScheduleRow&(size_t support)>& place, std::vector<Message>& bad_data) {
    const size_t gravest = own_.governing();
    LimitState governing = own_.state(gravest);
    governing.name = name_;
    if (governing.verdict != Standing::not_applicable) governing.cases = own_.shown(gravest).cases();
    if (usual_) add_usual_margin(*usual_, usual_->governing(), governing);
    for (const size_t s : setting_.checked()) {
      LimitState state = own_.state(s);
      state.name = name_;
      if (usual_) add_usual_margin(*usual_, s, state);
      add_wants(governing.wants, state.wants);
      ScheduleRow& row = place(s);
      const ScheduleRow numbers = figures(s);
      row = row_of(row.support, state);
      row.at_best = numbers.at_best;
      row.at_worst = numbers.at_worst;
    }
    for (const Message& bad : own_.bad_data()) {
      if (std::ranges::count(bad_data, bad) == 0) bad_data.push_back(bad);
    }
    return governing;
  }

 private:
  const Setting& setting_;
  std::string name_;
  Inquiry own_;
  std::optional<Inquiry> usual_;
};

const Code& usual_code() {
  static const Code code = make_code(code_record("usual"));
  return code;
}

/// Japan's two levels of earthquake, in m/s² at the surface.
constexpr std::array japanese_levels{2.0, 3.5};

void add_shakings(const Setting& setting, Assessment& found) {
  const Doubts shown = setting.doubts() & Doubts{Doubt::earthquake};
  const std::optional<Earthquake> own = setting.earthquake(shown);
  if (!own || !has_water(setting.site.ground)) return;
  const bool is_the_sites = !shown.has(Doubt::earthquake);
  std::vector<Earthquake> earthquakes{*own};
  for (const double level : japanese_levels) {
    if (level != own->acceleration || own->magnitude != Earthquake{}.magnitude)
      earthquakes.push_back({.acceleration = level, .method = own->method});
  }
  guarded([&] {
    for (const Earthquake& earthquake : earthquakes) {
      Liquefaction under = solve_liquefaction(setting.site_to_shake({}), setting.wanted.code.rules, earthquake);
      if (!under.levels.empty())
        found.shakings.push_back(
            {earthquake, is_the_sites && found.shakings.empty(), std::move(under), setting.part.hole_name});
    }
    return Finding();
  });
}

void say_that_ground_liquefies(Scenarios& scenarios, Assessment& found) {
  const Setting& setting = scenarios.setting();
  const std::vector<LiquefactionLevel>& surely = scenarios.with({}).liquefied();
  const std::vector<LiquefactionLevel>& maybe =
      scenarios.with(setting.doubts() & doubts_of_liquefaction).liquefied();
  const std::vector<LiquefactionLevel>& levels = surely.empty() ? maybe : surely;
  if (levels.empty() || found.limit_states[liquefaction_index].verdict != Standing::pass) return;
  const std::string top = rounded(levels.front().top, 3), bottom = rounded(levels.back().bottom, 3);
  found.ground_liquefies = surely.empty()
                               ? say("The ground may liquefy between depths of {} and {} m.", top, bottom)
                               : say("The ground liquefies between depths of {} and {} m.", top, bottom);
  if (!maybe.empty() && (maybe.front().top < levels.front().top || maybe.back().bottom > levels.back().bottom))
    found.ground_liquefies =
        found.ground_liquefies + verbatim(" ") +
        say("At worst that is from {} to {} m.", rounded(maybe.front().top, 3), rounded(maybe.back().bottom, 3));
  if (!setting.part.hole_name.empty())
    found.ground_liquefies = say("Borehole {}: {}", setting.part.hole_name, found.ground_liquefies);
}

/// The Architectural Institute of Japan lowers Nγ under a wide footing, which the notification does not.
void note_size_effect(const Setting& setting, Assessment& found) {
  constexpr double institute_exponent = 1.0 / 3;
  Code code = setting.wanted.code;
  if (code.rules.formula != BearingFormula::japan || found.limit_states[bearing_index].verdict != Standing::pass)
    return;
  double widest = 1;
  for (const Support& support : setting.supports()) widest = std::max(widest, std::sqrt(support.raft.plan.area()));
  if (found.limit_states[bearing_index].utilisation().value_or(0) *
          std::pow(widest + log_depth(setting.site.ground), institute_exponent) <=
      1)
    return;
  for (auto& [term, sets] : code.factors) {
    for (Factors& factors : sets)
      factors.strength.size_exponent = std::max(factors.strength.size_exponent, institute_exponent);
  }
  double most = 0;
  const Scenario scenario(setting, code, {});
  const Tally tally = check_bearing(scenario);
  for (const Finding& finding : tally.rows()) most = std::max(most, finding.used());
  if (most > 1)
    found.notes.push_back(say(
        "With the Architectural Institute of Japan's size effect on Nγ, bearing would use {} % of what is allowed. "
        "The notification has none: set code.others.size_exponent = 0.333 to apply it.",
        rounded(100 * most, 3)));
}

}  // namespace

Assessment figures_of_part(const Setting& setting, const Code& code) {
  Scenarios scenarios(setting, code), usual(setting, usual_code());
  Assessment found{.schedule = std::vector<ScheduleRow>(setting.supports().size() * state_kinds.size())};
  for (size_t i = 0; i < state_kinds.size(); ++i) {
    const StateOnSupports state(scenarios, code.is_named() ? nullptr : &usual, i);
    for (const size_t s : setting.checked()) found.schedule[s * state_kinds.size() + i] = state.figures(s);
  }
  check_sand_settlement(scenarios.with({}), found);
  return found;
}

Assessment assess_part(const Setting& setting, const Code& code) {
  Scenarios scenarios(setting, code), usual(setting, usual_code());
  const size_t count = setting.supports().size();
  Assessment found = blank_assessment(setting.building.foundation);
  for (size_t i = 0; i < state_kinds.size(); ++i) {
    LimitState& state = found.limit_states[i];
    const auto place = [&](size_t s) -> ScheduleRow& { return found.schedule[s * state_kinds.size() + i]; };
    if (count == 0 && i != liquefaction_index)
      does_not_apply(Fact::no_foundation).explain(state);
    else
      state = StateOnSupports(scenarios, code.is_named() ? nullptr : &usual, i).explain(place, found.bad_data);
    state.basis = basis_of(code, state.name);
  }
  add_shakings(setting, found);
  if (count > 0) say_that_ground_liquefies(scenarios, found);
  note_size_effect(setting, found);
  check_sand_settlement(scenarios.with({}), found);
  return found;
}

}  // namespace kiso
