#include "validation/approval/evidence_store.hpp"

#include <algorithm>
#include <chrono>

#include "validation/cases/hash.hpp"
#include "validation/run/run_fields.hpp"

namespace kiso {
namespace {

constexpr size_t largest_megabytes = 256;
/// The stores of other builds are removed when they are this old.
constexpr std::chrono::days longest_kept{30};

fs::path cache_folder() {
  for (const auto& [variable, below] : {std::pair{"XDG_CACHE_HOME", "kiso"}, {"HOME", ".cache/kiso"}}) {
    if (const char* folder = std::getenv(variable); folder != nullptr && fs::path(folder).is_absolute())
      return fs::path(folder) / below / "evidence";
  }
  return {};
}

std::string hash_with_cases(const fs::path& program) {
  std::vector<fs::path> files;
  for (const auto& entry :
       fs::recursive_directory_iterator(shipped_cases(), fs::directory_options::follow_directory_symlink)) {
    if (entry.is_regular_file()) files.push_back(entry.path());
  }
  std::ranges::sort(files);
  std::string hashes = sha256(read_file(program, largest_megabytes));
  for (const fs::path& file : files)
    hashes += file.lexically_relative(shipped_cases()).string() + sha256(read_file(file, largest_megabytes));
  return sha256(hashes);
}

/// What a run of some of a case's models would have given.
CaseResult only_what_is_chosen(CaseResult whole, const Case& chosen) {
  const auto is_chosen = [models = chosen.models()](const std::string& name) {
    return std::ranges::count(models, name) > 0;
  };
  std::erase_if(whole.models, [&](const ModelRecord& model) { return !is_chosen(model.name); });
  std::erase_if(whole.checks, [&](const Check& check) {
    return std::ranges::count(chosen.checks, check.model, &Check::model) == 0 || !check.recorded.empty();
  });
  return whole;
}

/// A file for each case that was run whole, or with the models that were chosen of it. It starts with a hash of its
/// own name and content.
class Store {
 public:
  explicit Store(const fs::path& program) {
    if (const fs::path cache = cache_folder(); !cache.empty()) folder_ = cache / hash_with_cases(program);
  }

  std::optional<CaseResult> recall(const Case& c) const {
    if (folder_.empty()) return std::nullopt;
    try {
      const std::string text = read_file(file_of(c), largest_megabytes), body = text.substr(text.find('\n') + 1);
      if (!text.starts_with(seal(c, body))) return std::nullopt;
      const Json json = parse_json(body);
      CaseResult result;
      read_json(json.at("case"), result);
      read_json(json.at("checks"), result.checks);
      return result;
    } catch (const std::exception&) {
      return std::nullopt;
    }
  }

  /// A store that cannot be written only costs time.
  void keep(const Case& c, const CaseResult& result) const {
    if (folder_.empty() || std::ranges::any_of(result.checks, &Check::fails_the_run)) return;
    const std::string body = dump({{"case", write_json(result)}, {"checks", write_json(result.checks)}});
    try {
      if (!fs::exists(folder_)) remove_old_stores();
      write_file(file_of(c), seal(c, body) + body);
    } catch (const std::exception&) {
      return;
    }
  }

 private:
  fs::path file_of(const Case& c) const {
    std::string name = c.id;
    for (const std::string& model : c.models()) name += "\n" + model;
    return folder_ / sha256(name);
  }

  std::string seal(const Case& c, const std::string& body) const {
    return sha256(folder_.filename().string() + file_of(c).filename().string() + body) + "\n";
  }

  void remove_old_stores() const {
    std::error_code ignored;
    for (const auto& entry : fs::directory_iterator(folder_.parent_path(), ignored)) {
      const bool is_store = entry.path().filename().string().size() == folder_.filename().string().size();
      if (is_store && entry.last_write_time() < fs::file_time_type::clock::now() - longest_kept)
        fs::remove_all(entry.path(), ignored);
    }
  }

  fs::path folder_;
};

}  // namespace

void keep_whole_case(const fs::path& program, const CaseResult& result) {
  Store(program).keep(Case{.id = result.id}, result);
}

Run run_or_recall(const Suite& suite, const Baseline& baseline, const RunOptions& options) {
  const Store store(own_program());
  std::vector<CaseResult> recalled;
  Suite missing = suite;
  std::erase_if(missing.cases, [&](const Case& c) {
    std::optional<CaseResult> result = store.recall(c);
    if (!result) {
      result = store.recall(Case{.id = c.id});
      if (result) result = only_what_is_chosen(std::move(*result), c);
    }
    if (result) recalled.push_back(std::move(*result));
    return result.has_value();
  });
  RunOptions sparing = options;
  sparing.recall_sweep = [&](const CaseResult& c, Check& check) { return recall_sweep(baseline, c, check); };
  Run run = run_suite(missing, sparing);
  if (!missing.cases.empty()) compare(run, missing, baseline);
  for (size_t i = 0; i < missing.cases.size(); ++i) store.keep(missing.cases[i], run.cases[i]);
  std::ranges::move(recalled, std::back_inserter(run.cases));
  std::ranges::sort(run.cases, {}, &CaseResult::id);
  return run;
}

}  // namespace kiso
