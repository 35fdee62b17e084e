#include "kiso/raft.hpp"

#include "interaction/balance.hpp"
#include "interaction/checks.hpp"
#include "interaction/summary.hpp"
#include "methods/fem_ground.hpp"
#include "methods/ground_choice.hpp"

namespace kiso {

RaftResult solve_raft(const RaftModel& model, const RaftOptions& options) {
  std::vector<std::string> warnings;
  const Foundation foundation = prepare(model, options, warnings);
  check_statics(foundation);
  const Profile profile = profile_under(foundation, options.method);
  const auto ground =
      make_ground(foundation, profile,
                  relieve(model.ground, profile, excavated_load(model.ground, foundation.grid.box)), options);
  const Balance found = is_papers(options.method) && options.spring_iteration ? iterate_springs(foundation, *ground)
                                                                              : balance(foundation, *ground);

  RaftResult result = summarise(foundation, found.solution, found.scale);
  result.layers = ground->layers();
  result.iterations = found.convergence.iterations;
  result.residual = found.convergence.residual;
  result.warnings = std::move(warnings);
  if (const auto* fem = dynamic_cast<const FemGround*>(ground.get()))
    result.fem = fem->summary(found.solution, found.states, found.scale);
  return result;
}

}  // namespace kiso
