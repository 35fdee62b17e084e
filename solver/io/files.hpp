#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace kiso {

namespace fs = std::filesystem;

/// The bytes of a regular file. Throws InputError if it cannot be read or is larger than the limit.
std::string read_file(const fs::path& path, size_t limit_megabytes);

/// Makes the folder if need be. Throws InputError if it cannot be written to.
void make_folder(const fs::path& path);

/// Replaces the file in one step, making its folder if need be: a reader sees the old content or the new.
void write_file(const fs::path& path, std::string_view content);

/// True if the path is one of these files, under any name.
bool among(const std::vector<fs::path>& files, const fs::path& path);

/// Throws InputError if the output is one of the inputs.
void refuse_to_replace(const std::vector<fs::path>& inputs, const fs::path& output);

/// A fresh private folder, removed with everything in it when this goes.
class ScratchFolder {
 public:
  ScratchFolder();
  ~ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  const fs::path& path() const { return path_; }

 private:
  fs::path path_;
};

/// Writes it all, through interruptions and short writes. False on failure.
bool write_all(int descriptor, std::string_view bytes);

/// What an earlier run left in an output folder. Each file is renamed to NAME.superseded before the new run begins,
/// so that one that fails, however it ends, leaves nothing that could be taken for its own, and loses nothing.
class EarlierOutput {
 public:
  /// `spared` are the new run's inputs.
  EarlierOutput(fs::path folder, const std::vector<std::string>& names, const std::vector<fs::path>& spared);
  /// Once the run has succeeded: deletes the superseded copies of the files that are there again.
  void replaced() const;

 private:
  fs::path folder_;
  std::vector<fs::path> set_aside_;  ///< By this run, or by failed ones before it.
};

}  // namespace kiso
