#include "kiso/raft.hpp"

#include "analyses/raft/several.hpp"
#include "interaction/checks.hpp"
#include "interaction/faces.hpp"
#include "interaction/summary.hpp"
#include "methods/clay_bed.hpp"
#include "methods/fem_ground.hpp"
#include "methods/ground_choice.hpp"
#include "numerics/require.hpp"

namespace kiso {
namespace {

constexpr size_t max_rafts = 2'000;

/// The clay under a raft that stands alone. Its lasting loads find the settlements, and other load cases take them
/// over.
struct Clay {
  const RaftGroup& group;
  Vector settlements;
};

Balance balance_with_clay(const Foundation& foundation, GroundResponse& elastic, Clay& clay) {
  const Rectangle& box = foundation.grid.box;
  const std::vector<AreaLoad> beside = loads_beside(clay.group);
  ClayBed bed(foundation, clay.group.change, std::min(box.width(), box.length()));
  bed.set_beside({&beside}, {});
  ConsolidatingGround ground(elastic, bed);
  Balance found = balance(foundation, ground);
  clay.settlements = bed.settlements();
  return found;
}

/// Without `clay` it is the elastic solution alone.
RaftResult solve_alone(const RaftModel& model, const RaftOptions& options, Clay* clay) {
  auto [foundation, profile, excavated, warnings] = set_up(model, options);
  check_statics(foundation);
  if (clay != nullptr) foundation.imposed = clay->settlements;
  const auto ground = make_ground(foundation, profile, excavated, options);

  const bool with_clay = clay != nullptr && consolidates(model.ground);
  const Balance found = with_clay && clay->settlements.empty() ? balance_with_clay(foundation, *ground, *clay)
                        : !with_clay && is_papers(options.method) && options.spring_iteration
                            ? iterate_springs(foundation, *ground)
                            : balance(foundation, *ground);

  RaftResult result = summarise(foundation, found.solution, found.scale);
  if (clay != nullptr) find_face_forces(foundation, found, result);
  if (with_clay) result.consolidation = largest_size(clay->settlements);
  result.layers = ground->layers();
  result.iterations = found.convergence.iterations;
  result.residual = found.convergence.residual;
  result.warnings = std::move(warnings);
  if (const auto* fem = dynamic_cast<const FemGround*>(ground.get()))
    result.fem = fem->summary(found.solution, found.states, found.scale);
  return result;
}

void check_apart(const RaftGroup& group) {
  for (size_t a = 0; a < group.rafts.size(); ++a) {
    const Region& plan = group.rafts[a].raft.plan;
    require(!plan.rings().empty(), "raft {} needs a plan", a + 1);
  }
  std::vector<Rectangle> boxes;
  for (const RaftModel& model : group.rafts) boxes.push_back(model.raft.plan.bounds());
  const auto name = [&](size_t r) {
    return r < group.names.size() ? group.names[r] : fmt::format("raft {}", r + 1);
  };
  for (size_t a = 0; a < boxes.size(); ++a) {
    for (size_t b = 0; b < a; ++b) {
      const Rectangle shared = overlap(boxes[a], boxes[b]);
      if (shared.width() > 1e-9 && shared.length() > 1e-9 &&
          plans_overlap(group.rafts[a].raft.plan, group.rafts[b].raft.plan))
        throw InputError(fmt::format("{} overlaps {}: move one, or join them into one outline", name(a), name(b)));
    }
  }
}

}  // namespace

Resultant resultant_on(const Region& plan, const Loading& loading) {
  const Point middle = plan.bounds().centre();
  Resultant sum{0, loading.moment};
  const auto add = [&](double force, Point at) {
    sum = {sum.force + force, {sum.moment.x + force * (at.x - middle.x), sum.moment.y + force * (at.y - middle.y)}};
  };
  for (const ColumnLoad& column : loading.loads.columns) add(column.force, column.at);
  for (const auto& [area, pressure, depth] : loading.loads.areas) {
    const Moments part = covered(plan, area);
    if (part.area > 0)
      add(pressure * part.area, {area.centre().x + part.x / part.area, area.centre().y + part.y / part.area});
  }
  return sum;
}

RaftResult solve_raft(const RaftModel& model, const RaftOptions& options) {
  return solve_alone(model, options, nullptr);
}

std::vector<LoadCaseResult> solve_rafts(const RaftGroup& group, const std::vector<std::vector<Loading>>& cases,
                                        const RaftOptions& options) {
  require(!group.rafts.empty() && group.rafts.size() <= max_rafts, "give from 1 to {} rafts", max_rafts);
  for (const std::vector<Loading>& loadings : cases)
    require(loadings.size() == group.rafts.size(), "a load case needs a loading for each raft");
  check_apart(group);
  if (group.rafts.size() > 1 || !group.neighbours.areas.empty() || !group.neighbours.columns.empty())
    return solve_several(group, cases, options);

  RaftModel model = group.rafts[0];
  Clay clay{group};
  std::vector<LoadCaseResult> results{{{solve_alone(model, options, &clay)}}};
  RaftOptions without_field = options;
  without_field.fem.keep_field = false;
  for (const std::vector<Loading>& loadings : cases) {
    model.loads = loadings[0].loads;
    model.moment = loadings[0].moment;
    results.push_back(or_its_failure([&] { return LoadCaseResult{{solve_alone(model, without_field, &clay)}}; }));
  }
  return results;
}

}  // namespace kiso
