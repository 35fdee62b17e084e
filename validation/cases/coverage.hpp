#pragma once

// Which tables and locations of each source the cases hold.

#include <map>
#include <set>
#include <vector>

#include "io/files.hpp"
#include "validation/cases/check.hpp"

namespace kiso {

/// A row of coverage.csv: a place where a source states results.
struct SourceLocation {
  std::string source;
  std::string where;
  std::string what;
};

/// Empty if the file does not exist. Throws InputError.
std::vector<SourceLocation> read_locations(const fs::path& path);

struct Covered {
  std::string what;  ///< Empty if the list does not have this place.
  std::string where;
  std::set<std::string> cases;
  size_t checks = 0;  ///< That are computed.
  size_t recorded = 0;
};

class Coverage {
 public:
  explicit Coverage(const std::vector<SourceLocation>& locations);

  /// A check belongs to the longest place that its `where` starts with, or else to a place of its own.
  void add(const std::string& id, const std::string& source, const std::vector<Check>& checks);

  /// By source, in the order of the list. Places without a case are left out unless `with_gaps`.
  std::map<std::string, std::vector<Covered>> sources(bool with_gaps) const;

 private:
  std::map<std::string, std::vector<Covered>> places_;
  std::map<std::pair<std::string, std::string>, size_t> index_;
};

}  // namespace kiso
