#pragma once

// From a model file to its results.

#include "io/field.hpp"
#include "kiso/ground.hpp"
#include "model/results/results.hpp"

namespace kiso {

/// In the order of Method.
inline const Names method_names{"layered", "simplified", "as_published", "fem"};

/// The model as one TOML file that needs no other: what it extends is merged in, and its tables are written out.
/// `reading` is that which read it.
Node self_contained(Node model, const Reading& reading);

struct SolveOptions {
  std::optional<Method> method;  ///< In place of the model's own.
  std::vector<Override> overrides;
  std::map<std::string, fs::path> copies;  ///< As Reading::copies.
  bool files = false;                      ///< The attachments will be written, so keep what they need.
  std::function<void(const std::string&)> progress;
  std::function<bool()> interrupted;  ///< Asked by analyses that have something to show for a part of their work.
};

/// Solves what was read, and names its results.
using Task = std::function<void(Results&, const SolveOptions&)>;

struct ModelFile {
  Node document;  ///< With any that it `extends` merged under it.
  Reading reading;
  std::string analysis;
  Method method = Method::layered;
  std::vector<Method> methods;  ///< All that can answer the analysis.
  Task task;
};

/// Reads a model and its tables without solving it. Throws InputError.
ModelFile read_model(const fs::path& path, const SolveOptions& options = {});

/// Self-contained, and with every number that the analysis reads bare, for other programs.
std::string plain_text(const ModelFile& model);

struct Solved {
  Results results;
  std::vector<ReadValue> inputs;  ///< Everything that was read, in the order of reading.
  std::vector<fs::path> files;
};

/// Throws InputError or NoSolution, with the file's name in the message. Every number of the results is finite.
Solved solve_model(const fs::path& path, const SolveOptions& options = {});

}  // namespace kiso
