#include "kiso/building.hpp"

#include "analyses/building/stages.hpp"
#include "interaction/checks.hpp"
#include "interaction/faces.hpp"
#include "interaction/summary.hpp"
#include "interaction/whole.hpp"
#include "messages/say.hpp"
#include "methods/consolidating_ground.hpp"
#include "methods/ground_choice.hpp"
#include <map>

namespace kiso {
namespace {

/// The situations of a building that are not stages, one after another.
class LoadCases {
 public:
  LoadCases(const Building& building, const BuildingOptions& options)
      : foundation_(set_up(building, options.analysis)), options_(options) {}

  /// The clay consolidates under them, and keeps that settlement in the situations that follow them.
  FoundationResult under_permanent_loads() {
    check_statics(foundation_);
    ground_ = make_ground(foundation_, options_.analysis);
    if (has_clay()) clay_[0] = balance_with_clay({});
 else last_ = balance_elastic({});
 return summary(clay_[0]);
  }

  FoundationResult under(const Building& building, size_t index) {
    const Situation& situation = building.situations[index];
    const bool afresh = building.consolidates_in(index) && has_clay();
    const PerSupport& kept = clay_[clay_.contains(situation.follows) ? situation.follows : 0];
    foundation_.each([&](size_t s) {
      MeshedSupport& support = foundation_.supports[s];
      support.model.loads = situation.loadings[s].loads;
      support.warnings.clear();
      check_loads(support.model, support.grid.box, support.warnings);
      set_loads(support, situation.loadings[s]);
      support.imposed = kept.empty() || afresh ? Vector() : kept[s];
    });
    check_statics(foundation_);
    const bool goes_on = ground_ && ground_->take_other_loads(last_.forces());
    if (!goes_on) {
      ground_.reset();  // before the next takes its memory
      options_.analysis.fem.keep_field = false;
      ground_ = make_ground(foundation_, options_.analysis);
    }
    if (afresh) return summary(clay_.emplace(index, balance_with_clay(goes_on ? last_ : Balance{})).first->second);
    last_ = balance_elastic(goes_on ? last_ : Balance{});
    return summary(kept);
  }

 private:
  bool has_clay() const { return options_.consolidation && consolidates(foundation_.supports[0].model.ground); }

  /// Returns the clay's part in the settlement of each interface spring.
  PerSupport balance_with_clay(Balance start) {
    ConsolidatingGround with_clay(foundation_, *ground_);
    last_ = balance(foundation_, with_clay, std::move(start));
    PerSupport compression;
    for (size_t s = 0; s < foundation_.size(); ++s) compression.push_back(with_clay.compression(s));
    return compression;
  }
  Balance balance_elastic(Balance start) {
    const bool on_springs =
        is_papers(options_.analysis.method) && options_.analysis.spring_iteration && !has_clay();
    return on_springs ? iterate_springs(foundation_.supports[0], *ground_)
                      : balance(foundation_, *ground_, std::move(start));
  }

  FoundationResult summary(const PerSupport& clay) const {
    std::vector<RaftResult> results(foundation_.size());
    foundation_.each([&](size_t s) {
      const MeshedSupport& support = foundation_.supports[s];
      RaftResult& result = results[s];
      result = summarise(support, last_.supports[s].solution, last_.supports[s].scale);
      if (options_.faces) find_face_forces(support, last_.supports[s], result);
      if (!clay.empty()) result.consolidation = largest_size(clay[s]);
      result.layers = ground_->layers(s);
      result.iterations = last_.convergence.iterations;
      result.residual = last_.convergence.residual;
      result.messages = support.warnings;
      result.warnings = texts_of(support.warnings);
    });
    results[0].fem = ground_->summary(last_);
    return as_a_whole(foundation_, last_.solutions(), std::move(results));
  }

  MeshedFoundation foundation_;
  BuildingOptions options_;
  std::unique_ptr<GroundResponse> ground_;
  Balance last_;
  std::map<size_t, PerSupport> clay_;  ///< Its compression in each situation that has its own. Empty without clay.
};

/// A further situation without a solution fails by itself, but what does not converge is thrown.
SituationResult or_its_failure(LoadCases& cases, const Building& building, size_t situation) {
 try {
 return {cases.under(building, situation)};
  } catch (const NotConverged&) {
    throw;
  } catch (const NoSolution& error) {
    return {.failure = error.message};
  }
}

}  // namespace

std::vector<SituationResult> solve_building(const Building& building, const BuildingOptions& options) {
  check(building);
  if (building.situations[0].stage) return build_in_stages(building, options);
  LoadCases cases(building, options);
  std::vector<SituationResult> results;
  while (results.size() < building.situations.size()) {
 results.push_back(results.empty() ? SituationResult{cases.under_permanent_loads()}
                                      : or_its_failure(cases, building, results.size()));
    if (options.go_on && !options.go_on(results.size() - 1, results.back())) break;
  }
  return results;
}

}  // namespace kiso
