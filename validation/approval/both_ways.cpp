#include "validation/approval/both_ways.hpp"

#include <algorithm>
#include <numeric>

#include "model/readers/other_readings.hpp"
#include "model/readers/self_contained.hpp"

namespace kiso {
namespace {

/// A limit state that is open anyway is no worse for a utilisation that rises by less than this factor.
constexpr double telling_growth = 1.02;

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
          const Results& written, const std::vector<JudgedLimit>& limits, const RunOptions& running)
      : model_(model),
        document_(self_contained(file.document, file.reading)),
        options_(options),
        warnings_(std::move(warnings)),
        written_(written),
        limits_(limits),
        running_(running),
        tried_(warnings_.size()) {
    for (size_t w = 0; w < warnings_.size(); ++w) {
      tried_[w].warning = warnings_[w].message;
      for (const OtherReading& reading : warnings_[w].others)
        tried_[w].taken = listed({tried_[w].taken, reading.what}, say(" and "));
      sides_ = std::max(sides_, warnings_[w].others.size());
    }
  }

  /// Doubts that do no harm together are all harmless. Otherwise they are parted, first by their topics and then
  /// one by one. Those that did no harm apart are tried together in the end.
  std::vector<TriedDoubt> run() {
    Members all(warnings_.size()), harmless;
    std::iota(all.begin(), all.end(), 0);
    size_t harmless_sets = 0;
    for (std::vector<Members> sets{all}; !sets.empty();) {
      const std::vector<Harm> harms = harm_of(sets);
      std::vector<Members> parts;
      for (size_t i = 0; i < sets.size(); ++i) {
        if (harms[i].finding.empty()) {
          harmless.insert(harmless.end(), sets[i].begin(), sets[i].end());
          ++harmless_sets;
        } else if (const size_t w = sets[i][0]; sets[i].size() == 1) {
          tried_[w] = {tried_[w].warning, reading_of(w, harms[i].side).what, harms[i].finding};
        } else {
          std::ranges::move(parted(sets[i]), std::back_inserter(parts));
        }
      }
      sets = std::move(parts);
    }
    const Harm together = harmless_sets > 1 ? harm_of({harmless})[0] : Harm{};
    for (const size_t w : together.finding.empty() ? Members() : harmless)
      tried_[w] = {tried_[w].warning, say("{}, and the other doubts likewise", reading_of(w, together.side).what),
                   together.finding};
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

  std::vector<Members> parted(const Members& set) const {
    std::map<std::string, Members> topics;
    for (const size_t w : set) topics[warnings_[w].id.substr(0, warnings_[w].id.find(':'))].push_back(w);
    std::vector<Members> parts;
    for (const auto& [topic, members] : topics.size() > 1 ? topics : decltype(topics)()) parts.push_back(members);
    for (const size_t w : topics.size() > 1 ? Members() : set) parts.push_back({w});
    return parts;
  }

  /// Each set has its doubts taken together, on one side after the other until something goes wrong.
  std::vector<Harm> harm_of(const std::vector<Members>& sets) const {
    std::vector<Harm> found(sets.size());
    for (size_t side = 0; side < sides_; ++side) {
      std::vector<Variant> variants;
      Members meant;
      for (size_t i = 0; i < sets.size(); ++i) {
        const auto has_this_side = [&](size_t w) { return side < warnings_[w].others.size(); };
        if (!found[i].finding.empty() || std::ranges::none_of(sets[i], has_this_side)) continue;
        Node document = document_;
        for (const size_t w : sets[i]) apply(reading_of(w, side), document);
        variants.push_back({say("a doubt the other way"), options_});
        variants.back().options.document = std::move(document);
        meant.push_back(i);
      }
      solve_variants(model_, variants, no_time_limit, running_);
      for (size_t v = 0; v < variants.size(); ++v) found[meant[v]] = {side, finding_in(variants[v])};
    }
    return found;
  }

  Message finding_in(const Variant& variant) const {
    if (variant.outcome.status == Outcome::Status::bad_input) return say("the model lacks the data to be solved");
    if (!variant.solved()) return as_clause(variant.failure(model_));
    const Results other = variant.results();
    const std::vector<LimitState> states = all_states(other);
    if (const auto failed = std::ranges::find(states, Standing::fail, &LimitState::verdict); failed != states.end())
      return say("{} fails: {}", spoken(failed->name), failed->figures());
    for (const JudgedLimit& limit : limits_) {
      if (const auto worst = worst_value(other, limit); worst && limit.is_exceeded_by(worst->numbers[0]))
        return say("the {} is {}, and its limit is {}", limit.title(), limit.shown(worst->numbers[0]),
                   limit.shown(limit.allowed));
    }
    for (const LimitState& state : states) {
      if (is_open(state) && !is_open_already(state, other, written_) &&
          (state.resistance || state.name != "sand_settlement"))
        return state.needs.empty() ? say("the margin in {} is thinner than is usual", spoken(state.name))
                                   : say("{} is in doubt: {}", spoken(state.name), state.needs);
    }
    return {};
  }

  const fs::path& model_;
  Node document_;
  const SolveOptions& options_;
  std::vector<Caution> warnings_;
  const Results& written_;
  const std::vector<JudgedLimit>& limits_;
  const RunOptions& running_;
  std::vector<TriedDoubt> tried_;
  size_t sides_ = 0;
};

}  // namespace

std::vector<TriedDoubt> try_both_ways(const fs::path& model, const ModelFile& file, const SolveOptions& options,
                                      const std::vector<Caution>& warnings, const Results& written,
                                      const std::vector<JudgedLimit>& limits, const RunOptions& running) {
  if (warnings.empty()) return {};
  return Doubter(model, file, options, warnings, written, limits, running).run();
}

}  // namespace kiso
