#pragma once

// The situations of a building that are not stages, one after another.

#include <map>
#include <memory>

#include "interaction/balance.hpp"

namespace kiso {

class LoadCases {
 public:
  /// The building must outlive it.
  LoadCases(const Building& building, const BuildingOptions& options);

  /// The first situation comes first, and throws without a solution. A further one fails by itself, but what does
  /// not converge is thrown.
  SituationResult solve(size_t situation);

  /// The situation that was last solved, with the clay of another ground, while the elastic ground keeps its
  /// moduli. If that clay does not consolidate under it, it keeps the compression in `known` of the situation that
  /// it follows. Otherwise its own is put there. A compression below `negligible` moves no force.
  SituationResult with_other_clay(const Ground& clay, std::map<size_t, PerSupport>& known, double negligible);

 private:
  FoundationResult under_permanent_loads();
  FoundationResult under_further_loads();
  bool has_clay() const;
  /// Returns the clay's part in the settlement of each interface spring.
  PerSupport balance_with_clay(Balance start);
  Balance balance_elastic(Balance start);
  void impose(const PerSupport& compression);
  FoundationResult summary(const Balance& found, const PerSupport& clay, bool in_full) const;

  const Building& building_;
  MeshedFoundation foundation_;
  BuildingOptions options_;
  std::unique_ptr<GroundResponse> ground_;
  size_t situation_ = 0;
  Balance last_;
  std::map<size_t, PerSupport> clay_;  ///< Its compression in each situation that has its own. Empty without clay.
};

}  // namespace kiso
