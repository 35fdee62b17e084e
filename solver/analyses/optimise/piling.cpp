// Piles at given places, under every limit state. The search knows the limits and the piles' resistances. Each of
// its answers is judged as a check would judge it, and what it misses tightens the search. See
// docs/methods/optimiser.md.

#include <algorithm>

#include "analyses/optimise/confirmation.hpp"
#include "analyses/optimise/outcome.hpp"
#include "limit_states/allowances.hpp"
#include "limit_states/assessment.hpp"
#include "numerics/require.hpp"

namespace kiso {
namespace {

constexpr int most_rounds = 12;
/// A limit is tightened by this share more than a miss asks, so that the same design cannot come back, and by so
/// many times more in each round, since what is missed may hardly follow the limit.
constexpr double beyond_the_miss = 0.002, growing_impatience = 4;
/// But by at most this factor, since a gross miss says little of how far off the design is.
constexpr double sharpest_tightening = 1.5;
/// Once a tightened design holds with this much to spare, the limits are eased half way back, so many times.
constexpr double telling_reserve = 0.03;
constexpr int most_easings = 3;
/// In a small range so many cheaper designs are analysed, and so many of those judged.
constexpr size_t most_screened = 256, most_judged = 32;
/// A point that is open by more than this factor lacks data that no pile makes up for.
constexpr double beyond_closing = 100;

/// The limits in each situation. With a code, the resistances hold with the water and without it.
BuildingProblem searched(const PilingProblem& problem, Care care) {
  const Building& building = problem.building;
  const Requirements& wanted = problem.requirements;
  BuildingProblem whole{
      building,
      wanted.code.is_named() ? allowances(building, wanted, care) : std::vector<Limits>(building.situations.size()),
      problem.choices};
  for (size_t c = 0; c < whole.limits.size(); ++c) {
    const ServiceLimits own = service_limits(building, wanted, c);
    Limits& limits = whole.limits[c];
    std::tie(limits.settlement, limits.distortion, limits.pressure, limits.pile_force) =
        std::tie(own.settlement, own.distortion, own.pressure, own.pile_force);
  }
  for (const Water water : {Water::none, Water::highest}) {
    const auto is_new = [&](const Support& one) {
      const double pressure = water_on(building.site, one, water);
      return pressure != water_on(building.site, one) && (water == Water::none || pressure > 0);
    };
    if (!wanted.code.is_named() || std::ranges::none_of(building.foundation.supports, is_new)) continue;
    const Building other = net_of_water(building, water);
    const std::vector<Limits> in_other = allowances(other, wanted, care);
    for (size_t c = 0; c < in_other.size(); ++c) {
      if (!in_other[c].pile_resistance) continue;
      Situation& situation = whole.building.situations.emplace_back(other.situations[c]);
      situation.name = water == Water::highest ? say("{}, less the water", situation.name)
                                               : say("{}, without the water", situation.name);
      situation.in_service = false;
      whole.limits.push_back(in_other[c]);
    }
  }
  return whole;
}

bool is_resistance(const LimitUse& use) {
  return std::ranges::any_of(std::array{Limited::pile_resistance, Limited::bearing, Limited::piles_alone},
                             [&](Limited what) { return use.limit == name_of(what); });
}

/// The most careful under which the strongest piles carry what statics gives them.
Care most_care(const PilingProblem& problem) {
  for (const Care care : {Care::all_doubts, Care::ground_doubts, Care::known_ground}) {
    if (!problem.requirements.code.is_named()) break;
    const BuildingProblem whole = searched(problem, care);
    const Space space(whole, false);
    const Building built = space.building_at(space.strongest());
    bool carries = true;
    for (size_t n = 0; n < whole.limits.size() * built.foundation.supports.size(); ++n) {
      const size_t c = n % whole.limits.size(), s = n / whole.limits.size();
      const Support& support = built.foundation.supports[s];
      Limits limits = whole.limits[c];
      if (!limits.pile_resistance) continue;
      const Resultant load = resultant_on(support.raft.plan, built.situations[c].loadings[s]);
      if (!support.raft.contact) limits.resistance_alone = limits.pile_resistance;
      const auto resists = [&](const Pile& pile) { return limits.pile_resistance(pile, false) > 0; };
      carries =
          carries && std::ranges::all_of(support.piles, resists) &&
          load.force <= (1 - problem.margin) * whole_resistance(limits, s, support.piles) &&
          (!limits.resistance_alone || largest_size(shares_alone(limits, support, load)) <= 1 - problem.margin);
    }
    if (carries) return care;
  }
  return Care::none;
}

struct JudgedPiles {
  Analysed design;
  Judged judged;
  double cost = 0;
};

class PileChooser {
 public:
  PileChooser(const PilingProblem& problem, Care care, const DesignOptions& options,
              const BuildingOptions& reported)
      : problem_(problem),
        options_(options),
        reported_(reported),
        whole_(searched(problem, care)),
        space_(whole_, options.symmetric),
        search_(space_, options),
        asked_(search_.limits(), 1 - problem.margin) {}

  Piling run() {
    Vector missed, factors = asked_;
    for (int round = 0; round < most_rounds; ++round) {
      const Analysed found = searched_best(factors);
      const Usage usage = judge_piles(found);
      if (interrupted() || utilisation(found, factors) > 1) break;
      if (excess_of(usage) <= 1) {
        if (!missed.empty()) ease(missed, factors, usage);
        break;
      }
      missed = factors;
      tighten(factors, found, usage, 1 + beyond_the_miss * std::pow(growing_impatience, round));
    }
    if (!missed.empty() && excess_of(best_->judged.usage) > 1) strongest();
    if (!missed.empty()) exhaust();
    return result();
  }

 private:
  bool interrupted() const { return options_.interrupted && options_.interrupted(); }
  bool has_code() const { return problem_.requirements.code.is_named(); }

  auto rank(const JudgedPiles& one) const {
    const double used = std::max({one.judged.usage.utilisation(), utilisation(one.design, asked_), 1.0});
    return std::tuple{used, has_code() ? one.judged.usage.unmet() : 0, one.cost};
  }

  Analysed searched_best(const Vector& factors) {
    search_.tried().empty() ? search_.run(factors) : search_.run_again(factors);
    return search_.best(factors);
  }

  Building building_at(const Choice& choice) const {
    Building built = space_.building_at(choice);
    built.situations.resize(problem_.building.situations.size());
    return built;
  }

  const Usage& judge_piles(const Analysed& design) {
    if (const auto known = usages_.find(design.choice); known != usages_.end()) return known->second;
    report_progress(options_, say("confirming the design with a cost of {}", rounded(space_.cost(design.choice))));
    const Building built = building_at(design.choice);
    const Standard standard{problem_.requirements, problem_.margin};
    JudgedPiles own{design,
                    design.uses.empty() ? Judged{.failure = say("the foundation overturns or plunges")}
                                        : judge(built, standard, reported_),
                    space_.cost(design.choice)};
    if (options_.confirm_by_fem && !interrupted())
      cross_check(own.judged, built, standard, reported_, CrossChecks::by_fem);
    const Usage& usage = usages_[design.choice] = own.judged.usage;
    if (!best_ || rank(own) < rank(*best_)) best_ = std::move(own);
    return usage;
  }

  /// The search starts from it.
  const Usage& strongest() {
    return judge_piles(*std::ranges::find(search_.tried(), space_.strongest(), &Analysed::choice));
  }

  /// What a design must meet, and under a code each open point that the strongest piles close.
  Measures pursued(const Usage& usage) {
    Measures most = usage.worst();
    for (size_t m = measure::required; m < measure::count; ++m) {
      const bool may_close =
          has_code() && !measure::is_flag(m) && most[m] > 1 && most[m] < beyond_closing && usage.utilisation() <= 1;
      if (!may_close || strongest().supports.empty() || strongest().worst()[m] > 1) most[m] = 0;
    }
    return most;
  }

  double excess_of(const Usage& usage) {
    return usage.supports.empty() ? far_beyond : std::ranges::max(pursued(usage));
  }

  /// A limit that is missed tightens itself, and the clay tightens the settlement. Any other limit state tightens
  /// the resistances, or without a code all the limits, to one share: one that is far from binding is not at
  /// fault.
  void tighten(Vector& factors, const Analysed& found, const Usage& usage, double further) {
    Measures most = pursued(usage);
    std::map<std::string_view, double> misses;
    for (const Service limit : {Service::settlement, Service::distortion, Service::pressure, Service::pile_force})
      misses[name_of(static_cast<Limited>(limit))] = std::exchange(most[measure::of(limit)], 0);
    const bool limits_settlement = problem_.requirements.limits.settlement.has_value();
    const bool is_explained = std::ranges::any_of(misses, [](const auto& one) { return one.second > 1; });
    if (is_explained) most[measure::at_best(consolidation_index)] = 0;
    for (size_t m = 0; m < measure::count && limits_settlement; ++m) {
      const size_t state = m < measure::required ? m : (m - measure::lacks_data(0)) % state_count;
      if (state == consolidation_index || state + 1 == state_count)
        misses["settlement"] = std::max(misses["settlement"], std::exchange(most[m], 0));
    }
    const double of_states = usage.supports.empty() ? far_beyond : std::ranges::max(most);
    const auto stands_for_states = [&](const LimitUse& use) { return is_resistance(use) || !has_code(); };
    std::map<std::string, double> reached;
    double by_any = 0;
    for (const LimitUse& use : found.uses) {
      reached[use.limit] = std::max(reached[use.limit], use.value / use.allowed);
      if (stands_for_states(use)) by_any = std::max(by_any, use.value / use.allowed);
    }
    for (size_t i = 0; i < factors.size(); ++i) {
      const LimitUse& use = found.uses[i];
      const auto tighten_from = [&](double from, double miss) {
        if (miss > 1 && from > 0)
          factors[i] = std::min(factors[i], from / std::min(further * miss, sharpest_tightening));
      };
      tighten_from(reached[use.limit], misses[use.limit]);
      if (stands_for_states(use)) tighten_from(by_any, of_states);
    }
  }

  void ease(Vector missed, Vector held, const Usage& usage) {
    double used = excess_of(usage);
    for (int round = 0; round < most_easings && used < 1 - telling_reserve && !interrupted(); ++round) {
      Vector between = held;
      for (size_t i = 0; i < held.size(); ++i) between[i] = std::sqrt(held[i] * missed[i]);
      const double own = excess_of(judge_piles(searched_best(between)));
      (own <= 1 ? held : missed) = between;
      if (own <= 1) used = own;
    }
  }

  /// A tightened search may pass over a design that holds.
  void exhaust() {
    size_t screened = 0, judged = 0;
    for (const Choice& choice : all_designs(space_)) {
      const bool holds = std::get<0>(rank(*best_)) <= 1;
      if ((holds && space_.cost(choice) >= best_->cost) || screened == most_screened || judged == most_judged ||
          interrupted())
        return;
      ++screened;
      const Analysed design = analyse(space_, choice, options_.analysis, true);
      if (design.uses.size() != asked_.size() || utilisation(design, asked_) > 1) continue;
      ++judged;
      judge_piles(design);
    }
  }

  /// The limits take the values that are reported, which have the clay's compression and the piles' heads.
  void use_reported_values(Piling& piling, const Building& built) const {
    const std::vector<Pile> piles = built.foundation.piles();
    for (LimitUse& use : piling.uses) {
      const auto* what = std::ranges::find(all_limited, use.limit, name_of);
      if (!is_resistance(use) && !piling.runs[0].situations[use.load_case].foundation.supports.empty())
        use.value = value_of(piling.runs[0].situations[use.load_case].foundation.whole, piles, *what);
    }
  }

  Piling result() {
    Piling piling;
    piling.interrupted = interrupted();
    add_choice(piling, space_, best_->design);
    for (const Situation& situation : whole_.building.situations) piling.load_cases.push_back(situation.name);
    const Building built = building_at(best_->design.choice);
    const double used = std::get<0>(rank(*best_));
    piling.runs = std::move(best_->judged.runs);
    if (piling.runs.empty()) {
      piling.shortfall = sentence(say("It has no solution: {}", best_->judged.failure));
      return piling;
    }
    use_reported_values(piling, built);
    if (options_.confirm_by_fem) piling.fem_settlement = best_->judged.fem_settlement;
    piling.utilisation = best_->judged.usage.utilisation() * (1 - problem_.margin);
    if (used > 1)
      piling.shortfall = shortfall_of(built, problem_.requirements, piling.runs, problem_.margin, used);
    else
      add_search(piling, search_, space_, options_);
    return piling;
  }

  const PilingProblem& problem_;
  const DesignOptions& options_;
  const BuildingOptions& reported_;
  const BuildingProblem whole_;
  const Space space_;
  Search search_;
  const Vector asked_;  ///< The factors on the limits, with the margin alone.
  std::map<Choice, Usage> usages_;
  std::optional<JudgedPiles> best_;
};

}  // namespace

Piling choose_piles(const PilingProblem& problem, const DesignOptions& options, const BuildingOptions& reported) {
  require(options.analysis.method != Method::fem, "optimise by another method, and confirm by finite elements");
  require(problem.margin >= 0 && problem.margin < 1, "the margin must be from 0 to below 1");
  if (options.procedure == Procedure::published) {
    require(problem.margin == 0, "the published procedure keeps no margin: use the default");
    Piling piling{optimise_building(searched(problem, Care::none), options)};
    for (const Situation& situation : problem.building.situations) piling.load_cases.push_back(situation.name);
    Building built = problem.building;
    built.foundation = piling.foundation;
    piling.runs = solve_for_limit_states(built, problem.requirements, reported);
    return piling;
  }
  const Care care = most_care(problem);
  Piling piling = PileChooser(problem, care, options, reported).run();
  if (piling.shortfall.empty() || piling.interrupted || care >= Care::known_ground) return piling;
  Piling plainer = PileChooser(problem, Care::known_ground, options, reported).run();
  return plainer.shortfall.empty() || plainer.utilisation < piling.utilisation ? plainer : piling;
}

}  // namespace kiso
