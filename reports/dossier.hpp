#pragma once

#include "io/files.hpp"
#include "model/results/results.hpp"

namespace kiso {

/// Writes a dossier's results.json, and from it index.html and report.pdf. `language` is "en" or "ja".
void write_dossier(Json dossier, const fs::path& folder, const std::string& language);

/// Its verdict, limits and cautions, for a terminal.
std::string dossier_summary(const Json& dossier);

}  // namespace kiso
