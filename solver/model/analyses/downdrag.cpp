#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "kiso/pile.hpp"
#include "model/analyses/analysis.hpp"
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
  table.allow({"diameter", "length", "head_load", "wall_thickness", "open_ended", "corrosion", "modulus"});
  return {table["diameter"].number(units::length, Range::positive),
          table["length"].number(units::length, Range::positive),
          table["head_load"].number(units::force, Range::non_negative),
          table.maybe("wall_thickness", units::length, Range::positive),
          table.flag_or("open_ended", true),
          table.maybe("corrosion", units::length, Range::non_negative).value_or(0),
          table.maybe("modulus", units::modulus, Range::positive)};
}

Downdrag read_rules(const Field& table, const Ground& ground) {
  table.allow({"friction", "settling_depth", "neutral_ratio", "surface_settlement", "ground_settlement",
               "sand_constant", "sand_per_blow", "clay_adhesion", "sand_alpha", "clay_alpha", "tip_per_blow",
               "plug_factor", "tip_n_value"});
  Downdrag downdrag{.settling_depth = table["settling_depth"].number(units::length, Range::positive)};
  DowndragRules& rules = downdrag.rules;
  rules.friction = table.choice_or("friction", {"n_qu", "effective_stress"}, rules.friction);
  const auto set = [&](const char* key, Unit unit, double& value) {
    value = table.maybe(key, unit, Range::non_negative).value_or(value);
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
  if (std::none_of(ways.begin(), ways.end(), [&](std::string_view key) { return table.has(key); })) return downdrag;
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
  results.add("drag_force", units::force, found.drag_force);
  results.add("max_axial_force", units::force, found.max_axial_force);
  results.add("neutral_depth", units::length, found.neutral_depth);
  results.add("max_stress", units::modulus, found.max_axial_force / found.section_area);
  results.add("tip_force", units::force, found.tip_force);
  results.add("section_area", {"m2", "cm2"}, found.section_area);
  if (pile.corrosion > 0) {
    results.add("net_area", {"m2", "cm2"}, found.net_area);
    results.add("net_perimeter", units::length, std::numbers::pi * (pile.diameter - 2 * pile.corrosion));
    results.add("net_head_stress", units::modulus, pile.head_load / found.net_area);
    results.add("net_max_stress", units::modulus, found.max_axial_force / found.net_area);
  }
  if (found.tip) {
    results.add("tip_area", units::area, found.tip->area);
    results.add("tip_pressure", units::pressure, found.tip->pressure);
    results.add("end_bearing", units::force, found.tip->end_bearing);
    results.add("tip_friction", units::force, found.tip->friction);
    results.add("tip_capacity", units::force, found.tip->total());
    results.add("tip_shortfall", units::force, shortfall(found));
  }
  results.warnings.insert(results.warnings.end(), found.warnings.begin(), found.warnings.end());
  results.add("levels.depth", units::length, found.levels, &PileLevel::depth);
  results.add("levels.axial_force", units::force, found.levels, &PileLevel::axial_force);
  results.add("levels.stress", units::modulus, found.levels,
              [&](const PileLevel& level) { return level.axial_force / found.section_area; });
  results.charts.push_back({Chart::Kind::down, "Axial force", {{"levels.depth", "levels.axial_force"}}});
  if (!found.settlement) return;
  results.add("settlement", units::displacement, *found.settlement);
  results.add("levels.ground_settlement", units::displacement, found.levels, &PileLevel::ground_settlement);
  results.add("levels.pile_settlement", units::displacement, found.levels, &PileLevel::pile_settlement);
  results.charts.push_back({Chart::Kind::down,
                            "Settlement of ground and pile",
                            {{"levels.depth", "levels.ground_settlement", "ground"},
                             {"levels.depth", "levels.pile_settlement", "pile"}}});
}

void add_spans(Results& results, const std::vector<Column>& columns, const std::vector<DowndragResult>& found) {
  results.add("columns.settlement", units::displacement, found,
              [](const DowndragResult& r) { return *r.settlement; });
  const std::vector<double> settlements = results.columns.back().numbers;
  const auto [least, most] = std::minmax_element(settlements.begin(), settlements.end());
  results.add("max_settlement", units::displacement, *most);
  results.add("differential_settlement", units::displacement, *most - *least);
  results.charts.push_back(
      {Chart::Kind::along, "Settlement of the columns", {{"columns.x", "columns.settlement"}}});
  if (columns.size() < 2) return;
  std::vector<double> middles, slopes;
  std::vector<std::string> damage;
  for (size_t i = 1; i < columns.size(); ++i) {
    middles.push_back((columns[i - 1].x + columns[i].x) / 2);
    slopes.push_back(std::abs(settlements[i] - settlements[i - 1]) / (columns[i].x - columns[i - 1].x));
    damage.emplace_back(damage_names[static_cast<size_t>(damage_at(slopes.back()))]);
  }
  const double worst = *std::max_element(slopes.begin(), slopes.end());
  results.add("max_distortion", units::none, worst);
  results.add("damage_class", units::none, static_cast<double>(damage_at(worst)));
  results.add("spans.x", units::length, middles);
  results.add("spans.distortion", {"-", "‰"}, slopes);
  results.add_words("spans.damage", damage);
  results.charts.push_back({Chart::Kind::along, "Angular distortion", {{"spans.x", "spans.distortion"}}});
  if (damage_at(worst) >= Damage::cracked)
    results.warnings.push_back(fmt::format(
        "A slope of {:.1f} in 1000 between columns cracked the frame of the paper's school.", 1000 * worst));
}

void add_columns(Results& results, const std::vector<Column>& columns, const std::vector<DowndragResult>& found) {
  using R = DowndragResult;
  results.add("columns.x", units::length, columns, &Column::x);
  results.add("columns.settling_depth", units::length, columns, &Column::settling_depth);
  results.add("columns.neutral_depth", units::length, found, &R::neutral_depth);
  results.add("columns.drag_force", units::force, found, &R::drag_force);
  results.add("columns.max_axial_force", units::force, found, &R::max_axial_force);
  results.add("columns.max_stress", units::modulus, found,
              [](const R& r) { return r.max_axial_force / r.section_area; });
  results.add("columns.tip_force", units::force, found, &R::tip_force);
  if (std::all_of(found.begin(), found.end(), [](const R& r) { return r.tip.has_value(); })) {
    results.add("columns.tip_capacity", units::force, found, [](const R& r) { return r.tip->total(); });
    results.add("columns.tip_shortfall", units::force, found, shortfall);
    results.charts.push_back(
        {Chart::Kind::along,
         "Force on the bearing layer, and its capacity",
         {{"columns.x", "columns.tip_capacity", "capacity"}, {"columns.x", "columns.tip_force", "force"}}});
  }
  if (found[0].settlement) add_spans(results, columns, found);
}

}  // namespace

Task read_downdrag(const Field& model, Method /*method*/) {
  const Ground ground = read_ground(model["ground"], GroundUse::strength);
  const DraggedPile pile = read_pile(model["pile"]);
  const Downdrag downdrag = read_rules(model["downdrag"], ground);
  std::vector<Column> columns;
  const Columns headings{{"x"},
                         {"settling_depth", {"bearingdepth", "支持層深さ"}},
                         {"head_load", {"load", "荷重"}},
                         {"name", {"column", "通り"}, false}};
  for (const Field& row : model.has("columns") ? model["columns"].rows(headings) : std::vector<Field>()) {
    columns.push_back({row["x"].number(units::length), row["settling_depth"].number(units::length, Range::positive),
                       row.maybe("head_load", units::force, Range::non_negative).value_or(pile.head_load)});
    if (columns.size() > 1 && columns.back().x <= columns.end()[-2].x)
      row["x"].fail("must be greater than that of the column before.");
  }
  return [=](Results& results, const SolveOptions&) {
    std::vector<DowndragResult> found{solve_downdrag(ground, pile, downdrag)};
    add_pile(results, pile, found[0]);
    results.scope = {{"pile_diameter", pile.diameter}, {"pile_slenderness", pile.length / pile.diameter}};
    for (const Column& column : columns) {
      DraggedPile own = pile;
      own.head_load = column.head_load;
      found.push_back(solve_downdrag_at(ground, own, downdrag, column.settling_depth));
    }
    double worst = 0;
    for (const DowndragResult& one : found)
      worst = std::max(worst, one.tip && one.tip->total() > 0 ? one.tip_force / one.tip->total() : 0);
    if (found[0].tip) results.add("tip_utilisation", units::share, worst);
    if (worst > 0.999)
      results.warnings.emplace_back(
          "The force that reaches the bearing layer uses up its capacity: the pile will be dragged down with the "
          "ground.");
    if (!columns.empty()) add_columns(results, columns, {found.begin() + 1, found.end()});
  };
}

}  // namespace kiso
