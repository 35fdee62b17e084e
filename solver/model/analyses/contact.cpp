#include "kiso/contact.hpp"

#include <algorithm>

#include "model/analyses/analysis.hpp"
#include "model/readers/plan_reader.hpp"

namespace kiso {
namespace {

std::vector<Block> read_blocks(const Field& list) {
  std::vector<Block> blocks;
  for (const Field& item : list.items()) {
    const std::vector<Field> size = item.items(2);
    blocks.push_back(
        {size[0].number(units::length, Range::positive), size[1].number(units::length, Range::non_negative)});
  }
  if (std::all_of(blocks.begin(), blocks.end(), [](const Block& block) { return block.width == 0; })) {
    list.fail("give at least one block with a width above zero.");
  }
  return blocks;
}

template <class Contact>
void add_extremes(Results& results, const Contact& contact) {
  results.add("max_pressure", units::pressure, contact.max_pressure);
  results.add("min_pressure", units::pressure, contact.min_pressure);
  results.add("contact_area", units::area, contact.contact_area);
}

void add_steps(Results& results, const std::vector<BlockStep>& steps) {
  results.add("steps.blocks", units::none, steps, &BlockStep::blocks);
  results.add("steps.alpha", units::length, steps, &BlockStep::alpha);
  results.add("steps.beta", units::area, steps, &BlockStep::beta);
  results.add("steps.gamma", {"m3"}, steps, &BlockStep::gamma);
  results.add("steps.c", {"m4"}, steps, &BlockStep::c);
  results.add("steps.linear_root", units::length, steps, &BlockStep::linear_root);
  results.add("steps.linear_accepted", units::none, steps, &BlockStep::linear_accepted);
  results.add("steps.cubic_accepted", units::none, steps, &BlockStep::cubic_accepted);
  std::vector<double> trial_step, trial_edge, trial_pressure, root_step, real, imaginary;
  for (size_t i = 0; i < steps.size(); ++i) {
    for (size_t edge = 0; edge < steps[i].linear_pressures.size(); ++edge) {
      trial_step.push_back(i);
      trial_edge.push_back(edge);
      trial_pressure.push_back(steps[i].linear_pressures[edge]);
    }
    if (!steps[i].cubic_roots) continue;
    for (const auto& root : *steps[i].cubic_roots) {
      root_step.push_back(i);
      real.push_back(root.real());
      imaginary.push_back(root.imag());
    }
  }
  results.add("trials.step", units::none, trial_step);
  results.add("trials.edge", units::none, trial_edge);
  results.add("trials.pressure", units::pressure, trial_pressure);
  if (real.empty()) return;
  results.add("roots.step", units::none, root_step);
  results.add("roots.real", units::length, real);
  results.add("roots.imaginary", units::length, imaginary);
}

void add_blocks(Results& results, const std::vector<Block>& blocks, const BlockContact& contact) {
  add_extremes(results, contact);
  if (contact.neutral_axis) results.add("neutral_axis", units::length, *contact.neutral_axis);
  std::vector<double> edges{0};
  std::vector<Point> profile;
  for (size_t i = 0; i < blocks.size(); ++i) {
    const double start = edges.back(), end = start + blocks[i].length;
    edges.push_back(end);
    if (blocks[i].width == 0) continue;
    if (i == 0 || blocks[i - 1].width == 0)
      profile.insert(profile.end(), {{start, 0}, {start, contact.edge_pressures[i]}});
    const double axis = contact.neutral_axis.value_or(start);
    if (axis > start && axis < end) profile.push_back({axis, 0});
    profile.push_back({end, contact.edge_pressures[i + 1]});
    if (i + 1 == blocks.size() || blocks[i + 1].width == 0) profile.push_back({end, 0});
  }
  results.add("edges.x", units::length, edges);
  results.add("edges.pressure", units::pressure, contact.edge_pressures);
  results.add("blocks.force", units::force, contact.shares, &BlockShare::force);
  results.add("blocks.horizontal", units::force, contact.shares, &BlockShare::horizontal);
  results.add("profile.x", units::length, profile, &Point::x);
  results.add("profile.pressure", units::pressure, profile, &Point::y);
  results.charts.push_back(
      {Chart::Kind::along,
       "Pressure along the footing",
       {{"profile.x", "profile.pressure"}, {"edges.x", "edges.pressure", "at block edges", false}}});
  if (!contact.steps.empty()) add_steps(results, contact.steps);
}

void add_plane(Results& results, const Region& plan, const FootingLoad& load, bool tension) {
  const PlaneContact contact = solve_contact(plan, load, {.tension = tension});
  add_extremes(results, contact);
  results.add("slope_x", units::unit_weight, contact.slope_x);
  results.add("slope_y", units::unit_weight, contact.slope_y);
  const auto pressure = [&](Point p) { return tension ? contact.plane(p) : std::max(0.0, contact.plane(p)); };
  if (load.horizontal != 0)
    results.add("max_shear", units::pressure, contact.max_pressure * std::abs(load.horizontal) / load.vertical);
  Ring corners;
  for (const Ring& ring : plan.rings()) corners.insert(corners.end(), ring.begin(), ring.end());
  results.add("corners.x", units::length, corners, &Point::x);
  results.add("corners.y", units::length, corners, &Point::y);
  results.add("corners.pressure", units::pressure, corners, pressure);

  // A section down the pressure's slope, from the most pressed corner.
  const double slope = std::hypot(contact.slope_x, contact.slope_y);
  double least = contact.max_pressure;
  for (const Point& p : corners) least = std::min(least, contact.plane(p));
  const bool level = contact.max_pressure - least <= 1e-9 * contact.max_pressure;
  std::vector<Point> section{{0, contact.max_pressure}};
  if (least < 0) section.push_back({contact.max_pressure / slope, 0});
  section.push_back({level ? plan.bounds().width() : (contact.max_pressure - least) / slope, contact.min_pressure});
  results.add("section.distance", units::length, section, &Point::x);
  results.add("section.pressure", units::pressure, section, &Point::y);
  results.charts.push_back(
      {Chart::Kind::along, "Pressure from the most pressed corner", {{"section.distance", "section.pressure"}}});
}

}  // namespace

Task read_contact(const Field& model, Method /*method*/) {
  const Field footing = model["footing"].allow({"blocks", "outlines", "holes", "tension"});
  const Field table = model["load"].allow({"vertical", "x", "y", "horizontal"});
  const FootingLoad load{table["vertical"].number(units::force, Range::positive),
                         {table["x"].number(units::length), table.maybe("y", units::length).value_or(0)},
                         table.maybe("horizontal", units::force).value_or(0)};
  const bool tension = footing.flag_or("tension", false);
  if (footing.one_of({"blocks", "outlines"}) == "outlines") {
    const Region plan = read_region(footing, footing["outlines"], footing["outlines"].items());
    return [=](Results& results, const SolveOptions&) { add_plane(results, plan, load, tension); };
  }
  if (footing.has("holes")) footing["holes"].fail("holes go with \"outlines\", not with \"blocks\".");
  const std::vector<Block> blocks = read_blocks(footing["blocks"]);
  return [=](Results& results, const SolveOptions&) {
    if (load.at.y != 0) return add_plane(results, block_plan(blocks), load, tension);
    add_blocks(results, blocks, solve_contact(blocks, load, {.tension = tension, .steps = true}));
  };
}

}  // namespace kiso
