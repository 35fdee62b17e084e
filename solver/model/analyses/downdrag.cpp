#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "kiso/pile.hpp"
#include "model/analyses/analysis.hpp"
#include "model/analyses/limit_state_results.hpp"
#include "model/readers/ground_reader.hpp"
#include "model/readers/plan_reader.hpp"
#include "model/results/range_of_application.hpp"

namespace kiso {
namespace {

/// In the order of Damage.
const Names damage_names{"none", "slight", "cracked", "severe"};

struct Column {
  double x, settling_depth, head_load;
};

DraggedPile read_pile(const Field& table) {
  table.allow({"diameter", "length", "head_load", "wall_thickness", "open_ended", "corrosion", "modulus", "shaft",
               "strength"});
  if (!table.has("wall_thickness")) table.ignores("open_ended", say("on a solid pile"));
  return {table["diameter"].number(units::length, Range::positive),
          table["length"].number(units::length, Range::positive),
          table["head_load"].number(units::force, Range::non_negative),
          table.maybe("wall_thickness", units::length, Range::positive),
          table.flag_or("open_ended", true),
          table.number_or("corrosion", units::length, Range::non_negative, 0),
          table.maybe("modulus", units::modulus, Range::positive),
          table.choice_or("shaft", {"slip", "nonlinear"}, false)};
}

/// The ground's settlement against depth, as the clay consolidates under a fill or a lowering of the water.
std::vector<Point> consolidating(const Field& model, const Ground& ground, const SiteChange& change,
                                 double settling_depth) {
  std::vector<ClaySlice> slices;
  try {
    Ground undug = ground;
    undug.foundation_depth = 0;
    undug.embedment = std::nullopt;
    undug.blocks.clear();
    slices = solve_consolidation(undug, {}, {{}}, {change}).slices;
  } catch (const InputError& error) {
    model["consolidation"].fail(sentence(error.message));
  }
  if (slices.empty())
    model["consolidation"].fail(
        say("no layer consolidates. Give the clay an mv, or a compression_index and a void_ratio."));
  // What compresses below the bearing layer's top takes the pile down with it, and drags nothing.
  std::vector<Point> profile{{settling_depth, 0}};
  for (auto slice = slices.rbegin(); slice != slices.rend(); ++slice) {
    if (slice->top >= settling_depth - 1e-9) continue;
    const double bottom = std::min(slice->bottom, settling_depth);
    if (bottom < profile.back().x - 1e-9) profile.push_back({bottom, profile.back().y});
    profile.push_back({slice->top, profile.back().y + (slice->compression + slice->secondary) *
                                                          (bottom - slice->top) / (slice->bottom - slice->top)});
  }
  return {profile.rbegin(), profile.rend()};
}

Downdrag read_rules(const Field& model, const Ground& ground, const SiteChange& change) {
  const Field table = model["downdrag"];
  table.allow({"friction", "settling_depth", "neutral_ratio", "surface_settlement", "ground_settlement",
               "sand_constant", "sand_per_blow", "clay_adhesion", "sand_alpha", "clay_alpha", "tip_per_blow",
               "plug_factor", "tip_n_value"});
  Downdrag downdrag{.settling_depth = table["settling_depth"].number(units::length, Range::positive)};
  DowndragRules& rules = downdrag.rules;
  rules.friction = table.choice_or("friction", {"n_qu", "effective_stress"}, rules.friction);
  const auto set = [&](const char* key, Unit unit, double& value) {
    value = table.number_or(key, unit, Range::non_negative, value);
  };
  set("sand_constant", units::pressure, rules.sand_constant);
  set("sand_per_blow", units::pressure, rules.sand_per_blow);
  set("clay_adhesion", units::none, rules.clay_adhesion);
  set("sand_alpha", units::none, rules.sand_alpha);
  set("clay_alpha", units::none, rules.clay_alpha);
  set("tip_per_blow", units::pressure, rules.tip_per_blow);
  set("plug_factor", units::none, rules.plug_factor);
  rules.tip_n_value = table.maybe("tip_n_value", units::none, Range::non_negative);
  const Names ways{"neutral_ratio", "surface_settlement", "ground_settlement"};
  if (rules.friction == FrictionRule::n_qu) {
    for (const char* key : {"sand_alpha", "clay_alpha"}) table.ignores(key, say("under the rule n_qu"));
  }
  if (std::none_of(ways.begin(), ways.end(), [&](std::string_view key) { return table.has(key); })) {
    if (change.fill > 0 || change.water_depth || !change.pore_pressures.empty()) {
      downdrag.ground_settlement = consolidating(model, ground, change, downdrag.settling_depth);
    } else {
      table.defaults("neutral_ratio", verbatim(rounded(downdrag.neutral_ratio)));
    }
    return downdrag;
  }
  const std::string_view way = table.one_of(ways);
  if (way == ways[0]) downdrag.neutral_ratio = table[way].number(units::none, Range::fraction);
  if (way == ways[1])
    downdrag.ground_settlement = settlement_in_clay(ground, downdrag.settling_depth,
                                                    table[way].number(units::displacement, Range::non_negative));
  if (way == ways[2]) downdrag.ground_settlement = read_curve(table[way], units::length, units::displacement);
  return downdrag;
}

double shortfall(const DowndragResult& found) { return found.tip_force - found.tip->total(); }

void add_pile(Results& results, const DraggedPile& pile, const DowndragResult& found) {
  results.add("drag_force", found.drag_force);
  results.add("max_axial_force", found.max_axial_force);
  results.at(say("at a depth of {} m", rounded(found.neutral_depth, 3)));
  results.add("neutral_depth", found.neutral_depth);
  results.add("max_stress", found.max_axial_force / found.section_area);
  results.add("tip_force", found.tip_force);
  results.add("section_area", found.section_area);
  if (pile.corrosion > 0) {
    results.add("net_area", found.net_area);
    results.add("net_perimeter", std::numbers::pi * (pile.diameter - 2 * pile.corrosion));
    results.add("net_head_stress", pile.head_load / found.net_area);
    results.add("net_max_stress", found.max_axial_force / found.net_area);
  }
  if (found.tip) {
    results.add("tip_area", found.tip->area);
    results.add("tip_pressure", found.tip->pressure);
    results.add("end_bearing", found.tip->end_bearing);
    results.add("tip_friction", found.tip->friction);
    results.add("tip_capacity", found.tip->total());
    results.add("tip_shortfall", shortfall(found));
  }
  results.cautions.warn_of_each("analysis", found.messages);
  results.add("levels.depth", found.levels, &PileLevel::depth);
  results.add("levels.axial_force", found.levels, &PileLevel::axial_force);
  results.add("levels.stress", found.levels,
              [&](const PileLevel& level) { return level.axial_force / found.section_area; });
  results.charts.push_back({Chart::Kind::down, say("Axial force"), {{"levels.depth", "levels.axial_force"}}});
  if (!found.settlement) return;
  results.add("settlement", *found.settlement);
  results.add("levels.ground_settlement", found.levels, &PileLevel::ground_settlement);
  results.add("levels.pile_settlement", found.levels, &PileLevel::pile_settlement);
  results.charts.push_back({Chart::Kind::down,
                            say("Settlement of ground and pile"),
                            {{"levels.depth", "levels.ground_settlement", say("ground")},
                             {"levels.depth", "levels.pile_settlement", say("pile")}}});
}

void add_tip_utilisation(Results& results, const DowndragResult& found) {
  if (!found.tip) return;
  // A tip without any capacity is overloaded by any force, so its capacity counts as a millionth of that.
  const double used =
      found.tip_force > 0 ? found.tip_force / std::max(found.tip->total(), 1e-6 * found.tip_force) : 0;
  results.add("tip_utilisation", used);
  if (used > 0.999)
    results.warn(
        "dragged_down",
        say("The force that reaches the bearing layer uses up its capacity: the pile will be dragged down with the "
            "ground."));
}

void add_spans(Results& results, const std::vector<Column>& columns, const std::vector<DowndragResult>& found) {
  results.add("columns.settlement", found, [](const DowndragResult& r) { return *r.settlement; });
  const std::vector<double> settlements = results.columns.back().numbers;
  const auto [least, most] = std::minmax_element(settlements.begin(), settlements.end());
  results.add("max_settlement", *most);
  results.at(
      say("under column {}, at x = {:g} m", most - settlements.begin() + 1, columns[most - settlements.begin()].x));
  results.add("differential_settlement", *most - *least);
  results.charts.push_back(
      {Chart::Kind::along, say("Settlement of the columns"), {{"columns.x", "columns.settlement"}}});
  if (columns.size() < 2) return;
  std::vector<double> middles, slopes;
  std::vector<std::string> damage;
  for (size_t i = 1; i < columns.size(); ++i) {
    middles.push_back((columns[i - 1].x + columns[i].x) / 2);
    slopes.push_back(std::abs(settlements[i] - settlements[i - 1]) / (columns[i].x - columns[i - 1].x));
    damage.emplace_back(damage_names[static_cast<size_t>(damage_at(slopes.back()))]);
  }
  const double worst = *std::max_element(slopes.begin(), slopes.end());
  results.add("max_distortion", worst);
  results.at(say("in the span at x = {:g} m", middles[std::ranges::find(slopes, worst) - slopes.begin()]));
  results.add("damage_class", static_cast<double>(damage_at(worst)));
  results.add("spans.x", middles);
  results.add("spans.distortion", slopes);
  results.add_words("spans.damage", damage);
  results.charts.push_back({Chart::Kind::along, say("Angular distortion"), {{"spans.x", "spans.distortion"}}});
  if (damage_at(worst) >= Damage::cracked)
    results.warn(
        "cracking",
        say("A slope of {:.1f} in 1000 between columns cracked the frame of the school building in Inoue's paper.",
            1000 * worst));
}

void add_row_of_columns(Results& results, const std::vector<Column>& columns,
                        const std::vector<DowndragResult>& found) {
  using R = DowndragResult;
  results.add("columns.x", columns, &Column::x);
  results.add("columns.settling_depth", columns, &Column::settling_depth);
  results.add("columns.neutral_depth", found, &R::neutral_depth);
  results.add("columns.drag_force", found, &R::drag_force);
  results.add("columns.max_axial_force", found, &R::max_axial_force);
  results.add("columns.max_stress", found, [](const R& r) { return r.max_axial_force / r.section_area; });
  results.add("columns.tip_force", found, &R::tip_force);
  if (std::all_of(found.begin(), found.end(), [](const R& r) { return r.tip.has_value(); })) {
    results.add("columns.tip_capacity", found, [](const R& r) { return r.tip->total(); });
    results.add("columns.tip_shortfall", found, shortfall);
    results.charts.push_back({Chart::Kind::along,
                              say("Force on the bearing layer, and its capacity"),
                              {{"columns.x", "columns.tip_capacity", say("capacity")},
                               {"columns.x", "columns.tip_force", say("force")}}});
  }
  if (found[0].settlement) add_spans(results, columns, found);
}

/// The pile is taken as driven, as the paper's were, and with the section that corrosion leaves.
Pile as_a_pile(const DraggedPile& pile, std::optional<double> strength, const DowndragResult& found) {
  /// Without a modulus, a tube whose wall is thinner than this share of its diameter is of steel.
  constexpr double thickest_steel = 0.05, steel_modulus = 2.05e8, concrete_modulus = 2.5e7;
  const bool is_thin = pile.wall_thickness.value_or(HUGE_VAL) < thickest_steel * pile.diameter;
  Pile own{.diameter = pile.diameter,
           .length = pile.length,
           .modulus = pile.modulus.value_or(is_thin ? steel_modulus : concrete_modulus),
           .installation = Installation::driven,
           .open_ended = pile.open_ended,
           .strength = strength};
  if (pile.wall_thickness) own.wall_thickness = *pile.wall_thickness - pile.corrosion;
  if (found.tip) own.max_tip = found.tip->end_bearing / section_area(pile.diameter, std::nullopt);
  return own;
}

/// The force that reaches the bearing layer, under the pile or any column of its row.
LimitState dragged_on_its_tip(const Code& code, const std::vector<DowndragResult>& found) {
  LimitState gravest;
  for (size_t i = 0; i < found.size(); ++i) {
    const auto& tip = found[i].tip;
    LimitState state =
        tip ? checked(found[i].tip_force, tip->total() / code.downdrag, "kN",
                      {say("N at the bearing layer = {} kN, against (Rp + Rf) / γ = ({} + {}) / {} = {} kN",
                           rounded(found[i].tip_force), rounded(tip->end_bearing), rounded(tip->friction),
                           rounded(code.downdrag), rounded(tip->total() / code.downdrag))})
            : not_checked(say("the bearing layer needs its n_value or qu"));
    if (state.utilisation() > 0.999)
      state.verdict = Standing::fail;  // a solved neutral point never passes the tip's limit
    if (i > 0) state.where = say("under column {}", i);
    if (is_graver(state, gravest)) gravest = state;
  }
  const double usual = gravest.utilisation().value_or(0) * make_code(code_record("usual")).downdrag;
  if (!code.is_named() && gravest.verdict == Standing::pass && usual > 1) gravest.usual_utilisation = usual;
  return gravest;
}

/// Its own analysis judges the downdrag, beside a code that takes the drag as an action.
Assessment judge_pile(const ReadGround& ground, ReadRequirements wanted, const Pile& pile, double load,
                      const std::vector<DowndragResult>& found) {
  const double radius = pile.diameter / 2;
  const Support cap{.raft = {.plan = Region(Rectangle{-radius, radius, -radius, radius}), .contact = false},
                    .piles = {pile},
                    .title = say("the pile")};
  FlexibleBuilding flexible;
  for (const DowndragResult& one : found)
    flexible.settlement = std::max(flexible.settlement, one.settlement.value_or(0));
  wanted.ground_settles = true;
  Assessment states = assess_support(wanted.site_on(ground), wanted, cap, {{.columns = {{{}, load}}}}, flexible);
  const LimitState drag = dragged_on_its_tip(wanted.code, found);
  if (!wanted.code.rules.drag_is_action || is_graver(drag, state_named(states, "downdrag")))
    replace(states, "downdrag", drag);
  return states;
}

Task read_downdrag(const Field& model, Method /*method*/) {
  const bool consolidates = model.has("consolidation");
  const DraggedPile pile = read_pile(model["pile"]);
  const ReadGround ground = read_ground(
      model["ground"],
      {.moduli = pile.nonlinear ? GroundUse::Moduli::small_strain : GroundUse::Moduli::none,
       .strength = true,
       .stresses = model["downdrag"].choice_or("friction", {"n_qu", "effective_stress"}, false) || consolidates,
       .compression = consolidates});
  const ReadRequirements wanted = read_requirements(model, ground);

  const std::optional<double> strength = model["pile"].maybe("strength", units::modulus, Range::positive);
  model["pile"].passes_over({"strength"});
  const Downdrag downdrag = read_rules(model, ground, wanted.change);
  if (downdrag.ground_settlement.empty()) {
    for (const char* key : {"modulus", "shaft"})
      model["pile"].ignores(key, say("where the neutral point is assumed"));
  }
  if (pile.nonlinear) model["ground"].passes_over({"stiffness"});
  if (!pile.wall_thickness || !pile.open_ended)
    model["downdrag"].ignores("plug_factor", say("but on an open pipe"));
  std::vector<Column> columns;
  const Columns headings{{"x"},
                         {"settling_depth", {"bearingdepth", "支持層深さ"}},
                         {"head_load", {"load", "荷重"}},
                         {"name", {"column", "通り"}, false}};
  for (const Field& row : model.has("columns") ? model["columns"].rows(headings) : std::vector<Field>()) {
    columns.push_back({row["x"].number(units::length), row["settling_depth"].number(units::length, Range::positive),
                       row.maybe("head_load", units::force, Range::non_negative).value_or(pile.head_load)});
    if (columns.size() > 1 && columns.back().x <= columns.end()[-2].x)
      row["x"].fail(say("must be greater than that of the column before."));
  }
  return [=](Results& results, const SolveOptions&) {
    std::vector<DowndragResult> found{solve_downdrag(ground, pile, downdrag)};
    add_pile(results, pile, found[0]);
    add_tip_utilisation(results, found[0]);
    results.range_of_application = {{"pile_diameter", pile.diameter},
                                    {"pile_slenderness", pile.length / pile.diameter}};
    for (const Column& column : columns) {
      DraggedPile own = pile;
      own.head_load = column.head_load;
      found.push_back(solve_downdrag_at(ground, own, downdrag, column.settling_depth));
      Results under_column = results.blank();
      add_pile(under_column, own, found.back());
      add_tip_utilisation(under_column, found.back());
      results.add_state(under_column, say("under column {}, at x = {:g} m", found.size() - 1, column.x));
      results.cautions.add(under_column.cautions);
    }
    results.keep_largest({"max_axial_force", "max_stress", "net_max_stress", "tip_utilisation"});

    if (!columns.empty()) add_row_of_columns(results, columns, {found.begin() + 1, found.end()});
    double load = pile.head_load;
    for (const Column& column : columns) load = std::max(load, column.head_load);
    add_limit_states(results, judge_pile(ground, wanted, as_a_pile(pile, strength, found[0]), load, found));
  };
}

Glossary downdrag_results() {
  return {
      .results =
          {
              demand("drag_force", units::force, "The force that the settling ground adds to the pile."),
              demand("max_axial_force", units::force,
                     "The head load and the drag force together, in the worst of the pile and the columns.")
                  .limited_as("pile_force"),
              neutral("neutral_depth", units::length, "The depth of the neutral point, below the ground surface."),
              demand("max_stress", units::modulus, "The largest axial force over the area of the section."),
              demand("tip_force", units::force, "The axial force that reaches the bearing layer."),
              resistance("section_area", {"m2", "cm2"}, "The area of the pile's material."),
              resistance("net_area", {"m2", "cm2"}, "That area after corrosion."),
              neutral("net_perimeter", units::length, "The pile's perimeter after corrosion."),
              demand("net_head_stress", units::modulus, "The head load over the net area."),
              demand("net_max_stress", units::modulus, "The largest axial force over the net area."),
              resistance("tip_area", units::area,
                         "The area of the tip that bears. For an open pipe it is less than the whole end."),
              resistance("tip_pressure", units::pressure, "The ultimate pressure under the tip."),
              resistance("end_bearing", units::force, "That pressure times that area."),
              resistance("tip_friction", units::force,
                         "The ultimate friction on the shaft within the bearing layer."),
              resistance("tip_capacity", units::force, "The end bearing and that friction together."),
              demand("tip_shortfall", units::force,
                     "The tip force less the tip capacity. It is negative while there is a reserve."),
              utilisation("tip_utilisation",
                          "The tip force over the tip capacity, for the worst of the pile and the columns."),
              settlement("settlement", "The settlement of the pile's head, if the neutral point is solved for.")
                  .limited_as("settlement"),
              settlement("max_settlement", "The largest settlement among the columns.").limited_as("settlement"),
              demand("differential_settlement", units::displacement,
                     "The largest less the smallest settlement among the columns."),
              slope("max_distortion", "The steepest slope between neighbouring columns.").limited_as("distortion"),
              demand("damage_class", units::none,
                     "The damage at that slope: 0 none, 1 slight, 2 cracked, 3 severe."),
              neutral("levels.depth", units::length, "The depth below the ground surface."),
              demand("levels.axial_force", units::force, "The axial force there."),
              demand("levels.stress", units::modulus, "That force over the area of the section."),
              settlement("levels.ground_settlement", "The ground's settlement there."),
              settlement("levels.pile_settlement", "The pile's settlement there."),
              neutral("columns.x", units::length, "The column's place along the row."),
              neutral("columns.settling_depth", units::length, "The depth of the bearing layer under it."),
              neutral("columns.neutral_depth", units::length, "The depth of its pile's neutral point."),
              demand("columns.drag_force", units::force, "The drag force on its pile."),
              demand("columns.max_axial_force", units::force, "The largest axial force in its pile."),
              demand("columns.max_stress", units::modulus, "That force over the area of the section."),
              demand("columns.tip_force", units::force, "The force that reaches the bearing layer."),
              resistance("columns.tip_capacity", units::force, "What the bearing layer can carry."),
              demand("columns.tip_shortfall", units::force, "The tip force less the tip capacity."),
              settlement("columns.settlement", "The settlement of its pile's head."),
              neutral("spans.x", units::length, "The place midway between them."),
              demand("spans.distortion", {"-", "‰"}, "The slope between them."),
              words("spans.damage", "The damage at that slope: none, slight, cracked or severe."),
          },
      .tables =
          {
              {"levels", Shown::printed, "each depth along the pile"},
              {"columns", Shown::printed, "each column of the row"},
              {"spans", Shown::printed, "each pair of neighbouring columns"},
          },
  };
}

const Paragraph downdrag_method{
    say("Friction drags the pile down above the neutral point and holds it below. That point is given, or solved "
        "for from the ground's settlement. The coefficients are the paper's unless the inputs set them."),
    "N(z) = P + π d ∫ f dz;   f = (3 + N/5) tf/m² in sand and qu/2 in clay, or f = α σ′",
    say("Inoue, Eqs. 5, 6 and 10"),
    R"(N(z) = P + \pi\,d \int_0^z f\,dz, \qquad)"
    R"( f = 3 + \frac{N}{5}\ [\mathrm{tf/m^2}], \quad)"
    R"( \frac{q_u}{2}, \quad)"
    R"( \alpha\,\sigma')"};

Paragraphs explain_downdrag(const Field& /*model*/, Method /*method*/) { return {downdrag_method}; }

const Paragraph downdrag_leaves_out{say("Creep, pile groups, and the design of the pile's section.")};

}  // namespace

Analysis declare_downdrag() {
  using enum Method;
  return {.name = "downdrag",
          .methods = {simplified},
          .keys = with_requirements({"ground", "pile", "downdrag", "columns"}),
          .read = read_downdrag,
          .glossary = downdrag_results(),
          .plausible = {{"pile.head_load", 5, 1e5},
                        {"pile.corrosion", 1e-4, 0.01},
                        {"*.settling_depth", 0.5, 150},
                        {"columns.head_load", 5, 1e5},
                        {"downdrag.neutral_ratio", 0.3, 1},
                        {"downdrag.surface_settlement", 1e-3, 5},
                        {"downdrag.ground_settlement", 1e-5, 150},
                        {"downdrag.sand_constant", 5, 150},
                        {"downdrag.sand_per_blow", 0.5, 10},
                        {"downdrag.clay_adhesion", 0.1, 1},
                        {"downdrag.*_alpha", 0.05, 1.5},
                        {"downdrag.tip_per_blow", 50, 600},
                        {"downdrag.plug_factor", 0.2, 10},
                        {"downdrag.tip_n_value", 1, 150}},

          .explain = explain_downdrag,
          .leaves_out = downdrag_leaves_out};
}

}  // namespace kiso
