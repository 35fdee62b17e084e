#pragma once

// Whether a stored dossier is intact, and what today's kiso would make of it.

#include "validation/approval/editions.hpp"
#include "validation/approval/verdict.hpp"

namespace kiso {

inline constexpr int dossier_format = 1;

/// Of a dossier's results. Throws InputError for one from a newer kiso.
int edition_of(const Json& stored);
/// The first edition had two verdicts, and no `approval`.
std::string approval_of(const Json& stored);

struct Verification {
  std::vector<Message> faults;     ///< Edited files, and numbers that do not reproduce.
  std::vector<Message> corrected;  ///< The differences of an older edition that a declared correction accounts for.
  size_t files = 0;
  int edition = current_edition;
  std::optional<BuildInfo> made_by;  ///< Absent if a file has been edited.
  std::string verdict;               ///< The dossier's own.
  /// Of an older edition: the verdict by today's defaults and rules, or why there is none.
  std::optional<Judgement> today;
  Message no_verdict_today;
  bool recomputed = true;  ///< False if the model has no answer today, so that no number was compared.
  bool verdict_changes = false;
};

/// Throws InputError if the folder holds no dossier, or one from a newer kiso.
Verification verify_dossier(const fs::path& folder, const RunOptions& running);

}  // namespace kiso
