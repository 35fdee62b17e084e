#pragma once

// The groups and rows of an AGS3 or AGS4 file, without their meaning.

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "io/csv.hpp"
#include "io/text.hpp"

namespace kiso {

struct AgsGroup {
  std::string name;
  std::vector<std::string> headings;
  std::vector<std::string> units;
  std::vector<CsvRow> rows;  ///< Their cells line up with the headings.
};

/// The groups that are `wanted`. Throws InputError for one whose cells cannot be matched to its headings.
std::vector<AgsGroup> parse_ags_groups(std::string_view text, const Names& wanted);

/// A row, by its headings.
struct AgsRecord {
  const AgsGroup* group = nullptr;
  const CsvRow* row = nullptr;

  /// A cell is missing, so that the others may stand under the wrong headings.
  bool is_short() const { return row->width < group->headings.size(); }
  std::string text(std::string_view heading) const;
  std::string unit(std::string_view heading) const;
  std::optional<double> number(std::string_view heading) const;
  /// In m. `usual` is the unit that the format gives the heading. Throws InputError for an unknown unit.
  std::optional<double> length(std::string_view heading, const char* usual = "m") const;
};

/// The rows of one hole, by their group.
class AgsHole {
 public:
  void add(const AgsRecord& record) { records_[record.group->name].push_back(record); }
  const std::vector<AgsRecord>& operator[](std::string_view group) const;

 private:
  std::map<std::string, std::vector<AgsRecord>, std::less<>> records_;
};

}  // namespace kiso
