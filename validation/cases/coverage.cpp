#include "validation/cases/coverage.hpp"

#include "io/field.hpp"

namespace kiso {
namespace {

/// "Table 3" is the start of "Table 3 (a)" and "Table 3, row 2", but not of "Table 31" or "Table 3.1".
constexpr std::string_view breaks = " ,;:(";

}  // namespace

std::vector<SourceLocation> read_locations(const fs::path& path) {
  if (!fs::exists(path)) return {};
  Reading reading;
  std::vector<SourceLocation> locations;
  std::set<std::pair<std::string, std::string>> seen;
  const Columns columns{{"source", {}, false}, {"where", {}, false}, {"what", {}, false}};
  for (const Field& row : table_rows(path, columns, reading)) {
    locations.push_back({row["source"].text(), row["where"].text(), row["what"].text()});
    if (!seen.emplace(locations.back().source, locations.back().where).second)
      row.fail(say("an earlier row lists this place. Keep one."));
  }
  return locations;
}

Coverage::Coverage(const std::vector<SourceLocation>& locations) {
  for (const auto& [source, where, what] : locations) {
    if (index_.try_emplace({source, where}, places_[source].size()).second)
      places_[source].push_back({what, where});
  }
}

void Coverage::add(const std::string& id, const std::string& source, const std::vector<Check>& checks) {
  std::vector<Covered>& places = places_[source];
  const auto place_of = [&](const std::string& where) {
    for (size_t end = where.size(); end != std::string::npos && end > 0;
         end = where.find_last_of(breaks, end - 1)) {
      const auto found = index_.find({source, where.substr(0, end)});
      if (found != index_.end() && !places[found->second].what.empty()) return found->second;
    }
    const auto [entry, added] = index_.try_emplace({source, where}, places.size());
    if (added) places.push_back({.where = where});
    return entry->second;
  };
  for (const Check& check : checks) {
    const size_t place = place_of(check.where);
    places[place].cases.insert(id);
    ++(check.recorded.empty() ? places[place].checks : places[place].recorded);
  }
}

std::map<std::string, std::vector<Covered>> Coverage::sources(bool with_gaps) const {
  std::map<std::string, std::vector<Covered>> all = places_;
  for (auto& [source, places] : all)
    std::erase_if(places, [&](const Covered& place) { return !with_gaps && place.cases.empty(); });
  std::erase_if(all, [](const auto& source) { return source.second.empty(); });
  return all;
}

}  // namespace kiso
