#pragma once

#include "validation/cases/suite.hpp"
#include "validation/run/run.hpp"

namespace kiso {

struct RunOptions {
  int jobs = 1;
  std::optional<double> timeout;  ///< Seconds for one solve, in place of the cases' own.
  bool plots = false;
  std::function<void(size_t done, size_t total, const Message& name)> progress;
  /// Gives a check its envelope, if that is known. A model is swept only for the checks that it leaves.
  std::function<bool(const CaseResult&, Check&)> recall_sweep;
};

/// Solves every model of every case, sweeps the assumed inputs and judges the checks. Whatever goes wrong in a
/// case becomes its errors. The result does not depend on `jobs`.
Run run_suite(const Suite& suite, const RunOptions& options);

}  // namespace kiso
