#pragma once

// What an analysis is asked, and the work that it hands back.

#include <functional>
#include <map>

#include "io/field.hpp"
#include "kiso/ground.hpp"
#include "model/results/results.hpp"

namespace kiso {

/// In the order of Method.
inline const Names method_names{"layered", "simplified", "as_published", "fem"};

struct SolveOptions {
  std::optional<Method> method;  ///< In place of the model's own.
  /// Writes an older edition's defaults into the model, before anything reads it.
  std::function<void(Node& model)> older_defaults;
  std::vector<Override> overrides;
  std::vector<Node> changes;  ///< Values to put into the model, each at its own key, as Node::set_at takes it.
  std::map<std::string, fs::path> copies;  ///< As Reading::copies.
  double mesh_refinement = 1;              ///< As FemOptions::refinement.
  bool files = false;                      ///< The attachments will be written, so keep what they need.
  bool design_forces = true;  ///< These two are BuildingOptions::faces and BuildingOptions::every_doubt.
  bool every_doubt = true;
  std::function<void(const Message&)> progress;
  std::function<bool()> interrupted;  ///< Asked by analyses that have something to show for a part of their work.
  std::optional<Node> document;       ///< The model itself. The path then only names it in messages.
  bool limit_states = true;  ///< Without them a building is solved sooner, and its other results are the same.
};

/// Solves what was read, and names its results.
using Task = std::function<void(Results&, const SolveOptions&)>;

}  // namespace kiso
