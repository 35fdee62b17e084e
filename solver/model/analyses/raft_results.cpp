#include "model/analyses/raft_results.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "kiso/errors.hpp"
#include "model/analyses/fem_results.hpp"
#include "model/analyses/layer_results.hpp"
#include "model/analyses/limit_state_results.hpp"
#include "model/analyses/method_cautions.hpp"
#include "model/results/range_of_application.hpp"

namespace kiso {
namespace {

constexpr Unit moment_per_metre{"kN*m/m"};
/// A tension below this share of the largest pile force is rounding.
constexpr double force_rounding = 1e-6;

double secant(double force, double settlement) { return force > 0 && settlement > 0 ? force / settlement : 0; }

/// Moment and shear are per metre of a plate, and per beam of a grillage.
std::pair<Unit, Unit> section_units(const Raft& raft) {
  if (std::holds_alternative<Plate>(raft.structure)) return {moment_per_metre, units::spring};
  return {units::moment, units::force};
}

void add_nodes(Results& results, const Raft& raft, const RaftResult& result) {
  using N = RaftNode;
  const std::vector<N>& nodes = result.nodes;
  results.add("nodes.x", nodes, [](const N& n) { return n.at.x; });
  results.add("nodes.y", nodes, [](const N& n) { return n.at.y; });
  results.add("nodes.settlement", nodes, &N::settlement);
  results.add("nodes.pressure", nodes, &N::pressure);
  results.add("nodes.area", nodes, &N::area);
  results.add("nodes.spring", nodes, [](const N& n) { return secant(n.pressure * n.area, n.settlement); });
  results.charts.push_back({Chart::Kind::map, say("Settlement"), {{"", "nodes.settlement"}}});
  if (raft.contact) results.charts.push_back({Chart::Kind::map, say("Contact pressure"), {{"", "nodes.pressure"}}});
  if (std::holds_alternative<Rigid>(raft.structure)) return;
  const auto [moment, shear] = section_units(raft);
  results.add("nodes.moment_x", moment, nodes, &N::moment_x);
  results.add("nodes.moment_y", moment, nodes, &N::moment_y);
  results.charts.push_back({Chart::Kind::map, say("Moment along x"), {{"", "nodes.moment_x"}}});
  results.charts.push_back({Chart::Kind::map, say("Moment along y"), {{"", "nodes.moment_y"}}});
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
  results.add("section.x", nodes, [](const RaftNode& n) { return n.at.x; });
  results.add("section.settlement", nodes, &RaftNode::settlement);
  results.add("section.pressure", nodes, &RaftNode::pressure);
  results.charts.push_back(
      {Chart::Kind::along, say("Settlement along the middle"), {{"section.x", "section.settlement"}}});
  std::vector<double> ring;
  Ring corners;
  for (size_t i = 0; i < raft.plan.rings().size(); ++i) {
    corners.insert(corners.end(), raft.plan.rings()[i].begin(), raft.plan.rings()[i].end());
    ring.resize(corners.size(), static_cast<double>(i));
  }
  results.add("outline.ring", ring);
  results.add("outline.x", corners, &Point::x);
  results.add("outline.y", corners, &Point::y);
}

/// A pile in tension has its friction alone.
double capacity_its_way(const PileResult& pile) {
  return (pile.force < 0 ? pile.tension_capacity : pile.capacity).value_or(HUGE_VAL);
}

void add_piles(Results& results, const std::vector<Pile>& piles, const std::vector<PileResult>& found) {
  using P = PileResult;
  results.add("piles.x", piles, [](const Pile& p) { return p.at.x; });
  results.add("piles.y", piles, [](const Pile& p) { return p.at.y; });
  results.add("piles.length", piles, &Pile::length);
  results.add("piles.force", found, &P::force);
  if (piles.empty()) return;
  if (std::any_of(piles.begin(), piles.end(), [](const Pile& p) { return p.count > 1; }))
    results.add("piles.count", piles, &Pile::count);
  results.add("piles.settlement", found, &P::settlement);
  results.add("piles.tip_force", found, &P::tip_force);
  results.add("piles.spring", found, [](const P& p) { return secant(p.force, p.settlement); });
  if (std::all_of(found.begin(), found.end(), [](const P& p) { return p.capacity.has_value(); })) {
    results.add("piles.capacity", found, capacity_its_way);
  }
  std::vector<double> pile, depth, force, each;

  for (size_t p = 0; p < found.size(); ++p) {
    depth.insert(depth.end(), found[p].depths.begin(), found[p].depths.end());
    force.insert(force.end(), found[p].axial_forces.begin(), found[p].axial_forces.end());
    pile.resize(depth.size(), static_cast<double>(p));
    each.push_back(found[p].force / piles[p].count);
  }
  const auto most = std::max_element(each.begin(), each.end());

  results.add("shafts.pile", pile);
  results.add("shafts.depth", depth);
  results.add("shafts.force", force);
  results.add("heaviest_pile.depth", found[most - each.begin()].depths);
  results.add("heaviest_pile.force", found[most - each.begin()].axial_forces);
  results.charts.push_back({Chart::Kind::down,
                            say("Axial force in the heaviest pile"),
                            {{"heaviest_pile.depth", "heaviest_pile.force"}}});
}

/// The piles' share of the downward loads in each zone. Buoyancy, an upward load, then counts for the raft.
void add_zones(Results& results, const RaftModel& model, const RaftResult& raft) {
  results.add("zones.pile_share", model.zones, [&](const Rectangle& zone) {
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

void add_pile_values(Results& results, const std::vector<Pile>& piles, const std::vector<PileResult>& found) {
  if (piles.empty()) return;
  struct Force {
    double value;
    size_t pile;
    double depth;
  };
  Force most{-HUGE_VAL}, least{HUGE_VAL};
  int spent = 0;
  for (size_t p = 0; p < found.size(); ++p) {
    for (size_t i = 0; i < found[p].depths.size(); ++i) {
      const Force force{found[p].axial_forces[i] / piles[p].count, p, found[p].depths[i]};
      if (force.value > most.value) most = force;
      // Compression always dies away down the shaft, so below the head only tension counts.
      if (force.value < least.value && (i == 0 || force.value < -force_rounding * std::abs(most.value)))
        least = force;
    }
    spent += std::abs(found[p].force) >= 0.999 * capacity_its_way(found[p]) ? 1 : 0;
  }
  for (const auto& [name, force] : {std::pair{"max_pile_force", most}, {"min_pile_force", least}}) {
    results.add(name, force.value);
    results.at(in_pile(piles, force.pile, force.depth));
  }
  if (spent > 0)
    results.warn("spent_piles", say("{} of the piles carry their whole capacity, and have no reserve.", spent));
}

Message in_pile(const std::vector<Pile>& piles, size_t index, double depth) {
  return say("in pile {} {}{}", index + 1, at_place(piles[index].at.x, piles[index].at.y),
             depth > 0 ? say(", {} m down", rounded(depth, 3)) : Message());
}

void add_raft_values(Results& results, const RaftModel& model, const RaftResult& raft) {
  const RaftPlaces& places = raft.places;
  const auto add_at = [&](const std::string& name, Unit unit, double value, Point place) {
    results.add(name, unit, value);
    results.at(at_place(place.x, place.y));
  };
  add_at("max_settlement", units::displacement, raft.max_settlement, places.max_settlement);
  add_at("min_settlement", units::displacement, raft.min_settlement, places.min_settlement);
  add_at("max_pressure", units::pressure, raft.max_pressure, places.max_pressure);
  add_at("min_pressure", units::pressure, raft.min_pressure, places.min_pressure);
  add_at("max_distortion", units::none, raft.max_distortion, places.max_distortion);
  add_at("max_slope", units::none, raft.max_slope, places.max_slope);
  results.add("tilt", raft.tilt);
  results.add("raft_share", raft.raft_share);
  results.add("total_load", raft.total_load);
  results.add("contact_area", raft.contact_area);
  if (!std::holds_alternative<Rigid>(model.raft.structure)) {
    const auto [moment, shear] = section_units(model.raft);
    add_at("max_moment", moment, raft.max_moment, places.max_moment);
    add_at("max_shear", shear, raft.max_shear, places.max_shear);
  }
  add_pile_values(results, model.piles, raft.piles);
  if (raft.min_pressure < 0)
    results.warn("ground_pulled",
                 say("The raft pulls on the ground, which soil cannot resist. Anchor it, or set tension = false."));
  results.cautions.warn_of_each("analysis", raft.messages);
}

void keep_worst_of_raft(Results& results, double below) {
  results.keep_largest({"max_settlement", "max_pressure", "max_distortion", "max_slope", "tilt", "max_moment",
                        "max_shear", "max_pile_force"});
  results.keep_smallest({"min_settlement", "min_pressure", "min_pile_force"}, below);
}

void add_raft(Results& results, const RaftModel& model, const RaftResult& raft) {
  add_raft_values(results, model, raft);
  remark_on_grid(results, model, raft);

  results.range_of_application = range_of_application_of(model, raft.total_load);
  add_nodes(results, model.raft, raft);
  add_section(results, model.raft, raft.nodes);
  add_piles(results, model.piles, raft.piles);
  if (!model.zones.empty() && !model.piles.empty()) add_zones(results, model, raft);
  if (!model.points.empty()) {
    results.add("points.x", model.points, &Point::x);
    results.add("points.y", model.points, &Point::y);
    results.add("points.settlement", raft.at_points);
  }
  if (model.ground.stiffness == Stiffness::strain_dependent) add_layers(results, raft.layers);
  results.attachments.push_back({"springs.csv", spring_file});
}

Glossary raft_glossary() {
  return {
      .results =
          {
              settlement("max_settlement", "The largest settlement of the raft.").limited_as("settlement"),
              neutral("min_settlement", units::displacement,
                      "The smallest settlement of the raft. It is negative where the raft rises.")
                  .limited_as("settlement"),
              sand_settlement_spec(),
              demand("max_pressure", units::pressure,
                     "The largest contact pressure, as a mean over one node's patch.")
                  .limited_as("pressure"),
              resistance("min_pressure", units::pressure,
                         "The smallest contact pressure. It is zero where the raft lifts off."),
              slope("max_distortion", "The steepest slope between neighbouring nodes, less the tilt.")
                  .limited_as("distortion"),
              slope("max_slope", "The steepest slope between neighbouring nodes, with the tilt."),
              slope("tilt", "The slope of the plane that fits the settlements best."),
              neutral("raft_share", units::share,
                      "The share of the load that the raft puts on the ground. The piles carry the rest."),
              neutral("total_load", units::force, "The sum of the vertical loads."),
              resistance("contact_area", units::area, "The area over which the raft bears on the ground."),
              demand("max_moment", moment_per_metre,
                     "The largest bending moment in size: per metre of a plate, or in one beam.")
                  .or_in(units::moment),
              demand("max_shear", units::spring,
                     "The largest shear force in size: per metre of a plate, or in one beam.")
                  .or_in(units::force),
              demand("max_pile_force", units::force,
                     "The largest axial force anywhere along one pile, with compression positive.")
                  .limited_as("pile_force"),
              resistance("min_pile_force", units::force,
                         "The smallest force on the head of one pile, or the largest tension along one, which is "
                         "negative.")
                  .limited_as("pile_force"),
              neutral("nodes.x", units::length, "The x of the node."),
              neutral("nodes.y", units::length, "The y of the node."),
              settlement("nodes.settlement", "Its settlement."),
              demand("nodes.pressure", units::pressure, "The mean contact pressure on its patch."),
              neutral("nodes.area", units::area, "The area of its patch."),
              neutral("nodes.spring", units::spring,
                      "Its reaction over its settlement, as a support for a structural program."),
              demand("nodes.moment_x", moment_per_metre,
                     "The moment that bends the raft along x, with sagging positive.")
                  .or_in(units::moment),
              demand("nodes.moment_y", moment_per_metre, "The moment that bends the raft along y.")
                  .or_in(units::moment),
              demand("nodes.moment_xy", moment_per_metre, "The twisting moment.").or_in(units::moment),
              demand("nodes.shear_x", units::spring, "The shear force on a section across x.").or_in(units::force),
              demand("nodes.shear_y", units::spring, "The shear force on a section across y.").or_in(units::force),
              neutral("section.x", units::length, "The x of the node."),
              settlement("section.settlement", "Its settlement."),
              demand("section.pressure", units::pressure, "Its contact pressure."),
              neutral("outline.ring", units::none, "Which outline or hole the corner belongs to, from 0."),
              neutral("outline.x", units::length, "The x of the corner."),
              neutral("outline.y", units::length, "The y of the corner."),
              neutral("piles.x", units::length, "The x of the place."),
              neutral("piles.y", units::length, "The y of the place."),
              neutral("piles.length", units::length, "The length of its piles."),
              neutral("piles.count", units::none, "The number of its piles, if any place has several."),
              demand("piles.force", units::force,
                     "The force on all their heads together, with compression positive."),
              settlement("piles.settlement", "The settlement of their heads."),
              demand("piles.tip_force", units::force, "The force on all their tips together."),
              neutral("piles.spring", units::spring,
                      "Their force over their settlement, as a support for a structural program."),
              resistance(
                  "piles.capacity", units::force,
                  "The limit of their friction and tips, or in tension of their friction. Bonded piles have none.")
                  .called(say("limit of the springs")),
              neutral("shafts.pile", units::none, "The row of the table of piles, from 0."),
              neutral("shafts.depth", units::length, "The depth below the pile's head."),
              demand("shafts.force", units::force, "The axial force there."),
              neutral("heaviest_pile.depth", units::length, "The depth below the pile's head."),
              demand("heaviest_pile.force", units::force, "The axial force there."),
              neutral("zones.pile_share", units::share, "The piles' share of the downward loads in the zone."),
              neutral("points.x", units::length, "The x of the point."),
              neutral("points.y", units::length, "The y of the point."),
              settlement("points.settlement", "Its settlement."),
          },
      .tables =
          {
              {"nodes", Shown::drawn, "each node of the raft's grid"},
              {"section", Shown::drawn, "each node on the line along x nearest to the middle"},
              {"outline", Shown::drawn, "each corner of the raft's plan"},
              {"piles", Shown::printed, "each place with a pile or a group of piles", true},
              {"shafts", Shown::drawn, "each depth of each place with piles"},
              {"heaviest_pile", Shown::drawn, "each depth of the place whose piles carry most each"},
              {"zones", Shown::printed, "each zone of a piled raft"},
              {"points", Shown::printed, "each of the model's points"},
          },
  };
}

}  // namespace kiso
