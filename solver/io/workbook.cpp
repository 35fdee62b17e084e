#include "io/workbook.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <map>
#include <pugixml.hpp>

#include "io/files.hpp"
#include "io/text.hpp"
#include "io/units.hpp"
#include "kiso/errors.hpp"

namespace kiso {
namespace {

constexpr size_t unpacked_megabytes = 64, cell_megabytes = 256, max_sheets = 1'000;
constexpr int last_row = 1 << 20;
constexpr size_t last_column = 1 << 14;

/// Programs differ in the prefixes that they give to names.
std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

std::vector<pugi::xml_node> elements(pugi::xml_node parent, std::string_view name) {
  std::vector<pugi::xml_node> found;
  for (const pugi::xml_node child : parent.children()) {
    if (local_name(child.name()) == name) found.push_back(child);
  }
  return found;
}

pugi::xml_node element(pugi::xml_node parent, std::string_view name) {
  return parent.find_child([&](pugi::xml_node child) { return local_name(child.name()) == name; });
}

pugi::xml_document xml_part(const Archive& archive, const std::string& name) {
  const auto text = archive.part(name);
  if (!text) throw InputError(say("it is an archive, but no whole .xlsx workbook. Save it as .xlsx or CSV"));
  pugi::xml_document document;
  if (!document.load_buffer(text->data(), text->size(), pugi::parse_default | pugi::parse_ws_pcdata_single))
    throw InputError(say("the workbook is damaged. Open it, and save it again"));
  return document;
}

struct Link {
  std::string kind;
  std::string part;
};

/// The parts that a part refers to, by their ids.
std::map<std::string, Link> links_of(const Archive& archive, const fs::path& part) {
  const pugi::xml_document list =
      xml_part(archive, part.parent_path() / "_rels" / (part.filename().string() + ".rels"));
  std::map<std::string, Link> links;
  for (const pugi::xml_node link : elements(list.document_element(), "Relationship")) {
    const std::string type = link.attribute("Type").value();
    links[link.attribute("Id").value()] = {
        type.substr(type.rfind('/') + 1),
        (part.parent_path() / link.attribute("Target").value()).lexically_normal().relative_path()};
  }
  return links;
}

/// Its runs, without the phonetic guide that Japanese Excel keeps beside them.
std::string rich_text(pugi::xml_node item) {
  std::string text = element(item, "t").text().get();
  for (const pugi::xml_node run : elements(item, "r")) text += element(run, "t").text().get();
  return replace_all(text, "_x000D_", "");
}

Workbook::Kind kind_of_code(std::string_view code) {
  std::string symbols;
  for (size_t i = 0; i < code.size(); ++i) {
    if (code[i] == '"' || code[i] == '[') {
      i = std::min(code.find(code[i] == '"' ? '"' : ']', i + 1), code.size());
    } else if (code[i] == '\\' || code[i] == '_' || code[i] == '*') {
      ++i;
    } else {
      symbols += code[i];
    }
  }
  if (symbols.find('%') != std::string::npos) return Workbook::Kind::percent;
  const bool dated =
      lower(symbols).find_first_of("ymdh") != std::string::npos && symbols.find_first_of("0#") == std::string::npos;
  return dated ? Workbook::Kind::date : Workbook::Kind::number;
}

/// The quoted text that ends the format of positive numbers, if it is a unit. A comma before it scales the number.
std::string unit_of_code(std::string_view code) {
  code = code.substr(0, code.find(';'));
  const size_t open = code.size() > 2 && code.ends_with('"') ? code.rfind('"', code.size() - 2) : 0;
  if (open == 0 || open == std::string_view::npos || code[open - 1] == ',') return "";
  const std::string text(trim(code.substr(open + 1, code.size() - open - 2)));
  const auto unit = parse_unit(text);
  return unit && unit->dimension != Dimension{} ? text : "";
}

/// The built-in ones, with the East Asian dates.
Workbook::Kind kind_of_id(int id) {
  const auto within = [&](int first, int last) { return id >= first && id <= last; };
  if (within(9, 10)) return Workbook::Kind::percent;
  return within(14, 22) || within(27, 36) || within(45, 47) || within(50, 58) ? Workbook::Kind::date
                                                                              : Workbook::Kind::number;
}

std::vector<Workbook::Format> read_formats(pugi::xml_node styles) {
  std::map<int, Workbook::Format> own;
  for (const pugi::xml_node format : elements(element(styles, "numFmts"), "numFmt")) {
    const std::string_view code = format.attribute("formatCode").value();
    own[format.attribute("numFmtId").as_int()] = {kind_of_code(code), unit_of_code(code)};
  }
  std::vector<Workbook::Format> formats;
  for (const pugi::xml_node style : elements(element(styles, "cellXfs"), "xf")) {
    const int id = style.attribute("numFmtId").as_int();
    formats.push_back(own.contains(id) ? own[id] : Workbook::Format{kind_of_id(id)});
  }
  return formats;
}

struct Address {
  int row = 0;        ///< From 1.
  size_t column = 0;  ///< From 0.
};

Address address_of(std::string_view name) {
  size_t letters = 0, column = 0;
  for (; letters < std::min<size_t>(name.size(), 3) && name[letters] >= 'A' && name[letters] <= 'Z'; ++letters)
    column = 26 * column + (name[letters] - 'A' + 1);
  int row = 0;
  std::from_chars(name.data() + letters, name.data() + name.size(), row);
  if (column < 1 || column > last_column || row < 1 || row > last_row)
    throw InputError(say("the workbook is damaged. Open it, and save it again"));
  return {row, column - 1};
}

/// To the 15 digits that Excel shows. A date is no number: Excel makes one of a depth that is typed as 1-2.
SheetCell number_cell(std::string_view stored, const Workbook::Format& format) {
  const auto number = leading_number(stored);
  if (!number || !number->rest.empty()) return {std::string(stored)};
  if (format.kind == Workbook::Kind::date) return {fmt::format("date:{:g}", number->value)};
  const bool percent = format.kind == Workbook::Kind::percent;
  const std::string unit = percent ? "%" : format.unit;
  return {.text = fmt::format("{:.15g}{}{}", number->value * (percent ? 100 : 1), unit.empty() ? "" : " ", unit),
          .exact = true};
}

SheetCell read_cell(pugi::xml_node cell, const std::vector<std::string>& strings,
                    const std::vector<Workbook::Format>& formats) {
  const std::string_view type = cell.attribute("t").value(), stored = trim(element(cell, "v").text().get());
  if (type == "inlineStr") return {std::string(trim(rich_text(element(cell, "is"))))};
  if (stored.empty()) {
    const bool uncomputed = !element(cell, "f").empty() && (type != "str" || element(cell, "v").empty());
    return {.text = uncomputed ? "=" : "", .uncomputed = uncomputed};
  }
  if (type == "s") {
    const size_t index = element(cell, "v").text().as_uint();
    if (index >= strings.size()) throw InputError(say("the workbook is damaged. Open it, and save it again"));
    return {std::string(trim(strings[index]))};
  }
  if (type == "b") return {stored == "0" ? "false" : "true"};
  if (type == "d") return {"date:" + std::string(stored)};
  if (!type.empty() && type != "n") return {std::string(stored)};
  const size_t style = cell.attribute("s").as_uint();
  return number_cell(stored, style < formats.size() ? formats[style] : Workbook::Format{});
}

/// The cells of a sheet as they are met, within a budget of memory.
class CellGrid {
 public:
  explicit CellGrid(size_t& room) : room_(room) {}

  void put(Address at, SheetCell cell, bool hidden = false) {
    if (cell.text.empty()) return;
    SheetRow& row = rows_.try_emplace(at.row, SheetRow{.line = at.row, .hidden = hidden}).first->second;
    const size_t width = std::max(row.cells.size(), at.column + 1);
    const size_t bytes = (width - row.cells.size() + 1) * sizeof(SheetCell) + cell.text.size();
    if (bytes > room_) throw InputError(say("the workbook has too many cells. Copy the table into a new one"));
    room_ -= bytes;
    row.cells.resize(width);
    row.cells[at.column] = std::move(cell);
  }

  void merge(Address first, Address last) {
    const auto row = rows_.find(first.row);
    if (row == rows_.end() || first.column >= row->second.cells.size() || last.column < first.column) return;
    SheetCell& head = row->second.cells[first.column];
    head.span = last.column - first.column + 1;
    SheetCell copy = head;
    copy.from_above = true;
    for (int below = first.row + 1; below <= last.row && !copy.text.empty(); ++below)
      put({below, first.column}, copy);
  }

  size_t row_count() const { return rows_.size(); }

  /// A row that is only the lower part of merged cells is none.
  SheetRows take() {
    SheetRows rows;
    for (auto& [line, row] : rows_) {
      if (std::ranges::any_of(row.cells,
                              [](const SheetCell& cell) { return !cell.text.empty() && !cell.from_above; }))
        rows.push_back(std::move(row));
    }
    return rows;
  }

 private:
  size_t& room_;
  std::map<int, SheetRow> rows_;
};

}  // namespace

Workbook::Workbook(std::string bytes)
    : archive_(std::move(bytes), unpacked_megabytes), room_(cell_megabytes << 20) {
  std::string main;
  for (const auto& [id, link] : links_of(archive_, "")) {
    if (link.kind == "officeDocument") main = link.part;
  }
  const pugi::xml_document book = xml_part(archive_, main.ends_with(".xml") ? main : "");
  std::map<std::string, Link> links = links_of(archive_, main);
  std::map<std::string, std::string> shared;
  for (const auto& [id, link] : links) shared[link.kind] = link.part;
  if (shared.contains("styles")) formats_ = read_formats(xml_part(archive_, shared["styles"]).document_element());
  if (shared.contains("sharedStrings")) {
    const pugi::xml_document strings = xml_part(archive_, shared["sharedStrings"]);
    for (const pugi::xml_node item : elements(strings.document_element(), "si"))
      strings_.push_back(rich_text(item));
  }
  for (const pugi::xml_node sheet : elements(element(book.document_element(), "sheets"), "sheet")) {
    const Link& link =
        links[sheet.find_attribute([](pugi::xml_attribute one) { return local_name(one.name()) == "id"; }).value()];
    const std::string_view state = sheet.attribute("state").as_string("visible");
    if (link.kind == "worksheet" && std::ranges::count(sheets_, link.part, &Sheet::part) == 0)
      sheets_.push_back({sheet.attribute("name").value(), link.part, state != "visible"});
    if (sheets_.size() > max_sheets)
      throw InputError(say("the workbook has too many cells. Copy the table into a new one"));
  }
  if (sheets_.empty())
    throw InputError(say("it is an archive, but no whole .xlsx workbook. Save it as .xlsx or CSV"));
}

SheetRows Workbook::rows(const Sheet& sheet, size_t most) {
  const pugi::xml_document document = xml_part(archive_, sheet.part);
  CellGrid grid(room_);
  Address at;
  for (const pugi::xml_node row : elements(element(document.document_element(), "sheetData"), "row")) {
    at = {std::clamp(row.attribute("r").as_int(at.row + 1), 1, last_row), 0};
    for (const pugi::xml_node cell : elements(row, "c")) {
      if (const pugi::xml_attribute name = cell.attribute("r")) at = address_of(name.value());
      grid.put(at, read_cell(cell, strings_, formats_), row.attribute("hidden").as_bool());
      ++at.column;
    }
    if (grid.row_count() >= most) return grid.take();
  }
  for (const pugi::xml_node merged : elements(element(document.document_element(), "mergeCells"), "mergeCell")) {
    const std::string_view range = merged.attribute("ref").value();
    grid.merge(address_of(range), address_of(range.substr(range.find(':') + 1)));
  }
  return grid.take();
}

}  // namespace kiso
