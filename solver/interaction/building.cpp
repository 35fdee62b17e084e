// The views of a building that kiso/building.hpp offers.

#include "kiso/building.hpp"

#include "geometry/polygon.hpp"
#include "messages/say.hpp"

namespace kiso {

Rectangle Foundation::bounds() const {
  Rectangle all = supports.at(0).raft.plan.bounds();
  for (const Support& support : supports) all = enclose(all, support.raft.plan.bounds());
  return all;
}

std::vector<Pile> Foundation::piles() const {
  std::vector<Pile> all;
  for (const Support& support : supports) all.insert(all.end(), support.piles.begin(), support.piles.end());
  return all;
}

Message Foundation::name_of(size_t support) const {
  const Support& own = supports.at(support);
  return !own.name.empty() ? verbatim(own.name) : own.title.empty() ? say("raft {}", support + 1) : own.title;
}

Building building_of(const RaftModel& model) {
  return {
      .site = {model.ground},
      .foundation = {{{.raft = model.raft, .piles = model.piles, .zones = model.zones, .points = model.points}}},
      .situations = {{.loadings = {{model.loads, model.moment}}}}};
}

RaftModel model_of(const Building& building, size_t support, size_t situation) {
  const Support& own = building.foundation.supports.at(support);
  const Loading& loading = building.situations.at(situation).loadings.at(support);
  return {
      .ground = building.site.ground_at(own.raft.plan.rings().empty() ? Point{} : own.raft.plan.bounds().centre()),
      .raft = own.raft,
      .loads = loading.loads,
      .piles = own.piles,
      .zones = own.zones,
      .points = own.points,
      .moment = loading.moment};
}

}  // namespace kiso
