#pragma once

#include <string>
#include <vector>

namespace kiso {

/// Runs a module of the kiso_report package under the first Python that has its libraries: KISO_PYTHON if set,
/// then the system's, then the first on PATH. Throws InputError, saying what to install, if none has or it fails.
void run_report_module(const std::string& name, const std::vector<std::string>& arguments);

}  // namespace kiso
