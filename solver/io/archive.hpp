#pragma once

#include <memory>
#include <optional>
#include <string>

struct zip;

namespace kiso {

/// A ZIP archive in memory. Nothing is unpacked to disk.
class Archive {
 public:
  /// Throws InputError, before anything is unpacked, if it is damaged or its parts add up to more than the limit.
  Archive(std::string bytes, size_t limit_megabytes);

  /// Absent if there is no such part. Throws InputError if it is damaged, or larger than it says.
  std::optional<std::string> part(const std::string& name) const;

 private:
  std::string bytes_;
  std::unique_ptr<zip, void (*)(zip*)> archive_;
};

}  // namespace kiso
