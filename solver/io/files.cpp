#include "io/files.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <fstream>

#include "kiso/errors.hpp"
#include "messages/say.hpp"

namespace kiso {

std::string read_file(const fs::path& path, size_t limit_megabytes) {
  std::error_code error;
  const fs::file_status status = fs::status(path, error);
  if (error) throw InputError(say("{}: cannot be read: {}. Check the path.", path.string(), error.message()));
  if (!fs::is_regular_file(status))
    throw InputError(say("{}: is not a regular file. Give a file's path.", path.string()));
  const auto size = fs::file_size(path);
  if (size > limit_megabytes << 20) {
    throw InputError(
        say("{}: is too large: the limit for this kind of file is {} MB. Check that it is the right file.",
            path.string(), limit_megabytes));
  }
  std::string bytes(size, '\0');
  std::ifstream in(path, std::ios::binary);
  if (!in || !in.read(bytes.data(), static_cast<std::streamsize>(size))) {
    throw InputError(say("{}: cannot be read: {}.", path.string(), verbatim(std::strerror(errno))));
  }
  return bytes;
}

bool write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return false;
    if (written > 0) bytes.remove_prefix(written);
  }
  return true;
}

void make_folder(const fs::path& path) {
  std::error_code error;
  fs::create_directories(path, error);
  if (!error && ::access(path.c_str(), W_OK) != 0) error.assign(errno, std::generic_category());
  if (error)
    throw InputError(
        say("{}: is not a folder that can be written to: {}. Choose another.", path.string(), error.message()));
}

void write_file(const fs::path& path, std::string_view content) {
  if (path.has_parent_path()) make_folder(path.parent_path());
  const fs::path draft = path.parent_path() / fmt::format(".{}.{}.tmp", path.filename().string(), getpid());
  const int file = ::open(draft.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW | O_CLOEXEC, 0666);
  bool done = file >= 0 && write_all(file, content) && ::fsync(file) == 0;
  if (file >= 0) done = ::close(file) == 0 && done;
  if (done && ::rename(draft.c_str(), path.c_str()) == 0) return;
  const std::string reason = std::strerror(errno);
  ::unlink(draft.c_str());
  throw InputError(say("{}: cannot be written: {}. Choose another place.", path.string(), reason));
}

bool among(const std::vector<fs::path>& files, const fs::path& path) {
  std::error_code absent;
  return std::any_of(files.begin(), files.end(),
                     [&](const fs::path& file) { return fs::equivalent(file, path, absent); });
}

void refuse_to_replace(const std::vector<fs::path>& inputs, const fs::path& output) {
  if (among(inputs, output))
    throw InputError(say("{}: is an input, and would be replaced. Choose another --out.", output.string()));
}

ScratchFolder::ScratchFolder() {
  std::string name = (fs::temp_directory_path() / "kiso-XXXXXX").string();
  if (::mkdtemp(name.data()) == nullptr) {
    throw InputError(say("{}: cannot be made: {}. Set TMPDIR.", name, verbatim(std::strerror(errno))));
  }
  path_ = fs::absolute(name);
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

constexpr const char* superseded = ".superseded";

EarlierOutput::EarlierOutput(fs::path folder, const std::vector<std::string>& names,
                             const std::vector<fs::path>& spared)
    : folder_(std::move(folder)) {
  for (const std::string& name : names) {
    const fs::path path = folder_ / name;
    std::error_code error;
    if (!fs::is_regular_file(path, error) || among(spared, path)) continue;
    fs::rename(path, folder_ / (name + superseded), error);
    if (error)
      throw InputError(say("{}: an earlier run's file cannot be set aside: {}.", path.string(), error.message()));
  }
  std::error_code ignored;
  for (const auto& entry : fs::directory_iterator(folder_, ignored)) {
    const fs::path& path = entry.path();
    if (path.extension() == superseded && !fs::exists(folder_ / path.stem(), ignored)) set_aside_.push_back(path);
  }
}

void EarlierOutput::replaced() const {
  std::error_code ignored;
  for (const fs::path& path : set_aside_) {
    if (fs::exists(folder_ / path.stem(), ignored)) fs::remove(path, ignored);
  }
}

}  // namespace kiso
