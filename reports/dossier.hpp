#pragma once

#include "validation/approval/verdict.hpp"

namespace kiso {

struct Dossier {
  Review review;
  DesignEvidence evidence;
  Judgement judgement;
  std::string date;  ///< As 2026-03-31.
  Json revisions = Json::array();
};

/// What results.json holds.
Json dossier_results(const Dossier& dossier);

/// Writes results.json, the resolved model, index.html and report.pdf. `language` is "en" or "ja".
void write_dossier(const Dossier& dossier, const fs::path& folder, const std::string& language);

/// Its verdict, limits and cautions, for a terminal.
std::vector<Message> dossier_summary(const Dossier& dossier);

}  // namespace kiso
