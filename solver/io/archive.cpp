#include "io/archive.hpp"

#include <fmt/core.h>
#include <zip.h>

#include "kiso/errors.hpp"
#include "messages/say.hpp"

namespace kiso {
namespace {

[[noreturn]] void refuse_damaged() { throw InputError(say("the workbook is damaged. Open it, and save it again")); }

}  // namespace

Archive::Archive(std::string bytes, size_t limit_megabytes)
    : bytes_(std::move(bytes)), archive_(nullptr, zip_discard) {
  zip_source_t* source = zip_source_buffer_create(bytes_.data(), bytes_.size(), 0, nullptr);
  if (source == nullptr) throw std::bad_alloc();
  archive_.reset(zip_open_from_source(source, ZIP_RDONLY, nullptr));
  if (!archive_) {
    zip_source_free(source);
    refuse_damaged();
  }
  zip_uint64_t room = limit_megabytes << 20;
  for (zip_int64_t i = 0; i < zip_get_num_entries(archive_.get(), 0); ++i) {
    zip_stat_t entry;
    if (zip_stat_index(archive_.get(), i, 0, &entry) != 0) refuse_damaged();
    if (entry.size > room)
      throw InputError(
          say("the workbook unpacks to more than {} MB. Copy the table into a new one", limit_megabytes));
    room -= entry.size;
  }
}

std::optional<std::string> Archive::part(const std::string& name) const {
  zip_stat_t entry;
  if (zip_stat(archive_.get(), name.c_str(), ZIP_FL_NOCASE, &entry) != 0) return std::nullopt;
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(zip_fopen_index(archive_.get(), entry.index, 0),
                                                               zip_fclose);
  std::string content(entry.size, '\0');
  // Reading past the end makes libzip compare the checksum.
  char beyond = 0;
  if (!file || zip_fread(file.get(), content.data(), content.size()) != static_cast<zip_int64_t>(content.size()) ||
      zip_fread(file.get(), &beyond, 1) != 0)
    refuse_damaged();
  return content;
}

}  // namespace kiso
