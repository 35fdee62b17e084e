#include "model/analyses/analysis.hpp"
#include "model/analyses/raft_results.hpp"
#include "model/raft_reader.hpp"

namespace kiso {

Task read_raft(const Field& model, Method method) {
  return [raft = read_raft_model(model, method)](Results& results, const SolveOptions&) {
    add_raft(results, raft, solve_raft(raft, raft.options));
  };
}

}  // namespace kiso
