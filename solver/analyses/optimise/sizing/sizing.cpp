// The search of docs/methods/sizing.md: propose the cheapest design that the outlooks allow, analyse it, and learn.

#include <algorithm>
#include <numeric>
#include <set>

#include "analyses/optimise/confirmation.hpp"
#include "analyses/optimise/sizing/proposal.hpp"
#include "interaction/checks.hpp"
#include "numerics/require.hpp"
#include "pile/resistance.hpp"

namespace kiso {
namespace {

/// The aims of a proposal: while no design meets the limits, and to see if the outlooks are too gloomy once one
/// does.
constexpr std::array cautious_aims{0.98, 0.95, 0.9, 0.8, 0.65, 0.5, 0.3};
constexpr std::array hopeful_aims{1.02, 1.06};
/// The same, for an open point that no type is expected to close.
constexpr std::array closing_aims{1.2, 1.6};
/// The search ends after so many designs in a row that are no better, or that miss by nearly as much.
constexpr size_t most_idle_steps = 5;
constexpr double telling_gain = 0.01;
/// After so many designs that miss, each further one is aimed this much lower.
constexpr size_t patient_steps = 4;
constexpr double growing_caution = 0.98;
constexpr size_t most_steps = 40, most_confirmations = 12;
/// Analyses that only look for a better design: so many for one pad, and fewer as the square of the supports. One
/// with piles counts as several, and so does a confirmation.
constexpr double spare_analyses = 4'000, work_with_piles = 3, work_of_a_confirmation = 8;
/// A building with at most so many designs has those listed that are cheaper than the best. One that is expected
/// to miss by more than this factor is tried only if all can be.
constexpr double most_listed_layouts = 200'000, worth_trying = 1.2;
/// Of those, the likeliest so many stay on the list, which is more than can be analysed.
constexpr size_t most_kept_layouts = 5'000;
/// A cheaper design that misses by less than this, as the confirmation is expected to find, is confirmed too.
constexpr double worth_confirming = 1.03;

struct Tried {
  Layout layout;
  double cost = 0;
  Usage quick;
  std::optional<Usage> confirmed;
  Usage usage;  ///< That, or what it is expected to be.
  Message failure;

  auto rank() const { return std::tuple{std::max(usage.utilisation(), 1.0), usage.unmet(), cost}; }
  bool holds() const { return usage.utilisation() <= 1; }
};

class Sizer {
 public:
  /// The problem's types are in the order of their costs. `build` makes its buildings.
  Sizer(const SizingProblem& problem, const SizingOptions& options)
      : problem_(problem),
        options_(options),
        room_(problem),
        outlooks_(problem, options.progress),
        quick_(options.analysis),
        reported_(options.analysis) {
    quick_.faces = quick_.analysis.fem.keep_field = false;
    if (quick_.analysis.method == Method::fem) quick_.analysis.method = Method::layered;
  }

  Sizing run() {
    for (size_t round = 0; round < most_confirmations; ++round) {
      search();
      Tried* next = next_to_confirm(round);
      if (next == nullptr) break;
      confirm_design(*next);
    }
    return result();
  }

 private:
  Standard standard() const { return {problem_.requirements, problem_.margin}; }
  bool interrupted() const { return options_.interrupted && options_.interrupted(); }
  bool is_new(const Layout& layout) const { return std::ranges::count(tried_, layout, &Tried::layout) == 0; }
  const Tried& best() const { return *std::ranges::min_element(tried_, {}, &Tried::rank); }

  double cost_of(const Layout& layout) const {
    double cost = 0;
    for (const size_t type : layout) cost += problem_.types[type].cost;
    return std::round(cost * 1e9) / 1e9;
  }

  double work_of(const Layout& layout) const {
    return std::pow(layout.size(), 2) * (problem_.types[layout[0]].piles.empty() ? 1 : work_with_piles);
  }

  bool spends(double work) {
    if (work > spare_) return false;
    spare_ -= work;
    return true;
  }

  void learn() {
    std::vector<std::pair<Layout, Usage>> seen;
    for (Tried& one : tried_) {
      one.usage = one.confirmed     ? *one.confirmed
                  : last_confirmed_ ? corrected(one.quick, tried_[*last_confirmed_].quick,
                                                tried_[*last_confirmed_].confirmed.value_or(Usage{}))
                                    : one.quick;
      seen.emplace_back(one.layout, one.usage);
    }
    // The best design is what the next will be most like.
    if (const Tried& own = best(); !own.usage.supports.empty() && own.holds())
      seen.emplace_back(own.layout, own.usage);
    outlooks_.learn(seen);
  }

  void analyse(const Layout& layout) {
    Judged judged = judge(problem_.build(layout), standard(), quick_);
    tried_.push_back({layout, cost_of(layout), std::move(judged.usage), {}, {}, judged.failure});
    learn();
    if (options_.progress)
      options_.progress(say("design {}: a cost of {}, at {:.1f} % of the limits", tried_.size(),
                            rounded(tried_.back().cost), 100 * std::min(tried_.back().usage.utilisation(), 10.0)));
  }

  /// The first proposal at one of these aims that is new, and that may be better than the best.
  template <size_t Count>
  std::optional<Layout> first_new(const std::array<double, Count>& aims, double times = 1) const {
    for (const double aim : aims) {
      std::optional<Layout> layout = propose(problem_, room_, outlooks_, aim * times, aim * times);
      if (!layout || !is_new(*layout)) continue;
      if (tried_.empty() || !best().holds() || cost_of(*layout) < best().cost || may_close_more(*layout, aim))
        return layout;
    }
    return std::nullopt;
  }

  bool may_close_more(const Layout& layout, double aim) const {
    const Measures now = best().usage.worst(), then = outlooks_.of(layout).worst();
    for (size_t m = measure::required; m < measure::count; ++m) {
      if (now[m] > 1 && then[m] <= (measure::is_flag(m) ? 1 : std::max(aim, 1.0))) return true;
    }
    return false;
  }

  std::optional<Layout> next_layout() {
    if (tried_.empty() || !best().holds()) {
      const double caution = std::pow(growing_caution, std::max(tried_.size(), patient_steps) - patient_steps);
      if (auto layout = first_new(std::array{1.0}, caution)) return layout;
      // Where the outlooks have nothing that holds, the last was the nearest, and a lower aim finds only its like.
      std::optional<Layout> safer = first_new(cautious_aims, caution);
      if (safer && (tried_.empty() || best().usage.supports.empty() ||
                    outlooks_.of(*safer).utilisation() < best().usage.utilisation()))
        return safer;
    } else if (auto layout = first_new(std::array{1.0})) {
      return layout;
    }
    std::optional<Layout> hoped = first_new(hopeful_aims);
    for (size_t i = 0; i < closing_aims.size() && !hoped && best().holds(); ++i) {
      hoped = propose(problem_, room_, outlooks_, 1, closing_aims[i]);
      if (hoped && (!is_new(*hoped) || !may_close_more(*hoped, closing_aims[i]))) hoped.reset();
      if (hoped) return hoped;
    }
    return hoped && spends(work_of(*hoped)) ? hoped : std::nullopt;
  }

  void search() {
    for (size_t step = 0; step < most_steps && idle_steps_ < most_idle_steps && (tried_.empty() || !interrupted());
         ++step) {
      const std::optional<Layout> layout = next_layout();
      if (!layout) break;
      auto before = tried_.empty() ? decltype(best().rank()){HUGE_VAL, 0, 0} : best().rank();
      std::get<0>(before) = std::max(std::get<0>(before) * (1 - telling_gain), 1.0);
      analyse(*layout);
      idle_steps_ = best().rank() < before || best().usage.supports.empty() ? 0 : idle_steps_ + 1;
    }
    require(!tried_.empty(),
            "the supports overlap in every design of so few types: allow more types, or smaller supports");
    exhaust();
  }

  /// Every layout that can be built for less than this, or none if there are too many.
  std::vector<Layout> cheaper_than(double cost) const {
    const size_t supports = problem_.building.foundation.supports.size(),
                 most_types = problem_.most_types.value_or(supports);
    std::vector<Layout> found;
    Layout layout;
    double visited = 0;
    const std::function<void(double)> extend = [&](double so_far) {
      const size_t s = layout.size();
      if (s == supports) return room_.allows(layout) && is_new(layout) ? found.push_back(layout) : void();
      const std::set<size_t> used(layout.begin(), layout.end());
      for (size_t type = 0; type < problem_.types.size() && visited < most_listed_layouts; ++type) {
        const double own = so_far + problem_.types[type].cost;
        if (own + (supports - s - 1) * problem_.types[0].cost >= cost * (1 - 1e-9)) return;
        if (!room_.fitting()[type][s] || (used.size() == most_types && !used.contains(type))) continue;
        ++visited;
        layout.push_back(type);
        extend(own);
        layout.pop_back();
      }
    };
    extend(0);
    return visited < most_listed_layouts ? found : std::vector<Layout>();
  }

  /// A small building's cheaper designs, from the most likely on.
  void exhaust() {
    std::vector<Layout> left = cheaper_than(best().holds() ? best().cost : HUGE_VAL);
    while (!left.empty() && !interrupted()) {
      const Measures met = best().usage.worst();
      const auto excess = [&](const Layout& layout) {
        const Measures expected = outlooks_.of(layout).worst();
        double most = 0;
        for (size_t m = 0; m < measure::count; ++m)
          most = std::max(most, m < measure::required || met[m] <= 1 ? expected[m] : 0);
        return most;
      };
      std::vector<std::pair<double, size_t>> order;
      for (size_t i = 0; i < left.size(); ++i) order.emplace_back(excess(left[i]), i);
      std::ranges::sort(order);
      const auto [least, first] = order[0];
      const double work = work_of(left[first]);
      if ((least > worth_trying && work * left.size() > spare_) || !spends(work)) return;
      analyse(left[first]);
      const double to_beat = best().holds() ? best().cost : HUGE_VAL;
      std::vector<Layout> kept;
      for (const auto& [own, i] : order) {
        const bool has_a_chance = own <= far_beyond || work * left.size() <= spare_;
        if (i != first && has_a_chance && cost_of(left[i]) < to_beat && kept.size() < most_kept_layouts)
          kept.push_back(left[i]);
      }
      left = std::move(kept);
    }
  }

  const Tried* best_confirmed() const {
    const Tried* found = nullptr;
    for (const Tried& one : tried_) {
      if (one.confirmed && (found == nullptr || one.rank() < found->rank())) found = &one;
    }
    return found;
  }

  Tried* next_to_confirm(size_t round) {
    const Tried* sure = best_confirmed();
    if (round > 0 && interrupted()) return nullptr;
    Tried* next = &tried_[&best() - tried_.data()];
    if (!next->confirmed) {
      // One more is always worth it, since the first shows how the two methods differ.
      const bool is_needed =
          sure == nullptr || !sure->holds() || round == 1 || next->usage.unmet() < sure->usage.unmet();
      return is_needed || spends(work_of_a_confirmation * work_of(next->layout)) ? next : nullptr;
    }
    if (reported_.analysis.method != Method::fem) return nullptr;
    next = nullptr;
    for (Tried& one : tried_) {
      if (!one.confirmed && one.cost < sure->cost && one.usage.unmet() <= sure->usage.unmet() &&
          one.usage.utilisation() < (next != nullptr ? next->usage.utilisation() : worth_confirming))
        next = &one;
    }
    return next != nullptr && spends(work_of_a_confirmation * work_of(next->layout)) ? next : nullptr;
  }

  void confirm_design(Tried& design) {
    if (options_.progress) options_.progress(say("confirming the design with a cost of {}", rounded(design.cost)));
    const Building building = problem_.build(design.layout);
    const bool by_fem = reported_.analysis.method == Method::fem && !design.quick.supports.empty();
    Judged judged{design.quick, {}, design.failure};
    try {
      if (by_fem) judged = judge(building, standard(), reported_);
    } catch (const MeshTooLarge&) {
      if (!options_.may_fall_back) throw;
      reported_.analysis.method = Method::layered;
      for (Tried& one : tried_) one.confirmed.reset();
      last_confirmed_.reset();
    }
    cross_check(judged, building, standard(), reported_, options_.confirm ? CrossChecks::all : CrossChecks::none);
    design.confirmed = judged.usage;
    design.failure = judged.failure;
    if (!judged.usage.supports.empty()) last_confirmed_ = &design - tried_.data();
    const auto before = design.rank();
    learn();
    // A confirmation that differs gives the search something new to go by.
    if (design.rank() != before || std::abs(design.usage.utilisation() - design.quick.utilisation()) > telling_gain)
      idle_steps_ = 0;
    if (best_confirmed() == &design) runs_ = std::move(judged.runs);
  }

  Sizing result() {
    const Tried& chosen = *best_confirmed();
    Sizing sizing{.layout = chosen.layout,
                  .building = problem_.build(chosen.layout),
                  .runs = std::move(runs_),
                  .cost = chosen.cost,
                  .interrupted = interrupted(),
                  .method = reported_.analysis.method};
    for (const Tried& one : tried_) {
      if (one.usage.supports.empty()) continue;
      DesignStep& step =
          sizing.history.emplace_back(DesignStep{.cost = one.cost, .utilisation = one.usage.utilisation()});
      for (const size_t type : one.layout) {
        for (const Pile& pile : problem_.types[type].piles) step.total_length += pile.length;
      }
      for (const auto& own : one.usage.settlements) step.settlement = std::max(step.settlement, own[0]);
    }
    if (chosen.usage.supports.empty()) {
      sizing.shortfall = sentence(say("It has no solution: {}", chosen.failure));
      return sizing;
    }
    if (sizing.runs.empty())
      sizing.runs = solve_for_limit_states(sizing.building, problem_.requirements, reported_);
    sizing.utilisation = chosen.usage.utilisation() * (1 - problem_.margin);
    if (!chosen.holds())
      sizing.shortfall = shortfall_of(sizing.building, problem_.requirements, sizing.runs, problem_.margin,
                                      chosen.usage.utilisation());
    return sizing;
  }

  const SizingProblem& problem_;
  const SizingOptions& options_;
  Room room_;
  Outlooks outlooks_;
  BuildingOptions quick_, reported_;
  std::vector<Tried> tried_;
  std::optional<size_t> last_confirmed_;
  BuildingRuns runs_;  ///< Of the best design that is confirmed, if its confirmation has solved it in full.
  double spare_ = spare_analyses;
  size_t idle_steps_ = 0;
};

}  // namespace

Sizing size_foundation(const SizingProblem& problem, const SizingOptions& options) {
  check(problem.building);
  check(problem.building.site);
  require(!problem.building.situations[0].stage, "piles cannot be chosen for stages: give the loads as load cases");
  require(!problem.types.empty() && problem.most_types.value_or(1) > 0,
          "there is nothing to choose from: give at least one type");
  require(problem.margin >= 0 && problem.margin < 1, "the margin must be from 0 to below 1");
  for (const SupportType& type : problem.types) {
    require(positive(type.width) && positive(type.length) && non_negative(type.cost),
            "a type needs a size above zero, and a cost");
    for (const Pile& pile : type.piles) check(pile);
  }
  // Of types that cost the same, the one with less concrete is taken.
  Layout order(problem.types.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](size_t type) {
    return std::pair{problem.types[type].cost, problem.types[type].volume};
  });
  const auto as_given = [&](Layout layout) {
    for (size_t& type : layout) type = order[type];
    return layout;
  };
  SizingProblem sorted = problem;
  for (size_t type = 0; type < order.size(); ++type) sorted.types[type] = problem.types[order[type]];
  sorted.build = [&](const Layout& layout) {
    return problem.build ? problem.build(as_given(layout))
                         : with_types(problem.building, problem.types, as_given(layout));
  };
  Sizing sizing = Sizer(sorted, options).run();
  sizing.layout = as_given(sizing.layout);
  return sizing;
}

}  // namespace kiso
