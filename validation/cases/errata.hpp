#pragma once

// The sources that cases cite, and what is known to be wrong in them.

#include <map>
#include <string>
#include <vector>

#include "io/files.hpp"

namespace kiso {

struct Erratum {
  std::string id;
  std::string source;
  std::string where;
  std::string printed;
  std::string right;
  std::string proof;
};

/// The entries of an errata.toml; none if the file does not exist.
std::vector<Erratum> read_errata(const fs::path& path);

/// Citations by the name that a case gives as its `source`, from a sources.toml; none if it does not exist.
std::map<std::string, std::string> read_sources(const fs::path& path);

}  // namespace kiso
