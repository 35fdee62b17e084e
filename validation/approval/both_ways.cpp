#include "validation/approval/both_ways.hpp"

#include <algorithm>
#include <numeric>

#include "model/readers/other_readings.hpp"
#include "model/readers/self_contained.hpp"

namespace kiso {
namespace {

/// A limit state that is open anyway is no worse for a utilisation that rises by less than this factor.
constexpr double telling_growth = 1.02;

/// Another reading needs no cross-checks of its own if it raises nothing by this factor, or if all that it raises
/// stays below this share of its limit.
constexpr double no_rise = 1.001, beyond_reach = 0.5;

using Members = std::vector<size_t>;

double largest_at_worst(const Results& results, const std::string& name) {
  double most = 0;
  for (const auto* rows : {&results.schedule, &results.on_sand}) {
    for (const ScheduleRow& row : *rows) most = std::max(most, row.name == name ? row.at_worst : 0);
  }
  return most;
}

bool is_open(const LimitState& state) { return state.verdict == Standing::not_checked || state.usual_utilisation; }

/// Whether the design as it is written leaves the same open, and as far.
bool is_open_already(const LimitState& state, const Results& other, const Results& written) {
  const std::vector<LimitState> states = all_states(written);
  const auto own = std::ranges::find(states, state.name, &LimitState::name);
  if (own == states.end() || !is_open(*own)) return false;
  const std::vector<Want> wanted = wants_of(*own);
  return largest_at_worst(other, state.name) <= telling_growth * largest_at_worst(written, state.name) &&
         std::ranges::all_of(wants_of(state),
                             [&](const Want& want) { return std::ranges::count(wanted, want) > 0; });
}

class Doubter {
 public:
  Doubter(const fs::path& model, const ModelFile& file, const SolveOptions& options, std::vector<Caution> warnings,
          const WrittenDesign& written, const RunOptions& running)
      : model_(model),
        document_(self_contained(file.document, file.reading)),
        options_(options),
        warnings_(std::move(warnings)),
        written_(written),
        running_(running),
        tried_(warnings_.size()) {
    for (size_t w = 0; w < warnings_.size(); ++w) {
      tried_[w].warning = warnings_[w].message;
      for (const OtherReading& reading : warnings_[w].others)
        tried_[w].taken = listed({tried_[w].taken, reading.what}, say(" and "));
      sides_ = std::max(sides_, warnings_[w].others.size());
    }
  }

  /// The doubts that do harm are taken out, until the rest do none.
  std::vector<TriedDoubt> run() {
    Members left(warnings_.size());
    std::iota(left.begin(), left.end(), 0);
    while (!left.empty()) {
      const std::vector<Members> sets = trials_of(left);
      try_sets(sets);
      const auto harmful = std::ranges::find_if(sets, [&](const Members& set) { return does_harm(set); });
      if (harmful == sets.end()) break;
      blame(*harmful);
      std::erase_if(left, [&](size_t w) { return !tried_[w].finding.empty(); });
    }
    return tried_;
  }

 private:
  struct Harm {
    size_t side = 0;
    Message finding;
  };

  const OtherReading& reading_of(size_t warning, size_t side) const {
    const std::vector<OtherReading>& others = warnings_[warning].others;
    return others[std::min(side, others.size() - 1)];
  }

  bool does_harm(const Members& set) const { return !harms_.at(set).finding.empty(); }

  /// All of them together. Another class of soil may hide the harm of the rest, so those are also tried without
  /// any, and with each alone.
  std::vector<Members> trials_of(const Members& all) const {
    Members worse, either_way;
    for (const size_t w : all) (warnings_[w].others[0].may_help ? either_way : worse).push_back(w);
    std::vector<Members> sets{all};
    if (!worse.empty() && !either_way.empty()) sets.push_back(worse);
    for (const size_t w : either_way.size() > 1 ? either_way : Members()) {
      Members& set = sets.emplace_back(worse);
      set.insert(std::ranges::upper_bound(set, w), w);
    }
    return sets;
  }

  /// A set that does harm is parted, by its topics and then one by one. If no part does harm, they all share it.
  void blame(const Members& set) {
    const std::vector<Members> parts = set.size() > 1 ? parted(set) : std::vector<Members>();
    try_sets(parts);
    if (std::ranges::any_of(parts, [&](const Members& part) { return does_harm(part); })) {
      for (const Members& part : parts) {
        if (does_harm(part)) blame(part);
      }
      return;
    }
    const Harm& harm = harms_.at(set);
    for (const size_t w : set) {
      const Message& taken = reading_of(w, harm.side).what;
      tried_[w].taken = set.size() > 1 ? say("{}, and the other doubts likewise", taken) : taken;
      tried_[w].finding = harm.finding;
    }
  }

  std::vector<Members> parted(const Members& set) const {
    std::map<std::string, Members> topics;
    for (const size_t w : set) topics[warnings_[w].id.substr(0, warnings_[w].id.find(':'))].push_back(w);
    std::vector<Members> parts;
    for (const auto& [topic, members] : topics.size() > 1 ? topics : decltype(topics)()) parts.push_back(members);
    for (const size_t w : topics.size() > 1 ? Members() : set) parts.push_back({w});
    return parts;
  }

  /// Each set has its doubts taken together, on one side after the other until something goes wrong.
  void try_sets(std::vector<Members> sets) {
    std::erase_if(sets, [&](const Members& set) { return !harms_.try_emplace(set).second; });
    for (size_t side = 0; side < sides_; ++side) {
      std::vector<Variant> variants;
      Members meant;
      for (size_t i = 0; i < sets.size(); ++i) {
        const auto has_this_side = [&](size_t w) { return side < warnings_[w].others.size(); };
        if (does_harm(sets[i]) || std::ranges::none_of(sets[i], has_this_side)) continue;
        Node document = document_;
        for (const size_t w : sets[i]) apply(reading_of(w, side), document);
        variants.push_back({say("a doubt the other way"), options_});
        variants.back().options.document = std::move(document);
        meant.push_back(i);
      }
      solve_variants(model_, variants, no_time_limit, running_);
      for (size_t v = 0; v < variants.size(); ++v) harms_[sets[meant[v]]] = {side, finding_in(variants[v])};
    }
  }

  /// Whether it raises a result to where a cross-check or a range may take that past its limit.
  bool comes_near(const Results& other) const {
    const double least = written_.may_stray_far ? 0 : beyond_reach;
    const auto limit_rises = [&](const JudgedLimit& limit) {
      const auto worst = worst_value(other, limit);
      const double now = worst ? worst->numbers[0] : limit.value();
      return limit.at_least ? now * no_rise < limit.value()
                            : now > no_rise * limit.value() && now > least * limit.allowed;
    };
    const std::vector<LimitState> before = all_states(written_.results);
    const auto state_rises = [&](const LimitState& state) {
      const auto own = std::ranges::find(before, state.name, &LimitState::name);
      const double was = own == before.end() ? 0 : own->utilisation().value_or(0);
      return state.utilisation().value_or(0) > std::max(no_rise * was, least);
    };
    return std::ranges::any_of(written_.limits, limit_rises) || std::ranges::any_of(all_states(other), state_rises);
  }

  Message finding_in(const Variant& variant) const {
    if (variant.outcome.status == Outcome::Status::bad_input) return say("the model lacks the data to be solved");
    if (!variant.solved()) return as_clause(variant.failure(model_));
    const Results other = variant.results();
    const std::vector<LimitState> states = all_states(other);
    if (const auto failed = std::ranges::find(states, Standing::fail, &LimitState::verdict); failed != states.end())
      return say("{} fails: {}", spoken(failed->name), failed->figures());
    for (const JudgedLimit& limit : written_.limits) {
      if (const auto worst = worst_value(other, limit); worst && limit.is_exceeded_by(worst->numbers[0]))
        return say("the {} is {}, and its limit is {}", limit.title(), limit.shown(worst->numbers[0]),
                   limit.shown(limit.allowed));
    }
    for (const LimitState& state : states) {
      if (is_open(state) && !is_open_already(state, other, written_.results) &&
          (state.resistance || state.name != "sand_settlement"))
        return state.needs.empty() ? say("the margin in {} is thinner than is usual", spoken(state.name))
                                   : say("{} is in doubt: {}", spoken(state.name), state.needs);
    }
    return comes_near(other) ? written_.further(variant.options) : Message();
  }

  const fs::path& model_;
  Node document_;
  const SolveOptions& options_;
  std::vector<Caution> warnings_;
  const WrittenDesign& written_;
  const RunOptions& running_;
  std::vector<TriedDoubt> tried_;
  size_t sides_ = 0;
  std::map<Members, Harm> harms_;
};

}  // namespace

std::vector<TriedDoubt> try_both_ways(const fs::path& model, const ModelFile& file, const SolveOptions& options,
                                      const std::vector<Caution>& warnings, const WrittenDesign& written,
                                      const RunOptions& running) {
  if (warnings.empty()) return {};
  return Doubter(model, file, options, warnings, written, running).run();
}

}  // namespace kiso
