#pragma once

// Running jobs in child processes, so that one that crashes or hangs takes nothing else with it.

#include <functional>
#include <string>

#include "kiso/message.hpp"

namespace kiso {

struct Outcome {
  enum class Status { done, bad_input, no_solution, broken };
  Status status = Status::broken;
  std::string text;    ///< What the job returned.
  Message failure;     ///< Or what went wrong.
  double seconds = 0;  ///< How long the job took.
};

struct Jobs {
  size_t count = 0;
  std::function<std::string(size_t)> run;         ///< In a child.
  std::function<double(size_t)> seconds;          ///< How long it may take.
  std::function<void(size_t, Outcome)> finished;  ///< In the caller, in order of finishing.
};

/// The caller must have started no threads.
void run_jobs(const Jobs& jobs, int processes);

/// How many processors this process may use.
int processors();

}  // namespace kiso
