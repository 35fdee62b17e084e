#pragma once

// Finding cases, and choosing among them.

#include <set>

#include "validation/cases/case.hpp"
#include "validation/cases/coverage.hpp"

namespace kiso {

/// One of `count` parts of a run, from 1.
struct Shard {
  size_t index = 1;
  size_t count = 1;
  std::string suite;  ///< A hash of the ids of all the parts' cases.
};

struct Selection {
  std::vector<fs::path> paths;  ///< None means the cases that ship.
  std::vector<std::string> filters;
  bool quick = false;
  Shard shard;
  fs::path data;  ///< The folder of the tables of tests that do not ship.

  /// A filter matches a case's id, or any run of the folders in it.
  bool admits(std::string_view id) const;
};

struct Suite {
  Selection selection;
  std::vector<Case> cases;                 ///< The chosen ones, in order of id.
  std::vector<Erratum> errata;             ///< That the cases of all shards cite.
  std::vector<std::string> left_out;       ///< Heavy cases that a quick run skips.
  std::vector<fs::path> strays;            ///< Each expected.csv that has no case.toml beside it.
  std::set<std::string> found;             ///< Every id under the paths, chosen or not.
  std::vector<std::string> shipped_roots;  ///< The paths that lie among the shipped cases, as ids.
  std::vector<SourceLocation> locations;   ///< Those listed in each path's coverage.csv.
  bool whole = true;                       ///< No case that may hold one of them was left out.

  /// True if a case of this id would have been run, had it been there. The first shard speaks for such cases.
  bool expects(const std::string& id, bool shipped_only) const;
};

/// Throws InputError if a path does not exist or nothing is chosen.
Suite find_cases(const Selection& selection);

}  // namespace kiso
