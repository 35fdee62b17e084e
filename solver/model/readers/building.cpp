#include "model/readers/building.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "model/readers/site_cautions.hpp"

namespace kiso {
namespace {

constexpr double on_the_edge = 1e-6;
/// Each result of each raft in each load case is kept.
constexpr size_t max_solves = 100'000;

class RaftFinder {
 public:
  explicit RaftFinder(const std::vector<NamedRaft>& rafts) : rafts_(rafts) {
    for (const NamedRaft& one : rafts) boxes_.push_back(one.raft.plan.bounds());
  }

  /// With one raft, the solver says what is off it.
  size_t under(Point at, const Field& blamed, const std::string& what) const {
    for (size_t r = 0; r < rafts_.size(); ++r) {
      const Rectangle& box = boxes_[r];
      const bool in_box =
          Rectangle{box.x0 - on_the_edge, box.x1 + on_the_edge, box.y0 - on_the_edge, box.y1 + on_the_edge}
              .contains(at);
      if (rafts_.size() == 1 || (in_box && rafts_[r].raft.plan.contains(at, on_the_edge))) return r;
    }
    blamed.fail(fmt::format("{} at ({:g}, {:g}) is on none of the rafts. Move it onto one.", what, at.x, at.y));
  }

 private:
  const std::vector<NamedRaft>& rafts_;
  std::vector<Rectangle> boxes_;
};

void share_out(const Field& model, Building& building) {
  const NamedRaftModel& whole = building.whole;
  const RaftFinder finder(whole.rafts);
  std::vector<RaftModel>& rafts = building.group.rafts;
  for (const NamedRaft& one : whole.rafts) {
    rafts.push_back({.ground = whole.ground,
                     .raft = one.raft,
                     .zones = whole.rafts.size() == 1 ? whole.zones : std::vector<Rectangle>()});
    building.group.names.push_back(one.name);
  }
  for (const Pile& pile : whole.piles) {
    const size_t r = finder.under(pile.at, model["piles"], fmt::format("pile {}", building.piles.size() + 1));
    building.piles.push_back({r, rafts[r].piles.size()});
    rafts[r].piles.push_back(pile);
  }
  for (const Point& point : whole.points) {
    const size_t r = finder.under(point, model["points"], "the point");
    building.points.push_back({r, rafts[r].points.size()});
    rafts[r].points.push_back(point);
  }
  std::vector<size_t> columns(rafts.size());
  for (const LoadRow& row : building.rows) {
    std::optional<size_t>& r = building.raft_of_row.emplace_back();
    if (row.everywhere) continue;
    r = finder.under(row.place(), model["loads"], row.name.empty() ? "the load" : "the load " + excerpt(row.name));
    if (row.area || row.of_one_case) continue;
    building.columns.push_back({*r, columns[*r]++});
    building.column_names.push_back(row.name.empty() ? std::to_string(building.columns.size()) : row.name);
  }
  for (size_t r = 0; r < rafts.size() && rafts.size() > 1 && !building.columns.empty(); ++r) {
    if (std::ranges::count(building.raft_of_row, r) == 0)
      model["rafts"].warn(excerpt(whole.rafts[r].name) + " has no load of its own. Give it one, or take it out.");
  }
}

void put_on_lasting_loads(const Field& model, Building& building) {
  const std::vector<Loading> lasting = building.loadings(building.combinations[0].factors);
  double load = 0, area = 0;
  for (size_t r = 0; r < lasting.size(); ++r) {
    RaftModel& raft = building.group.rafts[r];
    raft.loads = lasting[r].loads;
    raft.moment = lasting[r].moment;
    add_loads(building.whole.loads, raft.loads);
    load += resultant_on(raft.raft.plan, lasting[r]).force;
    area += raft.raft.plan.area();
  }
  building.whole.moment = lasting[0].moment;
  const ReadGround& site = building.whole.site;
  // The rafts share one ground, which takes the softest of their laws.
  double scale = 0;
  for (const RaftModel& raft : building.group.rafts)
    scale = std::max(scale, reloading_scale(site, raft.loads, raft.raft.plan.area()));
  for (RaftModel& raft : building.group.rafts) raft.ground.strain_scale = scale;
  question_water(model["ground"], site, load / area);
  if (site.buoyancy == Buoyancy::subtract && uplift_pressure(site) <= 0)
    model["ground"].ignores("buoyancy", "where the water stands below the foundation");
}

}  // namespace

std::vector<Loading> Building::loadings(const PartFactors& factors, bool complete) const {
  std::vector<Loading> each(whole.rafts.size());
  const auto dead = factors.find("dead");
  for (size_t r = 0; r < each.size() && dead != factors.end(); ++r)
    each[r].moment = {dead->second * whole.rafts[r].moment.x, dead->second * whole.rafts[r].moment.y};
  for (size_t i = 0; i < rows.size(); ++i) {
    if (const auto r = raft_of_row[i]) add_row(each[*r], rows[i], factors);
    for (size_t r = 0; r < each.size() && rows[i].everywhere; ++r) {
      LoadRow own = rows[i];
      own.area = whole.rafts[r].raft.plan.bounds();
      add_row(each[r], own, factors);
    }
  }
  const double water = complete && whole.site.buoyancy == Buoyancy::subtract ? uplift_pressure(whole.site) : 0;
  for (size_t r = 0; r < each.size() && water > 0; ++r)
    each[r].loads.areas.push_back({whole.rafts[r].raft.plan.bounds(), -water});
  return each;
}

std::vector<std::pair<Point, double>> Building::horizontal_forces(const PartFactors& factors) const {
  std::vector<std::pair<Point, double>> each(whole.rafts.size());
  for (size_t i = 0; i < rows.size(); ++i) {
    const Point force = rows[i].combined(factors).horizontal;
    for (size_t r = raft_of_row[i].value_or(0); force != Point{} && r <= raft_of_row[i].value_or(each.size() - 1);
         ++r) {
      const Point middle = whole.rafts[r].raft.plan.bounds().centre();
      const Point at = rows[i].everywhere ? middle : rows[i].place();
      auto& [sum, twist] = each[r];
      sum = {sum.x + force.x, sum.y + force.y};
      twist += force.y * (at.x - middle.x) - force.x * (at.y - middle.y);
    }
  }
  return each;
}

std::string Building::part_without_shear(const PartFactors& factors) const {
  for (const auto& entry : factors) {
    const std::string& part = entry.first;
    if (entry.second == 0 || (!part.starts_with("wind") && !part.starts_with("earthquake"))) continue;
    if (std::ranges::none_of(rows, [&](const LoadRow& row) {
          return row.combined({{part, 1}}).horizontal != Point{};
        }))
      return part;
  }
  return "";
}

Building read_building(const Field& model, Method method, RaftUse use) {
  use.combined = true;
  Building building{read_raft_model(model, method, use)};
  building.requirements = read_requirements(model, building.whole.site);
  building.rows = read_load_rows(model["loads"], building.whole.box());
  building.combinations = read_combinations(model, building.requirements.code, building.rows, building.whole.box());
  if (building.combinations.size() * building.whole.rafts.size() > max_solves)
    model["rafts"].fail(fmt::format("the rafts times the load cases may be at most {}.", max_solves));
  building.group.change = building.requirements.change;
  if (model.has("neighbours")) building.group.neighbours = read_loads(model["neighbours"]);
  share_out(model, building);
  put_on_lasting_loads(model, building);
  return building;
}

}  // namespace kiso
