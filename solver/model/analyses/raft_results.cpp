#include "model/analyses/raft_results.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "model/analyses/layer_results.hpp"
#include "model/results/range_of_application.hpp"

namespace kiso {
namespace {

double secant(double force, double settlement) { return force > 0 && settlement > 0 ? force / settlement : 0; }

void add_nodes(Results& results, const Raft& raft, const RaftResult& result) {
  using N = RaftNode;
  const std::vector<N>& nodes = result.nodes;
  results.add("nodes.x", units::length, nodes, [](const N& n) { return n.at.x; });
  results.add("nodes.y", units::length, nodes, [](const N& n) { return n.at.y; });
  results.add("nodes.settlement", units::displacement, nodes, &N::settlement);
  results.add("nodes.pressure", units::pressure, nodes, &N::pressure);
  results.add("nodes.area", units::area, nodes, &N::area);
  results.add("nodes.spring", units::spring, nodes,
              [](const N& n) { return secant(n.pressure * n.area, n.settlement); });
  results.charts.push_back({Chart::Kind::map, "Settlement", {{"", "nodes.settlement"}}});
  if (raft.contact) results.charts.push_back({Chart::Kind::map, "Contact pressure", {{"", "nodes.pressure"}}});
  if (std::holds_alternative<Rigid>(raft.structure)) return;
  const bool plate = std::holds_alternative<Plate>(raft.structure);
  const Unit moment = plate ? Unit{"kN*m/m"} : units::moment, shear = plate ? units::spring : units::force;
  results.add("max_moment", moment, result.max_moment);
  results.add("max_shear", shear, result.max_shear);
  results.add("nodes.moment_x", moment, nodes, &N::moment_x);
  results.add("nodes.moment_y", moment, nodes, &N::moment_y);
  results.add("nodes.moment_xy", moment, nodes, &N::moment_xy);
  results.add("nodes.shear_x", shear, nodes, &N::shear_x);
  results.add("nodes.shear_y", shear, nodes, &N::shear_y);
}

/// The row of nodes along x that is nearest to the middle, and the outline.
void add_section(Results& results, const Raft& raft, std::vector<RaftNode> nodes) {
  const double middle = raft.plan.bounds().centre().y;
  const double y = std::min_element(nodes.begin(), nodes.end(), [&](const RaftNode& a, const RaftNode& b) {
                     return std::abs(a.at.y - middle) + 1e-9 < std::abs(b.at.y - middle);
                   })->at.y;
  std::erase_if(nodes, [&](const RaftNode& node) { return node.at.y != y; });
  results.add("section.x", units::length, nodes, [](const RaftNode& n) { return n.at.x; });
  results.add("section.settlement", units::displacement, nodes, &RaftNode::settlement);
  results.add("section.pressure", units::pressure, nodes, &RaftNode::pressure);
  results.charts.push_back(
      {Chart::Kind::along, "Settlement along the middle", {{"section.x", "section.settlement"}}});
  std::vector<double> ring;
  Ring corners;
  for (size_t i = 0; i < raft.plan.rings().size(); ++i) {
    corners.insert(corners.end(), raft.plan.rings()[i].begin(), raft.plan.rings()[i].end());
    ring.resize(corners.size(), static_cast<double>(i));
  }
  results.add("outline.ring", units::none, ring);
  results.add("outline.x", units::length, corners, &Point::x);
  results.add("outline.y", units::length, corners, &Point::y);
}

void add_piles(Results& results, const std::vector<Pile>& piles, const std::vector<PileResult>& found) {
  using P = PileResult;
  results.add("piles.x", units::length, piles, [](const Pile& p) { return p.at.x; });
  results.add("piles.y", units::length, piles, [](const Pile& p) { return p.at.y; });
  results.add("piles.length", units::length, piles, &Pile::length);
  results.add("piles.force", units::force, found, &P::force);
  if (piles.empty()) return;
  if (std::any_of(piles.begin(), piles.end(), [](const Pile& p) { return p.count > 1; }))
    results.add("piles.count", units::none, piles, &Pile::count);
  results.add("piles.settlement", units::displacement, found, &P::settlement);
  results.add("piles.tip_force", units::force, found, &P::tip_force);
  results.add("piles.spring", units::spring, found, [](const P& p) { return secant(p.force, p.settlement); });
  if (std::all_of(found.begin(), found.end(), [](const P& p) { return p.capacity.has_value(); })) {
    results.add("piles.capacity", units::force, found, [](const P& p) { return *p.capacity; });
  }
  std::vector<double> pile, depth, force, each;
  int spent = 0;
  for (size_t p = 0; p < found.size(); ++p) {
    depth.insert(depth.end(), found[p].depths.begin(), found[p].depths.end());
    force.insert(force.end(), found[p].axial_forces.begin(), found[p].axial_forces.end());
    pile.resize(depth.size(), static_cast<double>(p));
    each.push_back(found[p].force / piles[p].count);
    spent += found[p].force >= 0.999 * found[p].capacity.value_or(HUGE_VAL) ? 1 : 0;
  }
  if (spent > 0)
    results.warnings.push_back(
        fmt::format("{} of the piles carry their whole capacity, and have no reserve.", spent));
  const auto [least, most] = std::minmax_element(each.begin(), each.end());
  results.add("max_pile_force", units::force, *most);
  results.add("min_pile_force", units::force, *least);
  results.add("shafts.pile", units::none, pile);
  results.add("shafts.depth", units::length, depth);
  results.add("shafts.force", units::force, force);
  results.add("heaviest_pile.depth", units::length, found[most - each.begin()].depths);
  results.add("heaviest_pile.force", units::force, found[most - each.begin()].axial_forces);
  results.charts.push_back(
      {Chart::Kind::down, "Axial force in the heaviest pile", {{"heaviest_pile.depth", "heaviest_pile.force"}}});
}

/// The piles' share of the downward loads in each zone. Buoyancy, an upward load, then counts for the raft.
void add_zones(Results& results, const RaftModel& model, const RaftResult& raft) {
  results.add("zones.pile_share", units::share, model.zones, [&](const Rectangle& zone) {
    double load = 0, on_piles = 0;
    for (const auto& [area, pressure, depth] : model.loads.areas) {
      load += std::max(pressure, 0.0) * std::max(std::min(area.x1, zone.x1) - std::max(area.x0, zone.x0), 0.0) *
              std::max(std::min(area.y1, zone.y1) - std::max(area.y0, zone.y0), 0.0);
    }
    for (const ColumnLoad& column : model.loads.columns)
      load += zone.contains(column.at) ? std::max(column.force, 0.0) : 0;
    for (size_t p = 0; p < model.piles.size(); ++p)
      on_piles += zone.contains(model.piles[p].at) ? raft.piles[p].force : 0;
    return load > 0 ? on_piles / load : 0;
  });
}

std::string spring_file(const Results& results) {
  std::string text = "support,x (m),y (m),stiffness (kN/m)\n";
  for (const std::string table : {"nodes", "piles"}) {
    const Series* springs = results.find(table + ".spring");
    for (size_t i = 0; springs != nullptr && i < springs->size(); ++i) {
      text +=
          fmt::format("{},{},{},{}\n", table == "nodes" ? "ground" : "pile", results.find(table + ".x")->numbers[i],
                      results.find(table + ".y")->numbers[i], springs->numbers[i]);
    }
  }
  return text;
}

}  // namespace

void add_raft(Results& results, const RaftModel& model, const RaftResult& raft) {
  results.add("max_settlement", units::displacement, raft.max_settlement);
  results.add("min_settlement", units::displacement, raft.min_settlement);
  results.add("max_pressure", units::pressure, raft.max_pressure);
  results.add("min_pressure", units::pressure,
              std::min_element(raft.nodes.begin(), raft.nodes.end(), [](const auto& a, const auto& b) {
                return a.pressure < b.pressure;
              })->pressure);
  results.add("max_distortion", units::none, raft.max_distortion);
  results.add("max_slope", units::none, raft.max_slope);
  results.add("tilt", units::none, raft.tilt);
  results.add("raft_share", units::share, raft.raft_share);
  results.add("total_load", units::force, raft.total_load);
  results.add("contact_area", units::area, raft.contact_area);
  results.warnings.insert(results.warnings.end(), raft.warnings.begin(), raft.warnings.end());
  results.scope = scope_of(model, raft.total_load);
  add_nodes(results, model.raft, raft);
  add_section(results, model.raft, raft.nodes);
  add_piles(results, model.piles, raft.piles);
  if (!model.zones.empty() && !model.piles.empty()) add_zones(results, model, raft);
  if (!model.points.empty()) {
    results.add("points.x", units::length, model.points, &Point::x);
    results.add("points.y", units::length, model.points, &Point::y);
    results.add("points.settlement", units::displacement, raft.at_points);
  }
  if (model.ground.stiffness == Stiffness::strain_dependent) add_layers(results, raft.layers);
  results.attachments.push_back({"springs.csv", spring_file});
}

}  // namespace kiso
