#include "model/readers/site_reader.hpp"

#include <algorithm>
#include <cmath>

namespace kiso {
namespace {

/// A hole further than this above or below the site's level may be on another datum.
constexpr double telling_relief = 3;
/// Tops nearer than this are level.
constexpr double level_rounding = 0.1;

std::vector<Field> borehole_rows(const Field& model) {
  return model.has("boreholes") ? model["boreholes"].rows(columns_of_boreholes()) : std::vector<Field>();
}

Message borehole_name(const Field& row, size_t index) {
  return say("borehole {}", row.has("name") ? row["name"].text() : std::to_string(index + 1));
}

void question_level(const Field& row, size_t index, const Field& table, const Borehole& hole, const Site& site,
                    bool others_have_one) {
  const Message name = borehole_name(row, index);
  const double above = hole.level - site.level;
  if (!row.has("level") && others_have_one) {
    const Message lacks = say("{} has no level, and others have one. Give all the levels, on one datum.", name);
    if (!table.has("level")) row.fail(lacks);
    row.warn("no_level", lacks);
  }
  if (!row.has("level")) row.defaults("level", say("the ground's"));
  if (!table.has("level") && above > level_rounding)
    table.warn(
        "no_level",
        say("the boreholes' tops differ in level, so the foundation_depth counts from the lowest, at {:g} m. Give "
            "the ground's level.",
            site.level));
  if (std::abs(above) > telling_relief)
    row.warn("datum", say("the top of {} is {} m from the ground's level. Check that both are on one datum.", name,
                          rounded(std::abs(above), 3)));
  if (above < -site.ground.foundation_depth - level_rounding)
    row.warn("unlogged",
             say("{} starts {} m below the foundation, so its first layer is taken to go on upward. Log the ground "
                 "above it.",
                 name, rounded(-above - site.ground.foundation_depth, 3)));
}

}  // namespace

const Columns& columns_of_boreholes() {
  static const Columns columns{{"name", {"id", "no", "borehole", "ボーリング名", "孔名", "名称"}, false},
                               {"x", {"x座標"}},
                               {"y", {"y座標"}},
                               {"level", {"elevation", "groundlevel", "標高", "孔口標高"}},
                               {"water_depth", {"water", "地下水位", "孔内水位"}},
                               {"log", {}, false},
                               {"hole", {}, false},
                               {"layers", {}, false},
                               {"tests", {}, false}};
  return columns;
}

void name_borehole(const Field& row, const std::string& name, size_t index) {
  const std::string own = name.empty() ? std::to_string(index + 1) : name;
  row.is_called({own, say("borehole {}", own)});
}

double site_level(const Field& model) {
  if (model["ground"].has("level")) return model["ground"]["level"].number(units::length);
  std::optional<double> lowest;
  for (const Field& row : borehole_rows(model)) {
    if (row.has("level")) lowest = std::min(row["level"].number(units::length), lowest.value_or(HUGE_VAL));
  }
  return lowest.value_or(0);
}

ReadSite read_site(const Field& model, GroundUse use, const Rectangle& plan) {
  const Field table = model["ground"];
  if (!model.has("boreholes")) {
    const ReadGround ground = read_ground(table, use);
    return {{.ground = ground, .tests = ground.tests, .level = site_level(model)}, ground};
  }
  for (const char* key : {"layers", "tests"}) {
    if (table.has(key))
      table[key].fail(say("the [[boreholes]] take its place. Make it one of them, or take it out."));
  }
  const ReadGround settings = read_ground_settings(table, use);
  Site site{.ground = settings, .level = site_level(model)};
  ReadGround all = settings;
  std::vector<Field> all_rows;
  const std::vector<Field> rows = borehole_rows(model);
  if (rows.empty()) model["boreholes"].fail(say("give at least one borehole."));
  for (const Field& row : rows) {
    const size_t index = site.boreholes.size();
    name_borehole(row, row.has("name") ? row["name"].text() : "", index);
    if (!row.has("x") && !row.has("y"))
      row.fail(say("{} has no place, in the model or in its log. Give its x and y.", borehole_name(row, index)));
    Borehole hole{.name = row.text_or("name"),
                  .at = {row["x"].number(units::length), row["y"].number(units::length)},
                  .level = row.maybe("level", units::length).value_or(site.level),
                  .water_depth = row.maybe("water_depth", units::length, Range::non_negative)};
    if (!hole.name.empty() && std::ranges::count(site.boreholes, hole.name, &Borehole::name) > 0)
      row.fail(say("two boreholes have the name {}. Give each its own.", excerpt(hole.name)));
    question_level(row, index, table, hole, site,
                   std::ranges::any_of(rows, [](const Field& one) { return one.has("level"); }));
    // Its layers are read with the foundation and the water as they lie in it.
    ReadGround own = settings;
    const double above = hole.level - site.level;
    own.foundation_depth += above;
    for (Point& point : own.pore_pressures) point.x += above;
    if (own.water_depth) own.water_depth = std::max(*own.water_depth + above, 0.0);
    if (hole.water_depth) own.water_depth = std::min(*hole.water_depth, own.water_depth.value_or(HUGE_VAL));
    if (!own.water_depth && own.pore_pressures.empty()) row.defaults("water_depth", say("no water"));
    std::ranges::copy(read_layers_and_tests(row, table, use, own), std::back_inserter(all_rows));
    all.layers.insert(all.layers.end(), own.layers.begin(), own.layers.end());
    all.moduli_from_vs = all.moduli_from_vs || own.moduli_from_vs;
    all.water_depth = all.water_depth ? all.water_depth : own.water_depth;
    hole.layers = own.layers;
    hole.tests = own.tests;
    site.boreholes.push_back(std::move(hole));
  }
  question_ground(table, all_rows, use, all);
  site.ground.principal_strain = all.principal_strain;
  site.ground.strain_from_stress = all.strain_from_stress;
  site.ground.softening = all.softening;
  try {
    check(site);
    const std::optional<double> any_water = all.water_depth;
    static_cast<Ground&>(all) = site.ground_at(plan.centre());
    if (!all.water_depth && any_water) all.water_depth = log_depth(all);
  } catch (const InputError& error) {
    model["boreholes"].fail(sentence(error.message));
  }
  return {std::move(site), std::move(all)};
}

}  // namespace kiso
