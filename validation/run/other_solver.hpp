#pragma once

// Judging another program by the same cases. Each function takes kiso's own run of the suite, and replaces its
// results with the other's, keeping kiso's beside them.

#include "validation/run/runner.hpp"

namespace kiso {

/// Runs a shell command once for each model, with the model's path for {}, and reads a results object from it.
void judge_command(Run& run, const Suite& suite, const std::string& command, const RunOptions& options);

/// Reads a table of case, model, quantity, value and unit.
void judge_table(Run& run, const fs::path& table, bool plots);

/// Writes each model as one file that needs no other, and that table without its values. Returns how many models.
size_t export_suite(const Suite& suite, const fs::path& folder);

}  // namespace kiso
