#pragma once

// What has changed between two dossiers. It reads what they store, and solves nothing.

#include <nlohmann/json.hpp>

#include "io/files.hpp"
#include "model/results/json.hpp"

namespace kiso {

/// One thing that differs. Either side is null where that dossier lacks it.
struct Change {
  std::string kind;  ///< "verdict", "point", "input", "size", "utilisation" or "result", in this order.
  std::string name;
  std::string of;  ///< The support, the layer or the row.
  Json was, is;    ///< A number is in `unit`.
  std::string unit;
};

/// The results of a dossier of any edition, with the `sha256` of that file. Throws InputError if the folder holds
/// none, or if any of its files has been edited.
Json read_dossier(const fs::path& folder);

std::vector<Change> changes_between(const Json& old, const Json& fresh);
Json to_json(const std::vector<Change>& changes);
/// The `revisions` of the old dossier, and after them its own, with what has changed since.
Json revisions_since(const Json& old, const Json& fresh);

}  // namespace kiso
