#include "model/readers/beam_reader.hpp"

#include <algorithm>

#include "model/readers/plan_reader.hpp"

namespace kiso {
namespace {

const Columns beam_columns{{"name", {"id", "no", "label", "beam", "符号", "名称", "番号"}, false},
                           {"from", {"start", "始端"}, false},
                           {"to", {"end", "終端"}, false},
                           {"x0", {"xfrom"}},
                           {"y0", {"yfrom"}},
                           {"x1", {"xto"}},
                           {"y1", {"yto"}},
                           {"width", {"b", "幅", "梁幅"}},
                           {"depth", {"d", "h", "せい", "梁せい"}},
                           {"modulus", {"e", "ヤング係数"}},
                           {"poisson", {"ν", "ポアソン比"}}};

/// A column, or the middle of a support that has none.
struct BeamNode {
  Point at;
  size_t support = 0;
  std::string name;
};

std::vector<BeamNode> beam_nodes(const std::vector<LoadRow>& loads, const Foundation& foundation) {
  std::vector<BeamNode> nodes;
  for (const LoadRow& row : loads) {
    if (row.area || row.wall || row.of_one_case || std::ranges::count(nodes, row.column.at, &BeamNode::at) > 0)
      continue;
    if (const auto support = foundation.support_at(row.column.at))
      nodes.push_back({row.column.at, *support, row.name});
  }
  for (size_t s = 0; s < foundation.supports.size(); ++s) {
    const Support& support = foundation.supports[s];
    const Point middle = support.raft.plan.bounds().centre();
    const auto columns = std::ranges::count(nodes, s, &BeamNode::support);
    if (columns == 0 && support.raft.plan.contains(middle)) nodes.push_back({middle, s});
    if (const auto only = std::ranges::find(nodes, s, &BeamNode::support);
        columns < 2 && only != nodes.end() && only->name.empty())
      only->name = support.name;
  }
  return nodes;
}

Point named_end(const Field& end, const std::vector<BeamNode>& nodes, const Foundation& foundation) {
  const std::string name = end.text();
  const auto has_name = [&](const BeamNode& node) { return node.name == name; };
  const auto is_under = [&](const BeamNode& node) { return foundation.supports[node.support].name == name; };
  if (std::ranges::count_if(nodes, has_name) == 1) return std::ranges::find_if(nodes, has_name)->at;
  if (std::ranges::count_if(nodes, is_under) == 1) return std::ranges::find_if(nodes, is_under)->at;
  end.fail(say("{} is not the name of one column, or of a support with one. Correct it, or give [x, y].",
               excerpt(name)));
}

Beam read_section(const Field& row, const std::optional<Field>& defaults) {
  const auto holder = [&](std::string_view key) {
    return !row.has(key) && defaults && defaults->has(key) ? *defaults : row;
  };
  return {.width = holder("width")["width"].number(units::length, Range::positive),
          .depth = holder("depth")["depth"].number(units::length, Range::positive),
          .modulus = holder("modulus")["modulus"].number(units::modulus, Range::positive),
          .poisson = holder("poisson").number_or("poisson", units::none, Range::poisson, Beam{}.poisson)};
}

/// A beam on one rigid support would carry nothing.
void lay_grid(const Field& model, const std::vector<BeamNode>& nodes, Foundation& foundation) {
  if (!model.has("beam_defaults"))
    model["beams"].fail(say("a grid needs [beam_defaults], with the width, the depth and the modulus."));
  const Beam section = read_section(model["beam_defaults"], std::nullopt);
  std::vector<Point> places;
  places.reserve(nodes.size());
  for (const BeamNode& node : nodes) places.push_back(node.at);
  for (const auto& [a, b] : neighbours_among(places)) {
    const BeamNode &from = nodes[a], &to = nodes[b];
    if (from.support == to.support &&
        std::holds_alternative<Rigid>(foundation.supports[from.support].raft.structure))
      continue;
    Beam& beam = foundation.beams.emplace_back(section);
    beam.from = from.at;
    beam.to = to.at;
    if (!from.name.empty() && !to.name.empty()) beam.name = from.name + "-" + to.name;
  }
  if (foundation.beams.empty()) model["beams"].warn("no_beams", say("the grid has no two columns to join."));
}

}  // namespace

void read_beams(const Field& model, const std::vector<LoadRow>& loads, Foundation& foundation) {
  if (!model.has("beams")) return;
  const auto defaults = model.find("beam_defaults");
  if (defaults) defaults->allow({"width", "depth", "modulus", "poisson"});
  const Field list = model["beams"];
  const std::vector<BeamNode> nodes = beam_nodes(loads, foundation);
  if (list.is(Node::Kind::text) && lower(list.text()) == "grid") return lay_grid(model, nodes, foundation);
  for (const Field& row :
       list.rows(beam_columns, {max_beams, say("a foundation may have at most {} beams", max_beams)})) {
    Beam& beam = foundation.beams.emplace_back(read_section(row, defaults));
    beam.name = row.text_or("name");
    const bool is_named = row.has("from") && row["from"].is(Node::Kind::text) && row["to"].is(Node::Kind::text);
    const auto end_of = [&](const char* key) {
      return row[key].is(Node::Kind::text) ? named_end(row[key], nodes, foundation) : read_place(row[key]);
    };
    const auto [from, to] = row.has("from") ? std::array{end_of("from"), end_of("to")} : read_ends(row);
    beam.from = from;
    beam.to = to;
    if (is_named && beam.name.empty()) beam.name = row["from"].text() + "-" + row["to"].text();
    const auto same_ends = [&](const Beam& other) {
      return (other.from == beam.from && other.to == beam.to) || (other.from == beam.to && other.to == beam.from);
    };
    const Message name = foundation.name_of_beam(foundation.beams.size() - 1);
    if (std::ranges::count_if(foundation.beams, same_ends) > 1)
      row.warn("twin_beam",
               say("{} has the ends of another beam, and both act. Take one out, unless there are two.", name));
    for (const Point& end : {from, to}) {
      if (!foundation.support_at(end))
        row.fail(
            sentence(say("{} ends at ({:g}, {:g}), on no support: move that end onto one", name, end.x, end.y)));
    }
  }
}

}  // namespace kiso
