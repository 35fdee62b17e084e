// Dynamic programming over the supports that have no type yet. Where each dearer type suits all that a cheaper one
// does, as with pads, there are only as many such sets as supports.

#include "analyses/optimise/sizing/few_types.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

namespace kiso {
namespace {

/// After so many sets, each further one takes only its first way that works.
constexpr size_t most_sets = 30'000;

class FewTypes {
 public:
  FewTypes(const std::vector<double>& costs, const std::vector<SupportSet>& suited)
      : costs_(costs), suited_(suited), cheapest_(suited[0].size(), costs.size()) {
    for (size_t type = 0; type < costs.size(); ++type) {
      const auto does_as_much = [&](size_t cheaper) { return suited[type].is_subset_of(suited[cheaper]); };
      if (suited[type].none() || std::ranges::any_of(useful_, does_as_much)) continue;
      useful_.push_back(type);
      for (size_t s = 0; s < cheapest_.size(); ++s) {
        if (suited[type][s]) cheapest_[s] = std::min(cheapest_[s], type);
      }
    }
  }

  std::optional<Layout> solve(size_t most_types) {
    if (std::ranges::count(cheapest_, costs_.size()) > 0) return std::nullopt;
    if (std::set(cheapest_.begin(), cheapest_.end()).size() <= most_types) return cheapest_;
    SupportSet left = ~SupportSet(cheapest_.size());
    if (std::isinf(best_for(left, most_types).cost)) return std::nullopt;
    std::set<size_t> chosen;
    for (size_t types = most_types; left.any(); --types) {
      const size_t type = best_for(left, types).type;
      chosen.insert(type);
      left -= suited_[type];
    }
    Layout layout(cheapest_.size());
    for (size_t s = 0; s < layout.size(); ++s)
      layout[s] = *std::ranges::find_if(chosen, [&](size_t type) { return suited_[type][s]; });
    return layout;
  }

 private:
  /// The type to give first, to all that it suits, and the cost of the whole set then.
  struct Way {
    double cost = HUGE_VAL;
    size_t type = 0;
  };

  double least_cost(const SupportSet& set) const {
    double sum = 0;
    for (size_t s = set.find_first(); s != SupportSet::npos; s = set.find_next(s)) sum += costs_[cheapest_[s]];
    return sum;
  }

  Way best_for(const SupportSet& left, size_t types) {
    if (left.none()) return {0};
    if (types == 1) {
      const auto found =
          std::ranges::find_if(useful_, [&](size_t type) { return left.is_subset_of(suited_[type]); });
      return found == useful_.end() ? Way{} : Way{costs_[*found] * left.count(), *found};
    }
    if (const auto found = known_.find({left, types}); found != known_.end()) return found->second;
    std::vector<std::pair<double, size_t>> bounds;
    for (const size_t type : useful_) {
      if (left.intersects(suited_[type]))
        bounds.emplace_back(costs_[type] * (left & suited_[type]).count() + least_cost(left - suited_[type]), type);
    }
    std::ranges::sort(bounds);
    Way best;
    for (const auto& [bound, type] : bounds) {
      if (bound >= best.cost ||
          (known_.size() > most_sets && (std::isfinite(best.cost) || known_.size() > 2 * most_sets)))
        break;
      const double cost =
          costs_[type] * (left & suited_[type]).count() + best_for(left - suited_[type], types - 1).cost;
      if (cost < best.cost * (1 - 1e-12)) best = {cost, type};
    }
    return known_[{left, types}] = best;
  }

  const std::vector<double>& costs_;
  const std::vector<SupportSet>& suited_;
  Layout cheapest_;
  std::vector<size_t> useful_;  ///< No cheaper type suits all that one of these does.
  std::map<std::pair<SupportSet, size_t>, Way> known_;
};

}  // namespace

std::optional<Layout> cheapest_layout(const std::vector<double>& costs, const std::vector<SupportSet>& suited,
                                      size_t most_types) {
  return FewTypes(costs, suited).solve(most_types);
}

}  // namespace kiso
