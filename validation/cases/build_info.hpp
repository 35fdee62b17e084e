#pragma once

#include <string>

#include "io/files.hpp"

namespace kiso {

struct BuildInfo {
  std::string version;
  std::string commit;
  std::string compiler;
  bool operator==(const BuildInfo&) const = default;
};

BuildInfo this_build();

/// share/kiso beside the running program's bin, in the build tree and in an installation alike.
fs::path data_folder();
fs::path shipped_cases();

/// The file that this code was loaded from.
fs::path own_program();

}  // namespace kiso
