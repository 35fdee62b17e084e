// Debian's library for DXF is under the GPL, so the four kinds of entity are written here.

#include "model/results/plan_drawing.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <numbers>

#include "io/encoding.hpp"

namespace kiso {
namespace {

constexpr double text_height = 0.25, mark_radius = 0.15, hole_radius = 0.4;
/// Each with its number in AutoCAD's index of colours.
constexpr std::array<std::pair<std::string_view, int>, 6> drawn_layers{
    {{"SUPPORTS", 7}, {"PILES", 5}, {"BEAMS", 8}, {"COLUMNS", 1}, {"BOREHOLES", 3}, {"LABELS", 7}}};

/// ASCII, with all else as \U+XXXX. The signs that would start a control code go the same way.
std::string dxf_text(const std::string& text) {
  const std::string valid = printable(text);
  std::string plain;
  for (size_t i = 0; i < valid.size();) {
    const auto first = static_cast<unsigned char>(valid[i]);
    const int bytes = std::max(std::countl_one(first), 1);
    unsigned code = bytes == 1 ? first : first & (0xFFU >> (bytes + 1));
    for (int k = 1; k < bytes; ++k) code = (code << 6U) | (static_cast<unsigned char>(valid.at(i + k)) & 0x3FU);
    i += bytes;
    if (code < ' ' || code > 0xFFFF)
      plain += ' ';
    else if (code > '~' || code == '\\' || code == '%' || code == '^')
      plain += fmt::format("\\U+{:04X}", code);
    else
      plain += static_cast<char>(code);
  }
  return plain;
}

class Drawing {
 public:
  explicit Drawing(const Results& results) : results_(results) {}

  std::string whole() {
    text_ = "0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1009\n9\n$INSUNITS\n70\n6\n0\nENDSEC\n";
    text_ += fmt::format("0\nSECTION\n2\nTABLES\n0\nTABLE\n2\nLAYER\n70\n{}\n", drawn_layers.size());
    for (const auto& [name, colour] : drawn_layers)
      text_ += fmt::format("0\nLAYER\n2\n{}\n70\n0\n62\n{}\n6\nCONTINUOUS\n", name, colour);
    text_ += "0\nENDTAB\n0\nENDSEC\n0\nSECTION\n2\nENTITIES\n";
    add_outlines();
    for (size_t i = 0; i < rows("piles"); ++i) {
      add_piles(i);
      label(place("piles", i), std::to_string(i + 1));
    }
    for (size_t i = 0; i < rows("beams"); ++i) {
      entity("LINE", "BEAMS", {number("beams.x0", i), number("beams.y0", i)});
      text_ += fmt::format("11\n{:.4f}\n21\n{:.4f}\n31\n0\n", number("beams.x1", i), number("beams.y1", i));
    }
    for (size_t i = 0; i < rows("columns"); ++i) circle("COLUMNS", place("columns", i), mark_radius);
    for (size_t i = 0; i < rows("boreholes"); ++i) {
      const Point at = place("boreholes", i);
      circle("BOREHOLES", at, hole_radius);
      label({at.x + hole_radius, at.y + hole_radius}, word("boreholes.name", i));
    }
    for (size_t i = 0; i < rows("rafts"); ++i) {
      const Point at = place("rafts", i);
      label({at.x - number("rafts.width", i) / 2, at.y + (number("rafts.length", i) + text_height) / 2},
            fmt::format("{} {}, {:.4g} x {:.4g} m", word("rafts.name", i), word("rafts.type", i),
                        number("rafts.width", i), number("rafts.length", i)));
    }
    return text_ + "0\nENDSEC\n0\nEOF\n";
  }

 private:
  size_t rows(const std::string& table) const {
    const std::vector<const Series*> columns = results_.table(table);
    return columns.empty() ? 0 : columns[0]->size();
  }
  double number(const std::string& column, size_t row) const { return results_.find(column)->numbers[row]; }
  std::string word(const std::string& column, size_t row) const { return results_.find(column)->words[row].text(); }
  Point place(const std::string& table, size_t row) const {
    return {number(table + ".x", row), number(table + ".y", row)};
  }

  void entity(std::string_view kind, std::string_view layer, Point at) {
    text_ += fmt::format("0\n{}\n8\n{}\n10\n{:.4f}\n20\n{:.4f}\n30\n0\n", kind, layer, at.x, at.y);
  }
  void circle(std::string_view layer, Point at, double radius) {
    entity("CIRCLE", layer, at);
    text_ += fmt::format("40\n{:.4f}\n", radius);
  }
  void label(Point at, const std::string& words) {
    entity("TEXT", "LABELS", at);
    text_ += fmt::format("40\n{}\n1\n{}\n", text_height, dxf_text(words));
  }

  void add_outlines() {
    for (size_t i = 0; i < rows("outline"); ++i) {
      const double ring = number("outline.ring", i);
      if (i == 0 || number("outline.ring", i - 1) != ring) {
        entity("POLYLINE", "SUPPORTS", {});
        text_ += "66\n1\n70\n1\n";
      }
      entity("VERTEX", "SUPPORTS", place("outline", i));
      if (i + 1 == rows("outline") || number("outline.ring", i + 1) != ring) text_ += "0\nSEQEND\n8\nSUPPORTS\n";
    }
  }

  /// Several at one place stand on their circle.
  void add_piles(size_t row) {
    const Pile pile{
        .at = place("piles", row),
        .diameter = number("piles.diameter", row),
        .count = results_.find("piles.count") != nullptr ? static_cast<int>(number("piles.count", row)) : 1};
    for (int k = 0; k < pile.count; ++k) {
      const double turn = 2 * std::numbers::pi * k / pile.count, radius = group_radius(pile);
      circle("PILES", {pile.at.x + radius * std::cos(turn), pile.at.y + radius * std::sin(turn)},
             pile.diameter / 2);
    }
  }

  const Results& results_;
  std::string text_;
};

}  // namespace

std::string plan_as_dxf(const Results& results) { return Drawing(results).whole(); }

}  // namespace kiso
