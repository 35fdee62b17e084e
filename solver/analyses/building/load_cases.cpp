#include "analyses/building/load_cases.hpp"

#include "interaction/checks.hpp"
#include "interaction/faces.hpp"
#include "interaction/summary.hpp"
#include "interaction/whole.hpp"
#include "messages/say.hpp"
#include "methods/consolidating_ground.hpp"
#include "methods/ground_choice.hpp"

namespace kiso {
namespace {

/// A ground whose moduli stay as they are.
class FrozenGround : public GroundResponse {
 public:
  explicit FrozenGround(const GroundResponse& ground) : ground_(ground) {}

  Vector settle(const Vector& forces) const override { return ground_.settle(forces); }
  Vector offset() const override { return ground_.offset(); }
  double local_flexibility(size_t support) const override { return ground_.local_flexibility(support); }
  Matrix pile_flexibility(size_t support, size_t pile) const override {
    return ground_.pile_flexibility(support, pile);
  }
  double soften(const Vector& /*forces*/) override { return 0; }
  SolveTolerances tolerances() const override { return {.least = std::max(ground_.tolerances().least, enough)}; }
  std::vector<LayerState> layers(size_t support) const override { return ground_.layers(support); }

 private:
  /// For clay whose compressibility is a guess.
  static constexpr double enough = 1e-8;
  const GroundResponse& ground_;
};

/// That of the situation which one follows, or else of the first.
const PerSupport& followed(std::map<size_t, PerSupport>& known, const Situation& situation) {
  return known[known.contains(situation.follows) ? situation.follows : 0];
}

template <class Solve>
SituationResult or_its_failure(const Solve& solve) {
  try {
    return {solve()};
  } catch (const NotConverged&) {
    throw;
  } catch (const NoSolution& error) {
    return {.failure = error.message};
  }
}

}  // namespace

LoadCases::LoadCases(const Building& building, const BuildingOptions& options)
    : building_(building), foundation_(set_up(building, options.analysis)), options_(options) {}

SituationResult LoadCases::solve(size_t situation) {
  situation_ = situation;
  return situation == 0 ? SituationResult{under_permanent_loads()}
                        : or_its_failure([&] { return under_further_loads(); });
}

FoundationResult LoadCases::under_permanent_loads() {
  check_statics(foundation_);
  ground_ = make_ground(foundation_, options_.analysis);
  if (has_clay())
    clay_[0] = balance_with_clay({});
  else
    last_ = balance_elastic({});
  return summary(last_, clay_[0], true);
}

FoundationResult LoadCases::under_further_loads() {
  const Situation& situation = building_.situations[situation_];
  const bool afresh = building_.consolidates_in(situation_) && has_clay();
  const PerSupport& kept = followed(clay_, situation);
  foundation_.each([&](size_t s) {
    MeshedSupport& support = foundation_.supports[s];
    support.model.loads = situation.loadings[s].loads;
    support.warnings.clear();
    check_loads(support.model, support.grid.box, support.warnings);
    set_loads(support, situation.loadings[s]);
  });
  impose(afresh ? PerSupport() : kept);
  check_statics(foundation_);
  const bool goes_on = ground_ && ground_->take_other_loads(last_.forces());
  if (!goes_on) {
    ground_.reset();  // before the next takes its memory
    options_.analysis.fem.keep_field = false;
    ground_ = make_ground(foundation_, options_.analysis);
  }
  if (afresh)
    clay_[situation_] = balance_with_clay(goes_on ? last_ : Balance{});
  else
    last_ = balance_elastic(goes_on ? last_ : Balance{});
  return summary(last_, afresh ? clay_[situation_] : kept, true);
}

SituationResult LoadCases::with_other_clay(const Ground& clay, std::map<size_t, PerSupport>& known,
                                           double negligible) {
  FrozenGround frozen(*ground_);
  return or_its_failure([&] {
    if (!building_.consolidates_in(situation_)) {
      const PerSupport& kept = followed(known, building_.situations[situation_]);
      impose(kept);
      return summary(balance(foundation_, frozen, last_), kept, false);
    }
    impose({});
    ConsolidatingGround with_clay(foundation_, frozen, clay);
    with_clay.soften(last_.forces());
    const bool moves = has_clay() || largest_size(joined(with_clay.compression())) > negligible;
    const Balance found = moves ? balance(foundation_, with_clay, last_) : last_;
    known[situation_] = with_clay.compression();
    return summary(found, known[situation_], false);
  });
}

bool LoadCases::has_clay() const { return options_.consolidation && consolidates(building_.site.ground); }

PerSupport LoadCases::balance_with_clay(Balance start) {
  ConsolidatingGround with_clay(foundation_, *ground_, building_.site.ground);
  last_ = balance(foundation_, with_clay, std::move(start));
  return with_clay.compression();
}

Balance LoadCases::balance_elastic(Balance start) {
  const bool on_springs = is_papers(options_.analysis.method) && options_.analysis.spring_iteration && !has_clay();
  return on_springs ? iterate_springs(foundation_.supports[0], *ground_)
                    : balance(foundation_, *ground_, std::move(start));
}

void LoadCases::impose(const PerSupport& compression) {
  for (size_t s = 0; s < foundation_.size(); ++s)
    foundation_.supports[s].imposed = compression.empty() ? Vector() : compression[s];
}

FoundationResult LoadCases::summary(const Balance& found, const PerSupport& clay, bool in_full) const {
  std::vector<RaftResult> results(foundation_.size());
  foundation_.each([&](size_t s) {
    const MeshedSupport& support = foundation_.supports[s];
    RaftResult& result = results[s];
    result = summarise(support, found.supports[s].solution, found.supports[s].scale);
    if (in_full && options_.faces) find_face_forces(support, found.supports[s], result);
    if (!clay.empty()) result.consolidation = largest_size(clay[s]);
    if (in_full) result.layers = ground_->layers(s);
    result.iterations = found.convergence.iterations;
    result.residual = found.convergence.residual;
    result.messages = support.warnings;
    result.warnings = texts_of(support.warnings);
  });
  if (in_full) results[0].fem = ground_->summary(found);
  return as_a_whole(foundation_, found.solutions(), std::move(results));
}

}  // namespace kiso
