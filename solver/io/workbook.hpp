#pragma once

// Excel's .xlsx files, after ECMA-376. No formula is computed, no link followed and no entity expanded.

#include "io/archive.hpp"
#include "io/sheet.hpp"

#include <cstdint>

namespace kiso {

class Workbook {
 public:
  struct Sheet {
    std::string name;
    std::string part;
    bool hidden = false;
  };
  enum class Kind { number, percent, date };
  struct Format {
    Kind kind = Kind::number;
    std::string unit;  ///< As the format 0" tf" shows after the number.
  };

  /// This and rows() throw InputError, without the file's name.
  explicit Workbook(std::string bytes);

  const std::vector<Sheet>& sheets() const { return sheets_; }
  /// Reading ends when there are `most` rows with something in them.
  SheetRows rows(const Sheet& sheet, size_t most = SIZE_MAX);

 private:
  Archive archive_;
  std::vector<Sheet> sheets_;
  std::vector<std::string> strings_;
  std::vector<Format> formats_;  ///< By a cell's style.
  size_t room_;  ///< The bytes that cells may yet take. A short file can repeat a long text, or merge a vast range.
};

}  // namespace kiso
