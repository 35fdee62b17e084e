#pragma once

// The files of a dossier, and their hashes.

#include <map>

#include "model/model.hpp"

namespace kiso {

inline constexpr const char* resolved_model_name = "resolved.toml";

/// Paths are relative to the dossier's folder.
struct Manifest {
  std::string model;
  std::map<std::string, std::string> copies;  ///< By the absolute path that a model names the original with.
  std::map<std::string, std::string> files;   ///< The SHA-256 of each.

  fs::path origin;  ///< The folder that inputs/ was copied from. It is not stored.

  /// For solving the dossier's copy of the model.
  SolveOptions options(const fs::path& folder) const;
};

/// Copies every file that the model reads into `folder`/inputs, laid out as they lie.
Manifest copy_inputs(const ModelFile& model, const fs::path& folder);

/// Moves a dossier from where it was made to `out`, with manifest.json last. Of what is there, only the unchanged
/// inputs of an earlier dossier are removed.
/// `originals` are never replaced by other content.
void publish_dossier(Manifest manifest, const fs::path& made, const fs::path& out,
                     const std::vector<fs::path>& originals);

/// Throws InputError if there is none, or it is from a newer kiso. Adds a line for every edit that it finds.
Manifest check_files(const fs::path& folder, std::vector<Message>& edits);

/// The files at the top of a folder that make it a dossier. None, if it holds no dossier.
std::vector<std::string> files_of_dossier(const fs::path& out);

bool has_content(const fs::path& path, const std::string& content);

}  // namespace kiso
