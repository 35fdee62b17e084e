#include "model/readers/building.hpp"

#include <algorithm>

#include "model/readers/site_cautions.hpp"

namespace kiso {
namespace {

/// Each result of each raft in each load case is kept.
constexpr size_t max_solves = 100'000;

/// Rows of loads, each with the support that it stands on.
class PlacedLoads {
 public:
  PlacedLoads(const ReadBuilding& building, std::vector<LoadRow> rows, const Field& blamed)
      : supports_(building.foundation.supports), rows_(std::move(rows)) {
    for (const LoadRow& row : rows_) {
      const Message what = row.name.empty() ? say("the load") : say("the load {}", excerpt(row.name));
      support_of_.push_back(row.everywhere ? std::nullopt
                                           : std::optional(building.support_under(row.place(), blamed, what)));
    }
  }

  /// For each support.
  std::vector<Loading> loadings(const PartFactors& factors) const {
    std::vector<Loading> each(supports_.size());
    for (size_t i = 0; i < rows_.size(); ++i) {
      for (size_t s = support_of_[i].value_or(0); s <= support_of_[i].value_or(each.size() - 1); ++s)
        add_on(supports_[s].raft.plan.bounds(), rows_[i], factors, each[s]);
    }
    return each;
  }

  /// The first part of wind or earthquake among these that has no horizontal force anywhere.
  std::string part_without_shear(const PartFactors& factors) const {
    for (const auto& entry : factors) {
      const std::string& part = entry.first;
      if (entry.second == 0 || (!part.starts_with("wind") && !part.starts_with("earthquake"))) continue;
      const auto has_shear = [&](const LoadRow& row) { return row.combined({{part, 1}}).horizontal != Point{}; };
      if (std::ranges::none_of(rows_, has_shear)) return part;
    }
    return "";
  }

  /// Lists the forces that every situation has as the building's columns.
  void name_columns(ReadBuilding& building) const {
    std::vector<size_t> counts(supports_.size());
    for (size_t i = 0; i < rows_.size(); ++i) {
      if (rows_[i].area || rows_[i].of_one_case) continue;
      const size_t s = support_of_[i].value_or(0);
      building.columns.push_back({s, counts[s]++});
      building.column_names.push_back(
          verbatim(rows_[i].name.empty() ? std::to_string(building.columns.size()) : rows_[i].name));
    }
  }

  bool has_its_own(size_t support) const { return std::ranges::count(support_of_, support) > 0; }

 private:
  static void add_on(const Rectangle& box, const LoadRow& row, const PartFactors& factors, Loading& loading) {
    add_row(loading, row, factors);
    const PartLoad load = row.combined(factors);
    if (row.everywhere && row.acts(load)) loading.loads.areas.back().area = box;
    const Point middle = box.centre(), at = row.everywhere ? middle : row.place(), force = load.horizontal;
    loading.horizontal = {loading.horizontal.x + force.x, loading.horizontal.y + force.y};
    loading.twist += force.y * (at.x - middle.x) - force.x * (at.y - middle.y);
  }

  const std::vector<Support>& supports_;
  std::vector<LoadRow> rows_;
  std::vector<std::optional<size_t>> support_of_;  ///< None for a pressure on every support.
};

void add_everywhere(const Foundation& foundation, double pressure, std::vector<Loading>& loadings) {
  for (size_t s = 0; s < loadings.size(); ++s)
    loadings[s].loads.areas.push_back({foundation.supports[s].raft.plan.bounds(), pressure});
}

/// With the supports' own moments, and less the water's pressure if the model says so.
std::vector<Loading> complete_loadings(const ReadBuilding& building, const PlacedLoads& loads,
                                       const PartFactors& factors) {
  std::vector<Loading> each = loads.loadings(factors);
  const auto dead = factors.find("dead");
  for (size_t s = 0; s < each.size() && dead != factors.end(); ++s) {
    const Point own = building.moments[s];
    each[s].moment = {each[s].moment.x + dead->second * own.x, each[s].moment.y + dead->second * own.y};
  }
  const double water = building.ground.buoyancy == Buoyancy::subtract ? uplift_pressure(building.ground) : 0;
  if (water > 0) add_everywhere(building.foundation, -water, each);
  return each;
}

void question_buoyancy(const Field& table, const ReadBuilding& building) {
  double load = 0, area = 0;
  for (size_t s = 0; s < building.foundation.supports.size(); ++s) {
    const Region& plan = building.foundation.supports[s].raft.plan;
    load += resultant_on(plan, building.situations[0].loadings[s]).force;
    area += plan.area();
  }
  question_water(table, building.ground, load / area);
  if (building.ground.buoyancy == Buoyancy::subtract && uplift_pressure(building.ground) <= 0)
    table.ignores("buoyancy", say("where the water stands below the foundation"));
}

/// The supports share one ground, which takes the softest of their laws.
void follow_reloading(ReadBuilding& building, const std::vector<Loading>& permanent) {
  double scale = 0;
  for (size_t s = 0; s < permanent.size(); ++s)
    scale = std::max(scale, reloading_scale(building.ground.reloading, permanent[s].loads,
                                            building.foundation.supports[s].raft.plan.area()));
  building.site.ground.strain_scale = scale;
}

std::vector<Loading> read_uncombined(const ReadBuilding& building, const Field& list) {
  return PlacedLoads(building, read_uncombined_rows(list, building.foundation.bounds()), list)
      .loadings(permanent_parts);
}

Situation read_stage(const Field& table, const ReadBuilding& building, bool top_down) {
  table.allow({"name", "dig_to", "excavation", "water_depth", "pressure", "buoyancy", "loads", "contact"});
  Situation stage{.loadings = std::vector<Loading>(building.foundation.supports.size()),
                  .stage = Works{.dig_to = table.maybe("dig_to", units::length, Range::non_negative),
                                 .excavation = table.maybe("excavation", units::pressure, Range::non_negative),
                                 .water_depth = table.maybe("water_depth", units::length, Range::non_negative),
                                 .contact = table.flag_or("contact", true),
                                 .piles_in_place = top_down}};
  if (table.has("loads")) stage.loadings = read_uncombined(building, table["loads"]);
  if (const auto pressure = table.maybe("pressure", units::pressure))
    add_everywhere(building.foundation, *pressure, stage.loadings);
  if (const auto uplift = table.maybe("buoyancy", units::pressure, Range::non_negative))
    add_everywhere(building.foundation, -*uplift, stage.loadings);
  stage.name = verbatim(table.text_or("name"));
  return stage;
}

/// A stage's history is of the points, so without any it is of the middle of the first support.
void give_a_point(ReadBuilding& building) {
  if (!building.points.empty()) return;
  Support& first = building.foundation.supports[0];
  const Point middle = first.raft.plan.bounds().centre();
  first.points = {first.raft.plan.contains(middle) ? middle : first.raft.plan.hull()[0]};
  building.points = {{0, 0}};
}

}  // namespace

ReadBuilding read_building(const Field& model, Method method, RaftUse use) {
  use.combined = true;
  ReadBuilding building = read_foundation(model, method, use);
  const std::vector<Support>& supports = building.foundation.supports;
  const Rectangle box = building.foundation.bounds();
  std::vector<LoadRow> rows = read_load_rows(model["loads"], box);
  building.combinations = read_combinations(model, building.requirements.code, rows, box);
  if (building.combinations.size() * supports.size() > max_solves)
    model["rafts"].fail(say("the rafts times the load cases may be at most {}.", max_solves));
  if (model.has("neighbours")) building.site.neighbours = read_loads(model["neighbours"]);

  const PlacedLoads loads(building, std::move(rows), model["loads"]);
  loads.name_columns(building);
  for (size_t s = 0; s < supports.size() && supports.size() > 1 && !building.columns.empty(); ++s) {
    if (!loads.has_its_own(s))
      model["rafts"].warn(
          say("{} has no load of its own. Give it one, or take it out.", quoted(building.foundation.name_of(s))));
  }
  for (Combination& combination : building.combinations) {
    combination.missing_shear = loads.part_without_shear(combination.factors);
    building.situations.push_back(
        {combination.name, combination.term, complete_loadings(building, loads, combination.factors)});
  }
  building.dead_loads = complete_loadings(building, loads, {{"dead", 1}});
  follow_reloading(building, building.situations[0].loadings);
  question_buoyancy(model["ground"], building);
  return building;
}

ReadBuilding read_building_uncombined(const Field& model, Method method, RaftUse use) {
  ReadBuilding building = read_foundation(model, method, use);
  const PlacedLoads loads(building, read_uncombined_rows(model["loads"], building.foundation.bounds()),
                          model["loads"]);
  building.situations = {{.loadings = complete_loadings(building, loads, permanent_parts)}};
  question_buoyancy(model["ground"], building);
  return building;
}

ReadBuilding read_building_in_stages(const Field& model, Method method) {
  ReadBuilding building = read_foundation(model, method, {.staged = true});
  give_a_point(building);
  const std::vector<Field> tables = model["stages"].items();
  if (tables.empty()) model["stages"].fail(sentence(say("give at least one stage")));
  const bool top_down =
      std::ranges::any_of(tables, [](const Field& table) { return !table.flag_or("contact", true); });
  for (const Field& table : tables) building.situations.push_back(read_stage(table, building, top_down));
  if (model.has("loads")) {
    building.situations.push_back({.name = say("the model's loads"),
                                   .loadings = read_uncombined(building, model["loads"]),
                                   .stage = Works{.piles_in_place = top_down}});
    model["loads"].remark(say("these come after the last stage, on top of any loads that the stages give."));
  }

  std::vector<Loading> all(building.moments.size());
  for (size_t s = 0; s < all.size(); ++s) {
    for (const Situation& stage : building.situations) add_loads(all[s].loads, stage.loadings[s].loads);
    try {
      add_with_last_weight(building.situations, s, building.moments[s]);
    } catch (const InputError& error) {
      model["stages"].fail(sentence(error.message));
    }
  }
  follow_reloading(building, all);
  return building;
}

}  // namespace kiso
