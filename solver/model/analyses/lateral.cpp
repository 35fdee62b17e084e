#include "kiso/lateral.hpp"

#include <fmt/core.h>
#include <algorithm>
#include <cmath>

#include "kiso/errors.hpp"
#include "model/analyses/analysis.hpp"
#include "model/analyses/explanations.hpp"
#include "model/analyses/fem_results.hpp"
#include "model/analyses/frame_results.hpp"
#include "model/analyses/limit_state_results.hpp"
#include "model/analyses/method_cautions.hpp"
#include "model/analyses/raft_results.hpp"
#include "model/readers/building.hpp"
#include "model/readers/plan_reader.hpp"
#include "model/results/range_of_application.hpp"

namespace kiso {
namespace {

void add_largest_along_shafts(Results& results, const std::string& name, const std::vector<Pile>& piles,
                              const std::vector<LateralPile>& found, std::vector<double> LateralPile::*along) {
  double largest = -1;
  Message where;
  for (size_t p = 0; p < found.size(); ++p) {
    const std::vector<double>& values = found[p].*along;
    const auto most = std::ranges::max_element(values, {}, [](double value) { return std::abs(value); });
    if (std::abs(*most) <= largest) continue;
    largest = std::abs(*most);
    where = in_pile(piles, p, found[p].depths[most - values.begin()]);
  }
  results.add(name, largest);
  results.at(where);
}

/// What a vertical analysis gives here. The raft's own moment and shear would share their names with the piles'.
void add_vertical(Results& results, const RaftModel& model, const RaftResult& raft) {
  const auto add_at = [&](const std::string& name, double value, Point place) {
    results.add(name, value);
    results.at(at_place(place.x, place.y));
  };
  add_at("max_pressure", raft.max_pressure, raft.places.max_pressure);
  add_at("max_settlement", raft.max_settlement, raft.places.max_settlement);
  add_at("min_settlement", raft.min_settlement, raft.places.min_settlement);
  add_at("max_distortion", raft.max_distortion, raft.places.max_distortion);
  results.add("tilt", raft.tilt);
  add_pile_values(results, model.piles, raft.piles);
  results.cautions.warn_of_each("analysis", raft.messages);
}

void add_worst_vertical(Results& results, const RaftModel& model, const LateralResult& found) {
  results.add("static_settlement", found.vertical.max_settlement);
  add_vertical(results, model, found.vertical);
  for (const auto& [raft, when] : {std::pair{&found.vertical, say("without the horizontal force")},
                                   {&found.forward, say("under the horizontal force")},
                                   {&found.backward, say("under the reversed horizontal force")}}) {
    Results own = results.blank();
    add_vertical(own, model, *raft);
    results.add_state(own, when);
    results.cautions.add(own.cautions);
  }
  keep_worst_of_raft(results);
  if (model.points.empty()) return;
  results.add("points.x", model.points, &Point::x);
  results.add("points.y", model.points, &Point::y);
  std::vector<double> settlements;
  for (size_t i = 0; i < model.points.size(); ++i)
    settlements.push_back(
        std::max({found.vertical.at_points[i], found.forward.at_points[i], found.backward.at_points[i]}));
  results.add("points.settlement", settlements);
}

void add_swaying_piles(Results& results, const std::vector<Pile>& piles, const std::vector<LateralPile>& found) {
  using P = LateralPile;
  const auto largest = [&](auto get) {
    return std::invoke(get, *std::max_element(found.begin(), found.end(), [&](const P& a, const P& b) {
                         return std::invoke(get, a) < std::invoke(get, b);
                       }));
  };
  const auto head_shear = [](const P& p) { return p.shears[0]; };
  add_largest_along_shafts(results, "max_moment", piles, found, &P::moments);
  add_largest_along_shafts(results, "max_shear", piles, found, &P::shears);

  results.add("piles.x", piles, [](const Pile& p) { return p.at.x; });
  results.add("piles.y", piles, [](const Pile& p) { return p.at.y; });
  results.add("piles.shear", found, head_shear);
  results.add("piles.moment", found, &P::max_moment);
  results.add("piles.static_force", found, &P::static_force);
  results.add("piles.forward_force", found, &P::forward_force);
  results.add("piles.backward_force", found, &P::backward_force);
  if (found[0].utilisation) {
    const auto used = [](const P& p) { return *p.utilisation; };
    results.add("section_utilisation", largest(used));
    results.add("piles.utilisation", found, used);
    if (largest(used) > 1)
      results.warn("section", say("A pile's moment and axial force lie outside its section's capacity."));
  }
  const auto add_profiles = [&](const std::string& table, const P& all) {
    results.add(table + ".depth", all.depths);
    results.add(table + ".displacement", all.displacements);
    results.add(table + ".moment", all.moments);
    results.add(table + ".shear", all.shears);
  };
  P joined;
  std::vector<double> numbers;
  for (size_t p = 0; p < found.size(); ++p) {
    for (const auto member : {&P::depths, &P::displacements, &P::moments, &P::shears})
      (joined.*member).insert((joined.*member).end(), (found[p].*member).begin(), (found[p].*member).end());
    numbers.resize(joined.depths.size(), static_cast<double>(p));
  }
  results.add("shafts.pile", numbers);
  add_profiles("shafts", joined);
  add_profiles("worst_pile", *std::max_element(found.begin(), found.end(),
                                               [](const P& a, const P& b) { return a.max_moment < b.max_moment; }));
  results.charts[0].traces.push_back({"worst_pile.depth", "worst_pile.displacement", say("most bent pile")});
  results.charts.push_back(
      {Chart::Kind::down, say("Moment in the most bent pile"), {{"worst_pile.depth", "worst_pile.moment"}}});
  results.charts.push_back(
      {Chart::Kind::down, say("Shear in the most bent pile"), {{"worst_pile.depth", "worst_pile.shear"}}});
}

void add_lateral(Results& results, const RaftModel& model, const LateralLoad& load, const LateralResult& found) {
  results.range_of_application = range_of_application_of(model, found.vertical.total_load);
  results.range_of_application["shear_ratio"] = load.force / found.vertical.total_load;
  results.add("displacement", found.displacement);
  results.add("horizontal_force", load.force);
  results.add("raft_force", found.raft_force);
  results.add("pile_force", found.pile_force);
  results.add("raft_share", found.raft_force / load.force);
  results.add("friction_limit", found.friction_limit);
  results.add("sliding", found.sliding);
  results.add("overturning_moment", found.overturning_moment);

  results.add("total_load", found.vertical.total_load);
  results.add("vertical_raft_share", found.vertical.raft_share);
  add_worst_vertical(results, model, found);
  results.add("column.depth", found.depths);
  results.add("column.displacement", found.ground_displacements);
  results.add("column.modulus_ratio", found.modulus_ratios);
  results.charts.push_back({Chart::Kind::down,
                            say("Horizontal displacement"),
                            {{"column.depth", "column.displacement", say("shear column")}}});

  if (found.sliding > 0)
    results.warn("raft_slides", say("The raft slides on the ground, and the piles take the rest of the force."));
  if (!model.piles.empty()) add_swaying_piles(results, model.piles, found.piles);
  remark_on_ground(results, found.free_field);
  add_fem(results, found.fem);
}

/// The other direction matters if it is worse by this share.
constexpr double telling_share = 0.05;

void question_defaults(const Field& table, const ReadBuilding& building, const LateralLoad& load) {
  if (!table.has("height"))
    table.warn(
        "no_height",
        say("the force has no height, so it acts at the foundation level and causes no overturning of its own. "
            "Give its height, or height = 0."));
  if (building.piles.empty()) {
    table.ignores("section_capacity", say("without piles"));
  } else if (!table.has("subgrade_factor")) {
    table.remark(say(
        "subgrade_factor is taken as {:g}. About 5 suits small-strain moduli, such as those from Vs, and 80 those "
        "from borehole or laboratory tests. The piles' moments depend on it.",
        load.subgrade_factor));
  }
  if (building.foundation.supports[0].raft.contact) return;
  for (const char* key : {"friction", "raft_load"}) table.ignores(key, say("on a raft without contact"));
}

/// The horizontal force along one axis, with what it does.
struct Sway {
  LateralLoad load;
  LateralResult found;
  Message direction;
};

/// Each horizontal force, either way, becomes a further situation of the building, as in a raft model. Its piles
/// keep their moments under a level raft, where those are the larger.
Assessment assess_swaying(const ReadBuilding& given, const std::vector<Sway>& sways, const RaftOptions& options) {
  Building building = given;
  Requirements wanted = given.requirements;
  wanted.base_friction = sways[0].load.friction;
  for (Pile& pile : building.foundation.supports[0].piles) {
    if (pile.section_capacity.empty()) pile.section_capacity = sways[0].load.section_capacity;
  }
  const bool is_free = is_lone_pile(building.foundation.supports[0]);
  if (is_free) building.foundation.supports[0].piles[0].free_length = sways[0].load.height;
  std::vector<Situation> added;
  for (const auto& [load, found, direction] : sways) {
    for (const double sign : {1, -1}) {
      Loading loading;
      const auto axis = load.along_y ? &Point::y : &Point::x;
      loading.horizontal.*axis = sign * load.force;
      loading.moment.*axis = is_free ? 0 : sign * load.force * load.height;
      // It acts where the weight stands.
      const Resultant weight =
          resultant_on(building.foundation.supports[0].raft.plan, {given.situations[0].loadings[0].loads});
      if (weight.force > 0)
        loading.twist =
            (loading.horizontal.y * weight.moment.x - loading.horizontal.x * weight.moment.y) / weight.force;
      const Message name = sign > 0 ? say("the horizontal force") : say("the reversed horizontal force");
      added.push_back({listed({name, direction}, verbatim(" ")), Term::seismic, {loading}});
    }
  }
  combine_loads(building, wanted.code, given.parts, added);
  BuildingRuns runs = solve_for_limit_states(
      building, wanted,
      {.analysis = options,
       .faces = false,
       .horizontal = HorizontalOptions{sways[0].load.subgrade_factor, sways[0].load.friction}});
  for (size_t i = 0; i < added.size(); ++i) {
    const size_t c =
        std::ranges::find(building.situations, added[i].name, &Situation::name) - building.situations.begin();
    for (RaftResult& raft : runs[0].situations.at(c).foundation.supports) {
      for (size_t p = 0; p < raft.piles.size(); ++p) raft.piles[p].moment = sways[i / 2].found.piles[p].max_moment;
    }
  }
  return check_limit_states(building, wanted, runs);
}

/// An earthquake has no favourite axis, so the one that a model gets by default must not hide a worse one.
void question_direction(Results& results, const ReadBuilding& building, LateralLoad load,
                        const RaftOptions& options, std::vector<Sway>& sways) {
  load.along_y = true;
  Results across = results.blank();
  try {
    const LateralResult found = solve_building_laterally(building, load, options, building.requirements);
    add_lateral(across, model_of(building, 0), load, found);
    sways.push_back({load, found, say("along y")});
  } catch (const NoSolution& error) {
    return results.warn("direction", say("lateral.direction is x by default, and along y there is no solution: {}.",
                                         error.message));
  }
  for (const char* name : {"displacement", "max_moment", "max_shear", "max_pile_force", "max_settlement",
                           "max_pressure", "section_utilisation"}) {
    const Series *own = results.find(name), *other = across.find(name);
    if (own == nullptr || other->numbers[0] <= (1 + telling_share) * own->numbers[0]) continue;
    results.warn("direction",
                 say("lateral.direction is x by default, and along y {} would be {} {} in place of {}. Give the "
                     "direction, and check both.",
                     verbatim(name), rounded(other->as_shown()[0]), other->shown, rounded(own->as_shown()[0])));
    break;
  }
  // Whichever the tables show, the limits hold both ways.
  results.add_state(across, say("with the force along y"));
}

Task read_lateral(const Field& model, Method method) {
  const ReadBuilding building = read_building_uncombined(model, method, {.lateral = true});
  if (building.foundation.supports.size() > 1)
    model["rafts"].fail(
        say("this analysis takes one raft. For several, use the raft analysis, with the loads' earthquake_shear."));
  const Field table = model["lateral"].allow(
      {"force", "direction", "height", "friction", "raft_load", "subgrade_factor", "section_capacity"});
  LateralLoad load{.force = table["force"].number(units::force, Range::positive),
                   .along_y = table.has("direction") && table["direction"].choice({"x", "y"}) == 1,
                   .height = table.number_or("height", units::length, Range::non_negative, 0),
                   .raft_load = table.maybe("raft_load", units::force, Range::non_negative)};
  load.friction = table.number_or("friction", units::none, Range::non_negative, load.friction);
  table.defaults("direction", verbatim("x"));
  load.subgrade_factor = read_subgrade_factor(table, building);
  question_defaults(table, building, load);

  if (table.has("section_capacity"))
    load.section_capacity = read_curve(table["section_capacity"], units::force, units::moment);
  const bool any_direction = !table.has("direction");
  return [=](Results& results, const SolveOptions& options) {
    RaftOptions how = for_run(building, options);
    const LateralResult found = solve_building_laterally(building, load, how, building.requirements);
    add_lateral(results, model_of(building, 0), load, found);
    how.fem.keep_field = false;
    std::vector<Sway> sways{{load, found}};
    if (any_direction) question_direction(results, building, load, how, sways);
    if (options.limit_states) add_limit_states(results, assess_swaying(building, sways, how));
    remark_on_method(results, method, building);
  };
}

Glossary lateral_results() {
  return {
      .results =
          {
              demand("displacement", units::displacement, "The horizontal displacement of the raft."),
              neutral("horizontal_force", units::force, "The horizontal force, as it was given."),
              neutral("raft_force", units::force, "The part of it that friction under the raft resists.")
                  .called(say("horizontal force on the raft")),
              demand("pile_force", units::force, "The part of it that all the piles together resist.")
                  .called(say("horizontal force on the piles")),
              neutral("raft_share", units::share, "The raft's share of the horizontal force.")
                  .called(say("share of the horizontal force on the raft")),
              resistance("friction_limit", units::force, "The most that friction under the raft can resist."),
              demand("sliding", units::displacement, "How far the raft slides over the ground."),
              demand("overturning_moment", units::moment,
                     "The force times its height, and the moments of the piles' fixed heads."),
              demand("max_pressure", units::pressure, "The largest contact pressure under that moment, either way.")
                  .limited_as("pressure"),
              neutral("total_load", units::force, "The sum of the vertical loads."),
              neutral("vertical_raft_share", units::share,
                      "The share of the vertical loads that the raft puts on the ground."),
              settlement("static_settlement", "The largest settlement under the vertical loads alone."),
              settlement("max_settlement",
                         "The largest settlement, without the overturning moment or with it either way.")
                  .limited_as("settlement"),
              neutral("min_settlement", units::displacement,
                      "The smallest such settlement. It is negative where the raft rises.")
                  .limited_as("settlement"),
              slope("max_distortion", "The largest such distortion.").limited_as("distortion"),
              slope("tilt", "The largest such tilt."),

              demand("max_moment", units::moment, "The largest bending moment in one pile.")
                  .called(say("largest moment in a pile")),
              demand("max_shear", units::force, "The largest shear force anywhere along one pile.")
                  .called(say("largest shear in a pile")),
              demand("max_pile_force", units::force,
                     "The largest axial force in one pile under the overturning moment, either way.")
                  .limited_as("pile_force"),
              resistance("min_pile_force", units::force, "The smallest such force. It is negative in tension.")
                  .limited_as("pile_force"),
              utilisation("section_utilisation", "The largest share of `section_capacity` that a pile uses."),
              neutral("points.x", units::length, "The x of the point."),
              neutral("points.y", units::length, "The y of the point."),
              settlement("points.settlement", "Its largest settlement, without the overturning moment or with it."),
              neutral("column.depth", units::length, "The depth below the foundation."),
              demand("column.displacement", units::displacement, "The ground's horizontal displacement there."),
              resistance("column.modulus_ratio", units::none,
                         "The shear modulus below that level over its value at small strain."),
              neutral("piles.x", units::length, "The x of the place."),
              neutral("piles.y", units::length, "The y of the place."),
              demand("piles.shear", units::force, "The shear force at the head."),
              demand("piles.moment", units::moment, "The largest bending moment along the shaft."),
              demand("piles.static_force", units::force, "The axial force under the vertical loads alone."),
              demand("piles.forward_force", units::force, "The axial force while the horizontal force acts."),
              demand("piles.backward_force", units::force, "The axial force while it acts the other way."),
              demand("piles.utilisation", units::share, "The share of `section_capacity` that it uses."),
              neutral("shafts.pile", units::none, "The row of the table of piles, from 0."),
              neutral("shafts.depth", units::length, "The depth below the pile's head."),
              demand("shafts.displacement", units::displacement, "The pile's horizontal displacement there."),
              demand("shafts.moment", units::moment, "The bending moment there, in one pile."),
              demand("shafts.shear", units::force, "The shear force there, in one pile."),
              neutral("worst_pile.depth", units::length, "The depth below the pile's head."),
              demand("worst_pile.displacement", units::displacement, "The pile's horizontal displacement there."),
              demand("worst_pile.moment", units::moment, "The bending moment there, in one pile."),
              demand("worst_pile.shear", units::force, "The shear force there, in one pile."),
          },
      .tables =
          {
              {"points", Shown::printed, "each of the model's points"},
              {"column", Shown::printed, "each level of the shear column that stands for the ground"},
              {"piles", Shown::printed, "each place with piles, with the forces in one of them", true},
              {"shafts", Shown::drawn, "each depth of each place with piles"},
              {"worst_pile", Shown::drawn, "each depth of the pile that bends most"},
          },
  };
}

const Paragraph lateral_method{say("The force is static. The raft's base resists by friction, up to a limit from "
                                   "the vertical analysis. In the horizontal analysis the piles' heads cannot "
                                   "turn, and their springs are nonlinear. The ground softens with shear strain."),
                               "G / G₀ = 1 / (1 + γ / γ₅₀),   H(raft) ≤ μ W(raft)", say("Nakanishi, chapter 4"),
                               R"(\frac{G}{G_0} = \frac{1}{1 + \gamma / \gamma_{50}}, \qquad H_r \leq \mu\,W_r)"};

const Paragraph two_analyses{
    say("There are two analyses. The vertical one, with the overturning moment, gives the settlement and the "
        "piles' axial forces. The horizontal one gives their bending and shear.")};

Paragraphs explain_lateral(const Field& model, Method method) {
  Paragraphs paragraphs = explain_raft(model, method);
  paragraphs.insert(paragraphs.begin(), two_analyses);
  return followed_by(paragraphs, lateral_method);
}

const Paragraph lateral_leaves_out{
    say("Dynamic response, the flow of liquefied ground on a slope or behind a quay, and the design of the "
        "concrete and the steel.")};

}  // namespace

Analysis declare_lateral() {
  using enum Method;
  return {.name = "lateral",
          .methods = {simplified, as_published, fem},
          .keys = with_foundation({"zones", "lateral"}),
          .read = read_lateral,
          .glossary = lateral_results().with(fem_glossary(), "raft"),
          .plausible = {{"lateral.force", 1, 5e6},
                        {"lateral.height", 0.05, 400},
                        {"lateral.raft_load", 1, 2e7},
                        {"lateral.section_capacity", 1, 5e5}},
          .builds_on = {"raft"},
          .refinement = raft_refinement,
          .explain = explain_lateral,
          .leaves_out = lateral_leaves_out,
          .subject = "horizontal load"};
}

}  // namespace kiso
