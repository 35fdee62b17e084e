#include "validation/cases/suite.hpp"

#include <algorithm>

#include "kiso/errors.hpp"
#include "validation/cases/build_info.hpp"
#include "validation/cases/hash.hpp"

namespace kiso {
namespace {

std::vector<fs::path> case_folders(const fs::path& root, std::vector<fs::path>& strays) {
  std::vector<fs::path> folders;
  for (const auto& entry :
       fs::recursive_directory_iterator(root, fs::directory_options::follow_directory_symlink)) {
    if (entry.path().filename() == "case.toml") folders.push_back(entry.path().parent_path());
    if (entry.path().filename() == "expected.csv" && !fs::exists(entry.path().parent_path() / "case.toml"))
      strays.push_back(entry.path());
  }
  return folders;
}

/// The errata of each folder up from a case, nearest first, then those that ship.
class ErrataFinder {
 public:
  const std::vector<Erratum>& above(const fs::path& folder) {
    if (const auto known = cache_.find(folder); known != cache_.end()) return known->second;
    const bool top = folder == folder.parent_path();
    const std::vector<Erratum> own = read_errata((top ? shipped_cases() : folder) / "errata.toml");
    std::vector<Erratum> all = top ? std::vector<Erratum>() : above(folder.parent_path());
    all.insert(all.begin(), own.begin(), own.end());
    return cache_[folder] = std::move(all);
  }

  const std::vector<Erratum>& of_case(const fs::path& folder) {
    const fs::path absolute = fs::absolute(folder).lexically_normal();
    return above(fs::exists(absolute / "errata.toml") ? absolute : absolute.parent_path());
  }

 private:
  std::map<fs::path, std::vector<Erratum>> cache_;
};

void add_cases(const fs::path& given, bool several, Suite& suite, std::map<std::string, Case>& cases) {
  const fs::path root = given.filename() == "case.toml" ? fs::absolute(given).parent_path() : given;
  if (!fs::is_directory(root))
    throw InputError(say("{}: is not a folder. Give a folder that holds cases.", given.string()));
  const fs::path real = fs::canonical(root);
  const fs::path within = real.lexically_relative(shipped_cases());
  const bool shipped = !within.empty() && *within.begin() != "..";
  if (shipped) suite.shipped_roots.push_back(within == "." ? "" : within.generic_string());
  for (SourceLocation& location : read_locations((shipped ? shipped_cases() : root) / "coverage.csv"))
    suite.locations.push_back(std::move(location));
  suite.whole = suite.whole && (!shipped || within == ".");
  const fs::path prefix = shipped ? within : several || fs::exists(root / "case.toml") ? real.filename() : "";
  for (const fs::path& folder : case_folders(root, suite.strays)) {
    std::string id = (prefix / folder.lexically_relative(root)).lexically_normal().generic_string();
    if (id.ends_with('/')) id.pop_back();
    const auto [entry, added] = cases.try_emplace(id, Case{id, folder, shipped});
    if (!added && !fs::equivalent(entry->second.folder, folder)) {
      throw InputError(say("{} and {} would both be the case {}. Rename one, or give their common parent folder.",
                           folder.string(), entry->second.folder.string(), id));
    }
  }
}

/// A run that was given data must not pass on recorded figures alone.
void refuse_idle_data(const Suite& suite) {
  if (suite.selection.data.empty()) return;
  std::set<std::string> wanted;
  for (const Case& c : suite.cases) {
    if (!c.problem.empty() || (c.test_set && c.test_set->has_outside_data() && c.test_set->ran)) return;
    if (!c.test_set) continue;
    for (const auto& [name, checksum] : c.test_set->checksums) wanted.insert(name);
  }
  throw InputError(wanted.empty() ? say("--data has no use, since none of these cases has a [data] table.")
                                  : say("{}: holds the data of none of the cases. They read {}.",
                                        suite.selection.data.string(), join(Names(wanted.begin(), wanted.end()))));
}

/// Cases are dealt in turn, which spreads neighbours of like cost.
void take_shard(Suite& suite) {
  Shard& shard = suite.selection.shard;
  std::string ids;
  std::vector<Case> own;
  for (size_t i = 0; i < suite.cases.size(); ++i) {
    ids += suite.cases[i].id + "\n";
    suite.errata.insert(suite.errata.end(), suite.cases[i].errata.begin(), suite.cases[i].errata.end());
    if (i % shard.count + 1 == shard.index) own.push_back(std::move(suite.cases[i]));
  }
  shard.suite = sha256(ids);
  suite.cases = std::move(own);
}

}  // namespace

bool Selection::admits(std::string_view id) const {
  const std::string path = "/" + std::string(id) + "/";
  return filters.empty() || std::any_of(filters.begin(), filters.end(), [&](const std::string& filter) {
           return glob_match("*/" + filter + (filter.ends_with('/') ? "*" : "/*"), path);
         });
}

bool Suite::expects(const std::string& id, bool shipped_only) const {
  const auto holds = [&](const std::string& root) { return root.empty() || (id + "/").starts_with(root + "/"); };
  const bool all_shipped = shipped_roots.size() == std::max<size_t>(1, selection.paths.size());
  return selection.shard.index == 1 && selection.admits(id) &&
         (!(shipped_only || all_shipped) || std::any_of(shipped_roots.begin(), shipped_roots.end(), holds));
}

Suite find_cases(const Selection& selection) {
  if (!selection.data.empty() && !fs::is_directory(selection.data))
    throw InputError(
        say("{}: is not a folder. Give the one that holds the tables of tests.", selection.data.string()));
  Suite suite{selection};
  std::map<std::string, Case> cases;
  for (const fs::path& path : selection.paths.empty() ? std::vector{shipped_cases()} : selection.paths) {
    add_cases(path, selection.paths.size() > 1, suite, cases);
  }
  ErrataFinder errata;
  for (auto& [id, c] : cases) {
    suite.found.insert(id);
    if (!selection.admits(id)) continue;
    read_case(c, errata.of_case(c.folder), selection.data);
    if (selection.quick && c.heavy && c.problem.empty()) {
      suite.left_out.push_back(id);
    } else {
      suite.cases.push_back(std::move(c));
    }
  }
  if (cases.empty())
    throw InputError(
        say("no check was found: a case is a folder with case.toml and expected.csv. Check the path."));
  if (suite.cases.empty())
    throw InputError(say("no check was found: --filter or --quick leaves out every case. `kiso list` shows them."));
  refuse_idle_data(suite);
  suite.whole = suite.whole && suite.cases.size() == cases.size();
  take_shard(suite);
  return suite;
}

}  // namespace kiso
