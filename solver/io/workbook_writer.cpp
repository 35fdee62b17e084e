#include "io/workbook_writer.hpp"

#include <xlsxwriter.h>

#include <algorithm>

#include "io/encoding.hpp"
#include "io/files.hpp"
#include "messages/say.hpp"

namespace kiso {
namespace {

constexpr size_t largest_workbook_megabytes = 256;
/// In characters.
constexpr size_t narrowest_column = 9, widest_column = 50;
/// The library stamps a workbook with the time unless it is given one, and equal schedules should be equal files.
constexpr time_t fixed_stamp = 946'684'800;

lxw_error write_sheet(lxw_workbook* book, const WrittenSheet& sheet, lxw_format* bold) {
  lxw_worksheet* page = workbook_add_worksheet(book, sheet.name.c_str());
  if (page == nullptr) return LXW_ERROR_PARAMETER_VALIDATION;
  worksheet_freeze_panes(page, 1, 1);
  lxw_error error = LXW_NO_ERROR;
  for (size_t column = 0; column < sheet.headings.size(); ++column) {
    const auto at = static_cast<lxw_col_t>(column);
    size_t width = sheet.headings[column].size();
    error = std::max(error, worksheet_write_string(page, 0, at, sheet.headings[column].c_str(), bold));
    for (lxw_row_t row = 0; row < sheet.rows.size(); ++row) {
      const auto& cell = sheet.rows[row].at(column);
      const auto* text = std::get_if<std::string>(&cell);
      if (text != nullptr) width = std::max(width, text->size());
      error = std::max(error, text != nullptr
                                  ? worksheet_write_string(page, row + 1, at, printable(*text).c_str(), nullptr)
                                  : worksheet_write_number(page, row + 1, at, std::get<double>(cell), nullptr));
    }
    worksheet_set_column(page, at, at, static_cast<double>(std::clamp(width + 2, narrowest_column, widest_column)),
                         nullptr);
  }
  return error;
}

}  // namespace

std::string workbook_of(const std::vector<WrittenSheet>& sheets) {
  const ScratchFolder scratch;
  const fs::path path = scratch.path() / "workbook.xlsx";
  std::string folder = scratch.path().string();
  lxw_workbook_options options{};
  options.tmpdir = folder.data();
  lxw_workbook* book = workbook_new_opt(path.c_str(), &options);
  if (book == nullptr) throw std::bad_alloc();
  lxw_doc_properties properties{};
  properties.created = fixed_stamp;
  workbook_set_properties(book, &properties);
  lxw_format* bold = workbook_add_format(book);
  format_set_bold(bold);
  lxw_error error = LXW_NO_ERROR;
  for (const WrittenSheet& sheet : sheets) error = std::max(error, write_sheet(book, sheet, bold));
  error = std::max(error, workbook_close(book));
  if (error != LXW_NO_ERROR)
    throw InputError(say("the workbook could not be written: {}", verbatim(lxw_strerror(error))));
  return read_file(path, largest_workbook_megabytes);
}

}  // namespace kiso
