#include "validation/run/shards.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "kiso/errors.hpp"

namespace kiso {
namespace {

void refuse_stranger(const Run& part, const Run& first, const std::string& name) {
  if (part.build != first.build) {
    throw InputError(
        say("{}: is from another build (commit {}, {}) than the first shard (commit {}, {}). Run every "
            "shard with one build.",
            name, part.build.commit, part.build.compiler, first.build.commit, first.build.compiler));
  }
  if (part.shard.count != first.shard.count || part.shard.suite != first.shard.suite ||
      part.solver != first.solver || part.has_baseline != first.has_baseline || part.strict != first.strict)
    throw InputError(say("{}: is a shard of another run. Give every shard the same cases and flags.", name));
}

}  // namespace

Run merge_shards(const std::vector<fs::path>& folders) {
  std::map<size_t, Run> parts;
  for (const fs::path& folder : folders) {
    Run part = read_run(folder / "results.json");
    if (!parts.empty()) refuse_stranger(part, parts.begin()->second, folder.string());
    const Shard shard = part.shard;
    if (shard.index < 1 || shard.index > shard.count || !parts.emplace(shard.index, std::move(part)).second)
      throw InputError(
          say("{}: shard {}/{} is given twice, or cannot be.", folder.string(), shard.index, shard.count));
  }
  Run whole = std::move(parts.begin()->second);
  for (size_t index = 1; index <= whole.shard.count; ++index) {
    if (!parts.contains(index))
      throw InputError(say("shard {}/{} is missing. Run it, and give its folder too.", index, whole.shard.count));
    if (index == 1) continue;
    Run& part = parts[index];
    std::move(part.cases.begin(), part.cases.end(), std::back_inserter(whole.cases));
    std::move(part.vanished.begin(), part.vanished.end(), std::back_inserter(whole.vanished));
    std::move(part.moved.begin(), part.moved.end(), std::back_inserter(whole.moved));
    whole.unpinned += part.unpinned;
  }
  std::sort(whole.cases.begin(), whole.cases.end(), [](const auto& a, const auto& b) { return a.id < b.id; });
  const auto by_case = [](const auto& a, const auto& b) { return a.case_id < b.case_id; };
  std::stable_sort(whole.vanished.begin(), whole.vanished.end(), by_case);
  std::stable_sort(whole.moved.begin(), whole.moved.end(), by_case);
  whole.shard = {.suite = whole.shard.suite};
  return whole;
}

}  // namespace kiso
