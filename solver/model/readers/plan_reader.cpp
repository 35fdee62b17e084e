#include "model/readers/plan_reader.hpp"

namespace kiso {
namespace {

const Columns load_columns{
    {"x", {"x座標"}},
    {"y", {"y座標"}},
    {"depth", {"z", "深さ", "深度"}},
    {"force", {"load", "p", "n", "axialforce", "荷重", "軸力", "柱荷重", "鉛直荷重", "柱軸力"}},
    {"pressure", {"q", "w", "荷重度", "圧力", "分布荷重", "接地圧"}},
    {"factor", {"係数"}},
    {"table", {}, false},
    {"x0", {"xmin", "xfrom"}},
    {"x1", {"xmax", "xto"}},
    {"y0", {"ymin", "yfrom"}},
    {"y1", {"ymax", "yto"}},
    {"name", {"id", "no", "label", "column", "名称", "符号", "番号", "柱"}, false}};

double depth_of(const Field& row) { return row.maybe("depth", units::length, Range::non_negative).value_or(0); }

Rectangle read_loaded_area(const Field& row, std::optional<Rectangle> everywhere) {
  if (everywhere && !row.has("x") && !row.has("y") && !row.has("x0") && !row.has("y0")) return *everywhere;
  if (!row.has("x0")) return read_rectangle(row);
  const auto at = [&](const char* key) { return row[key].number(units::length); };
  const Rectangle area{at("x0"), at("x1"), at("y0"), at("y1")};
  if (area.width() <= 0 || area.length() <= 0) row.fail("x1 must be greater than x0, and y1 than y0.");
  return area;
}

void add_load(Loads& loads, const Field& row, double factor, std::optional<Rectangle> everywhere) {
  factor *= row.maybe("factor", units::none).value_or(1);
  if (row.one_of({"pressure", "force"}) == "pressure") {
    loads.areas.push_back(
        {read_loaded_area(row, everywhere), factor * row["pressure"].number(units::pressure), depth_of(row)});
  } else {
    loads.columns.push_back({{row["x"].number(units::length), row["y"].number(units::length)},
                             factor * row["force"].number(units::force),
                             depth_of(row)});
  }
}

}  // namespace

std::array<double, 2> read_span(const Field& field, Unit unit) {
  const std::vector<Field> ends = field.items(2);
  const std::array<double, 2> span{ends[0].number(unit), ends[1].number(unit)};
  if (span[0] >= span[1]) field.fail("must run from a smaller to a larger value.");
  return span;
}

std::vector<Point> read_curve(const Field& list, Unit x, Unit y) {
  std::vector<Point> curve;
  for (const Field& item : list.items()) {
    const std::vector<Field> pair = item.items(2);
    curve.push_back({pair[0].number(x), pair[1].number(y)});
    if (curve.size() > 1 && curve.back().x < curve.end()[-2].x)
      item.fail("is out of order: the first numbers of the pairs must ascend.");
  }
  if (curve.empty() || curve.size() > 10'000) list.fail("give from 1 to 10000 pairs.");
  return curve;
}

Rectangle read_rectangle(const Field& table) {
  const auto x = read_span(table["x"]), y = read_span(table["y"]);
  return {x[0], x[1], y[0], y[1]};
}

std::vector<Probe> read_probes(const Field& list) {
  std::vector<Probe> probes;
  const std::vector<Node>& items = list.node().items;
  if (list.is(Node::Kind::text) || (!items.empty() && items[0].kind == Node::Kind::table)) {
    for (const Field& row : list.rows({load_columns[0], load_columns[1], load_columns[2], load_columns.back()})) {
      probes.push_back({{row["x"].number(units::length), row["y"].number(units::length)}, depth_of(row)});
    }
    return probes;
  }
  for (const Field& item : list.items()) {
    const std::vector<Field> at = item.items(item.node().items.size() == 3 ? 3 : 2);
    probes.push_back({{at[0].number(units::length), at[1].number(units::length)},
                      at.size() == 3 ? at[2].number(units::length, Range::non_negative) : 0});
  }
  return probes;
}

std::vector<Point> read_points(const Field& list) {
  std::vector<Point> points;
  for (const Probe& probe : read_probes(list)) {
    if (probe.depth != 0) list.fail("these points take no depth: give [x, y].");
    points.push_back(probe.at);
  }
  return points;
}

Region read_region(const Field& table, const Field& blamed, const std::vector<Field>& outlines) {
  std::vector<Ring> rings, holes;
  rings.reserve(outlines.size());
  for (const Field& outline : outlines) rings.push_back(read_points(outline));
  if (table.has("holes")) {
    for (const Field& hole : table["holes"].items()) holes.push_back(read_points(hole));
  }
  try {
    return Region(rings, holes);
  } catch (const InputError& error) {
    const std::string message = error.what();
    (message.starts_with("hole") ? table["holes"] : blamed).fail(message + ".");
  }
}

Loads read_loads(const Field& list, std::optional<Rectangle> everywhere) {
  Loads loads;
  for (const Field& row : list.rows(load_columns)) {
    if (!row.has("table")) {
      add_load(loads, row, 1, everywhere);
      continue;
    }
    const double factor = row.allow({"table", "factor", "name"}).maybe("factor", units::none).value_or(1);
    for (const Field& inner : row["table"].rows(load_columns)) add_load(loads, inner, factor, everywhere);
  }
  if (loads.areas.empty() && loads.columns.empty()) list.fail("give at least one load.");
  return loads;
}

}  // namespace kiso
