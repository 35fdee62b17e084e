#include "kiso/contact.hpp"

#include <algorithm>

#include "model/analyses/analysis.hpp"
#include "model/analyses/limit_state_results.hpp"

namespace kiso {
namespace {

template <class Contact>
void add_extremes(Results& results, const Contact& contact) {
  results.add("max_pressure", contact.max_pressure);
  results.add("min_pressure", contact.min_pressure);
  results.add("contact_area", contact.contact_area);
}

void add_steps(Results& results, const std::vector<BlockStep>& steps) {
  results.add("steps.blocks", steps, &BlockStep::blocks);
  results.add("steps.alpha", steps, &BlockStep::alpha);
  results.add("steps.beta", steps, &BlockStep::beta);
  results.add("steps.gamma", steps, &BlockStep::gamma);
  results.add("steps.c", steps, &BlockStep::c);
  results.add("steps.linear_root", steps, &BlockStep::linear_root);
  results.add("steps.linear_accepted", steps, &BlockStep::linear_accepted);
  results.add("steps.cubic_accepted", steps, &BlockStep::cubic_accepted);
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
  results.add("trials.step", trial_step);
  results.add("trials.edge", trial_edge);
  results.add("trials.pressure", trial_pressure);
  if (real.empty()) return;
  results.add("roots.step", root_step);
  results.add("roots.real", real);
  results.add("roots.imaginary", imaginary);
}

void add_blocks(Results& results, const std::vector<Block>& blocks, const BlockContact& contact) {
  add_extremes(results, contact);
  if (contact.neutral_axis) results.add("neutral_axis", *contact.neutral_axis);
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
  results.add("edges.x", edges);
  results.add("edges.pressure", contact.edge_pressures);
  results.add("blocks.force", contact.shares, &BlockShare::force);
  results.add("blocks.horizontal", contact.shares, &BlockShare::horizontal);
  results.add("profile.x", profile, &Point::x);
  results.add("profile.pressure", profile, &Point::y);
  results.charts.push_back(
      {Chart::Kind::along,
       say("Pressure along the footing"),
       {{"profile.x", "profile.pressure"}, {"edges.x", "edges.pressure", say("at block edges"), false}}});
  if (!contact.steps.empty()) add_steps(results, contact.steps);
}

void add_plane(Results& results, const Region& plan, const FootingLoad& load, bool tension) {
  const PlaneContact contact = solve_contact(plan, load, {.tension = tension});
  add_extremes(results, contact);
  results.add("slope_x", contact.slope_x);
  results.add("slope_y", contact.slope_y);
  const auto pressure = [&](Point p) { return tension ? contact.plane(p) : std::max(0.0, contact.plane(p)); };
  if (load.horizontal != 0)
    results.add("max_shear", contact.max_pressure * std::abs(load.horizontal) / load.vertical);
  Ring corners;
  for (const Ring& ring : plan.rings()) corners.insert(corners.end(), ring.begin(), ring.end());
  results.add("corners.x", corners, &Point::x);
  results.add("corners.y", corners, &Point::y);
  results.add("corners.pressure", corners, pressure);

  // A section down the pressure's slope, from the most pressed corner.
  const double slope = std::hypot(contact.slope_x, contact.slope_y);
  double least = contact.max_pressure;
  for (const Point& p : corners) least = std::min(least, contact.plane(p));
  const bool level = contact.max_pressure - least <= 1e-9 * contact.max_pressure;
  std::vector<Point> section{{0, contact.max_pressure}};
  if (least < 0) section.push_back({contact.max_pressure / slope, 0});
  section.push_back({level ? plan.bounds().width() : (contact.max_pressure - least) / slope, contact.min_pressure});
  results.add("section.distance", section, &Point::x);
  results.add("section.pressure", section, &Point::y);
  results.charts.push_back({Chart::Kind::along,
                            say("Pressure from the most pressed corner"),
                            {{"section.distance", "section.pressure"}}});
}

Task read_contact(const Field& model, Method /*method*/) {
  const ReadFooting footing = read_footing(model);
  const FootingLoad load{footing.load.vertical, footing.load.at, footing.load.horizontal.x};
  const bool tension = model["footing"].flag_or("tension", false);
  model["load"].ignores("horizontal_y", say("on the contact pressure"));
  std::optional<ReadGround> ground;
  if (model.has("ground")) ground = read_ground(model["ground"], {.moduli = GroundUse::Moduli::none});
  const ReadRequirements wanted = read_requirements(model, ground.value_or(ReadGround{}));
  for (const char* key : {"code", "earthquake", "consolidation"}) {
    if (!ground) model.ignores(key, say("without a [ground]"));
  }
  return [=](Results& results, const SolveOptions&) {
    if (footing.blocks.empty() || load.at.y != 0) {
      add_plane(results, footing.plan(), load, tension);
    } else {
      add_blocks(results, footing.blocks, solve_contact(footing.blocks, load, {.tension = tension, .steps = true}));
    }

    Names unchecked{"bearing", "uplift", "consolidation", "liquefaction"};
    if (footing.load.horizontal != Point{}) unchecked.push_back("sliding");
    Assessment states = ground ? assess_footing(*ground, wanted, footing)
                               : without_ground(unchecked, say("the model needs a [ground]"));
    if (results.find("min_pressure")->numbers[0] < 0)
      replace(states, "pile_tension",
              not_checked(say("what ties the footing down needs a raft model with its piles")));
    add_limit_states(results, states);
  };
}

Glossary contact_results() {
  return {
      .results =
          {
              demand("max_pressure", units::pressure, "The largest contact pressure.").limited_as("pressure"),
              resistance(
                  "min_pressure", units::pressure,
                  "The smallest contact pressure. It is zero if the footing lifts, and negative if it pulls."),
              resistance("contact_area", units::area, "The area over which the footing bears."),
              neutral("neutral_axis", units::length, "For blocks, the x at which the plane of pressure is zero."),
              neutral("slope_x", units::unit_weight, "For other plans, the rise of the pressure along x."),
              neutral("slope_y", units::unit_weight, "For other plans, the rise of the pressure along y."),
              demand("max_shear", units::pressure,
                     "For other plans, the largest shear stress, if the horizontal force is spread as the pressure "
                     "is."),
              neutral("edges.x", units::length, "The x of the edge."),
              demand("edges.pressure", units::pressure, "The pressure there."),
              demand("blocks.force", units::force, "The vertical force that it carries."),
              demand("blocks.horizontal", units::force,
                     "Its share of the horizontal force, in proportion to the vertical one."),
              neutral("profile.x", units::length, "The x of the corner."),
              demand("profile.pressure", units::pressure, "The pressure there."),
              neutral("steps.blocks", units::none, "The number of blocks that are taken to bear."),
              neutral("steps.alpha", units::length, "The coefficient α of the cubic αy³ + βy² + γy − c = 0."),
              neutral("steps.beta", units::area, "The coefficient β of that cubic."),
              neutral("steps.gamma", {"m3"},
                      "The coefficient γ of the cubic, and of the linear equation γy + c = 0."),
              neutral("steps.c", {"m4"}, "The constant c of both equations."),
              neutral("steps.linear_root", units::length,
                      "The neutral axis by the linear equation, outward from the last block."),
              neutral("steps.linear_accepted", units::none, "1 if that root is the answer, and otherwise 0."),
              neutral("steps.cubic_accepted", units::none,
                      "1 if a root of the cubic is the answer, and otherwise 0."),
              neutral("trials.step", units::none, "The pass, from 0."),
              neutral("trials.edge", units::none, "The edge, from 0 at the more compressed end."),
              neutral("trials.pressure", units::pressure, "The pressure that the linear root gives there."),
              neutral("roots.step", units::none, "The pass, from 0."),
              diagnostic("roots.real", units::length,
                         "The real part of the root. At a double root, rounding shows in its eighth digit."),
              diagnostic("roots.imaginary", units::length, "The imaginary part of the root."),
              neutral("corners.x", units::length, "The x of the corner."),
              neutral("corners.y", units::length, "The y of the corner."),
              demand("corners.pressure", units::pressure, "The pressure there."),
              neutral("section.distance", units::length, "The distance from the most pressed corner of the plan."),
              demand("section.pressure", units::pressure, "The pressure there."),
          },
      .tables =
          {
              {"edges", Shown::printed, "each edge of a block, from x = 0"},
              {"blocks", Shown::printed, "each block"},
              {"profile", Shown::drawn, "each corner of the blocks' pressure diagram"},
              {"steps", Shown::printed, "each pass of Ueda and Fukagawa's method"},
              {"trials", Shown::printed, "each block edge in each pass"},
              {"roots", Shown::printed, "each root of each cubic"},
              {"corners", Shown::printed, "each corner of a plan that is not solved as blocks"},
              {"section", Shown::drawn, "each corner of the pressure diagram down its steepest slope"},
          },
  };
}

const Paragraph contact_method{
    say("The footing is rigid. The pressure is a plane, cut off at zero unless tension is allowed, and balances "
        "the load and both of its moments. The integrals over the plan are exact."),
    "p = max(0, a + bx + cy),   ∫p dA = V,   ∫p x dA = V·ex,   ∫p y dA = V·ey", say("Ueda and Fukagawa"),
    R"(p = \max(0,\ a + b\,x + c\,y), \quad)"
    R"( \int p\,dA = V, \quad)"
    R"( \int p\,x\,dA = V e_x, \quad)"
    R"( \int p\,y\,dA = V e_y)"};

Paragraphs explain_contact(const Field& /*model*/, Method /*method*/) { return {contact_method}; }

const Paragraph contact_leaves_out{
    say("Elastic settlement, the footing's bending, and the design of its concrete and steel.")};

}  // namespace

Analysis declare_contact() {
  using enum Method;
  return {.name = "contact",
          .methods = {simplified},
          .keys = with_requirements({"footing", "load", "ground"}),
          .read = read_contact,
          .glossary = contact_results(),

          .explain = explain_contact,
          .leaves_out = contact_leaves_out,
          .subject = "contact pressure"};
}

}  // namespace kiso
