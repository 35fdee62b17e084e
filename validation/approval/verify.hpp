#pragma once

// Whether a stored dossier is intact, and what today's kiso would make of it.

#include "validation/run/runner.hpp"

namespace kiso {

struct Verification {
  std::vector<std::string> faults;  ///< Edited files, and numbers that do not reproduce.
  /// For an older edition: results that have been corrected since, and verdicts that today's rules would change.
  std::vector<std::string> changes;
  bool corrected = false;  ///< Some of its numbers are among the changes.
  size_t files = 0;
  int edition = current_edition;
  std::optional<BuildInfo> made_by;  ///< Absent if a file has been edited.
  std::string verdict;               ///< The dossier's own.
};

/// Throws InputError if the folder holds no dossier, or one from a newer kiso.
Verification verify_dossier(const fs::path& folder, const RunOptions& running);

}  // namespace kiso
