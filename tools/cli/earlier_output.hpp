#pragma once

#include "io/files.hpp"
#include "model/model.hpp"

namespace kiso {

/// Sets aside whatever any command has left in a folder, except the `spared` inputs of the new run.
EarlierOutput withdraw_output(const fs::path& out, const std::vector<fs::path>& spared);
/// The same for a run of a model, which spares all its files, or those that are met before a fault in it.
EarlierOutput withdraw_output_for(const fs::path& out, const fs::path& model, const SolveOptions& options);

/// Writes the nearest design of an optimisation that has none into `out`, if that is given, and says where it is.
[[noreturn]] void throw_with_nearest(const NoSolution& miss, const std::string& nearest, const fs::path& out,
                                     const std::vector<fs::path>& inputs);

}  // namespace kiso
