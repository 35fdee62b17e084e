#include "validation/approval/manifest.hpp"

#include "validation/cases/hash.hpp"
#include "validation/cases/json_fields.hpp"
#include "validation/run/run_fields.hpp"

namespace kiso {
namespace {

constexpr int manifest_format = 1;
constexpr size_t limit_megabytes = 1024;

bool inside(const fs::path& relative) {
  const fs::path normal = relative.lexically_normal();
  return !normal.empty() && normal.is_relative() && *normal.begin() != "..";
}

std::vector<std::string> files_under(const fs::path& folder) {
  std::vector<std::string> names;
  for (const auto& entry : fs::recursive_directory_iterator(folder)) {
    if (!entry.is_directory()) names.push_back(entry.path().lexically_relative(folder).generic_string());
  }
  std::sort(names.begin(), names.end());
  return names;
}

bool matches(const fs::path& path, const std::string& hash) {
  return fs::is_regular_file(path) && sha256(read_file(path, limit_megabytes)) == hash;
}

Manifest read_manifest(const fs::path& path, bool& intact) {
  return read_json_file(path, 16, manifest_format, [&](Json json) {
    Manifest manifest{json.at("model"), json.at("copies"), json.at("files")};
    const std::string hash = json.at("sha256");
    json.erase("sha256");
    intact = sha256(dump(json)) == hash && manifest.files.contains(manifest.model);
    for (const auto& [original, copy] : manifest.copies) intact = intact && manifest.files.contains(copy);
    std::erase_if(manifest.files, [](const auto& file) { return !inside(file.first); });
    return manifest;
  });
}

/// Empty if there is none that this kiso can read.
Manifest earlier_manifest(const fs::path& path, bool& intact) {
  try {
    return fs::exists(path) ? read_manifest(path, intact) : Manifest{};
  } catch (const InputError&) {
    return {};
  }
}

}  // namespace

bool has_content(const fs::path& path, const std::string& content) { return matches(path, sha256(content)); }

std::vector<std::string> files_of_dossier(const fs::path& out) {
  if (std::error_code ignored; !fs::exists(out / "manifest.json", ignored)) return {};
  bool intact = false;
  std::vector<std::string> names{"manifest.json", "results.json", "index.html", "report.pdf"};
  for (const auto& [name, hash] : earlier_manifest(out / "manifest.json", intact).files) {
    if (name.find('/') == std::string::npos && matches(out / name, hash)) names.push_back(name);
  }
  return names;
}

SolveOptions Manifest::options(const fs::path& folder) const {
  SolveOptions result;
  for (const auto& [original, copy] : copies) result.copies[original] = folder / copy;
  return result;
}

Manifest copy_inputs(const ModelFile& model, const fs::path& folder) {
  const auto whole = [](const fs::path& path) { return fs::absolute(path).lexically_normal(); };
  const std::vector<fs::path>& files = model.reading.files;
  fs::path common = whole(files[0]).parent_path();
  for (const fs::path& file : files) {
    while (!inside(whole(file).lexically_relative(common))) common = common.parent_path();
  }
  const auto place = [&](const fs::path& file) {
    return ("inputs" / whole(file).lexically_relative(common)).generic_string();
  };
  Manifest manifest{.model = place(files[0]), .origin = common};
  for (const fs::path& file : files) {
    if (printable(place(file)) != place(file))
      throw InputError(say("{}: its name is not UTF-8, so a manifest cannot hold it. Rename it.", file.string()));
    write_file(folder / place(file), read_file(file, limit_megabytes));
  }
  for (const std::string& name : model.reading.absolute_names) manifest.copies[name] = place(name);
  return manifest;
}

void publish_dossier(Manifest manifest, const fs::path& made, const fs::path& out,
                     const std::vector<fs::path>& originals) {
  for (const std::string& name : files_under(made)) {
    const std::string hash = sha256(read_file(made / name, limit_megabytes));
    manifest.files[name] = hash;
    if (!matches(out / name, hash)) refuse_to_replace(originals, out / name);
  }
  bool intact = false;
  const Manifest earlier = earlier_manifest(out / "manifest.json.superseded", intact);
  for (const auto& [name, hash] : manifest.files) write_file(out / name, read_file(made / name, limit_megabytes));
  Json json{{"format", manifest_format},
            {"build", write_json(this_build())},
            {"model", manifest.model},
            {"copies", manifest.copies},
            {"files", manifest.files}};
  json["sha256"] = sha256(dump(json));
  write_file(out / "manifest.json", dump(json, 1) + "\n");
  for (const auto& [name, hash] : earlier.files) {
    if (intact && !manifest.files.contains(name) && !among(originals, out / name) && matches(out / name, hash))
      fs::remove(out / name);
  }
}

Manifest check_files(const fs::path& folder, std::vector<Message>& edits) {
  bool intact = false;
  Manifest manifest = read_manifest(folder / "manifest.json", intact);
  if (!intact) edits.emplace_back(say("manifest.json has been changed"));
  for (const char* name : {"index.html", "report.pdf", "results.json"}) manifest.files.try_emplace(name);
  manifest.files.try_emplace(manifest.model);
  for (const auto& [name, hash] : manifest.files) {
    if (!inside(name) || !matches(folder / name, hash))
      edits.push_back(fs::exists(folder / name) ? say("{} has been changed", name) : say("{} is missing", name));
  }
  for (const std::string& name : files_under(folder)) {
    if (name.starts_with("inputs/") && !manifest.files.contains(name))
      edits.push_back(say("{} has been added", name));
  }
  return manifest;
}

}  // namespace kiso
