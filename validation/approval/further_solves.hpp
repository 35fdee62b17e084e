#pragma once

// Solving a design again: by another method, on a finer mesh, or with other inputs.

#include "model/model.hpp"
#include "validation/approval/limits.hpp"
#include "validation/run/runner.hpp"
#include "validation/run/workers.hpp"

namespace kiso {

inline constexpr double no_time_limit = 1e9;

struct Variant {
  Message name;
  SolveOptions options;
  Outcome outcome;
  bool outlasts_the_rest = false;  ///< So it may use every processor.

  bool solved() const { return outcome.status == Outcome::Status::done; }
  Results results() const;
  /// Without the model's path.
  Message failure(const fs::path& model) const;
};

/// Each in a process of its own, so that one that fails takes no other with it. The files of a design that is
/// chosen go beside `design`.
void solve_variants(const fs::path& model, std::vector<Variant>& variants, double seconds,
                    const RunOptions& running, const fs::path& design = {});

/// What counts of a variant.
struct FurtherSolve {
  std::map<std::string, double> values;          ///< Of each limit, by its id.
  std::map<std::string, Message> failed_states;  ///< The figures of each limit state that fails.
  std::optional<Message> failure;                ///< Why it has no answer.

  double value_of(const JudgedLimit& limit, double otherwise) const;
};
FurtherSolve findings_of(const Variant& variant, const fs::path& model, const std::vector<JudgedLimit>& limits);

/// The limit states, and the settlement on sand, which is judged like one.
std::vector<LimitState> all_states(const Results& results);

}  // namespace kiso
