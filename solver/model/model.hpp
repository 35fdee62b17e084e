#pragma once

// From a model file to its results.

#include "kiso/ground.hpp"
#include "model/io/field.hpp"
#include "model/results.hpp"

namespace kiso {

/// In the order of Method.
inline const Names method_names{"layered", "simplified", "as_published", "fem"};

/// A model's document with any that it `extends` merged under it. Their paths are added to `files`.
Node read_model(const fs::path& path, std::vector<fs::path>& files);

/// The model as one TOML file that needs no other: what it extends is merged in, and its tables are written out.
/// `reading` is that which read it.
Node self_contained(Node model, const Reading& reading);

struct SolveOptions {
  std::optional<Method> method;  ///< In place of the model's own.
  std::vector<Override> overrides;
  bool files = false;  ///< The attachments will be written, so keep what they need.
  std::function<void(const std::string&)> progress;
  std::function<bool()> interrupted;  ///< Asked by analyses that have something to show for a part of their work.
};

struct Solved {
  Results results;
  std::vector<ReadValue> inputs;  ///< Everything that was read, in the order of reading.
  std::vector<fs::path> files;
};

/// Throws InputError or NoSolution, with the file's name in the message. Every number of the results is finite.
Solved solve_model(const fs::path& path, const SolveOptions& options = {});

}  // namespace kiso
