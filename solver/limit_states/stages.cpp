// A building in stages: each stage is judged as the building that stands then, and what they leave as any other.

#include <algorithm>

#include "ground/susceptibility.hpp"
#include "limit_states/assessment.hpp"
#include "limit_states/checks.hpp"
#include "limit_states/failed_runs.hpp"
#include "limit_states/uplift.hpp"
#include "numerics/require.hpp"

namespace kiso {
namespace {

/// The limit states that only the finished building is judged by: consolidation, liquefaction and downdrag.
constexpr size_t first_lasting = 5, last_lasting = 7;

/// The site and the loads, as the stages so far have left them.
struct SoFar {
  Ground ground;
  std::vector<Loading> weights;
  double buoyancy = 0, dug_to = 0;
  bool states_water = false, contact = true;
  std::optional<double> lasting_water;  ///< The last water table, unless it was only lowered for the digging.

  explicit SoFar(const Building& staged)
      : ground(staged.site.ground),
        weights(staged.foundation.supports.size()),
        states_water(!ground.pore_pressures.empty()) {}

  void add(const Building& staged, const Situation& stage) {
    require(stage.stage && stage.loadings.size() == weights.size(),
            "either all of a building's situations are stages, or none");
    const Works works = stage.stage.value_or(Works{});
    const bool digs = works.dig_to || works.excavation;
    if (works.water_depth) {
      ground.water_depth = works.water_depth;
      lasting_water = digs ? std::nullopt : works.water_depth;
      states_water = true;
    }
    if (digs) dug_to = works.dig_to.value_or(ground.foundation_depth);
    buoyancy += works.buoyancy;
    contact = works.contact;
    for (size_t s = 0; s < weights.size(); ++s) {
      const Loading& added = stage.loadings[s];
      add_loading(weights[s], added, 1, 1);
      if (works.buoyancy != 0)
        weights[s].loads.areas.push_back({staged.foundation.supports[s].raft.plan.bounds(), works.buoyancy});
    }
  }
};

/// The ground with this pressure of water at the foundation level, and hydrostatic from there.
Ground with_water_on_base(Ground ground, double pressure) {
  const double depth = ground.foundation_depth - pressure / ground.water_unit_weight;
  ground.water_depth = std::max(depth, 0.0);
  ground.pore_pressures =
      depth < 0 ? std::vector<Point>{{ground.foundation_depth, pressure}} : std::vector<Point>();
  return ground;
}

bool gives_buoyancy(const Building& staged) {
  return std::ranges::any_of(staged.situations,
                             [](const Situation& stage) { return stage.stage && stage.stage->buoyancy != 0; });
}

/// A stage's own solution serves for its situations, in proportion to their loads.
BuildingRuns scaled_runs(const Building& building, const FoundationResult& solved) {
  BuildingRun run;
  for (size_t c = 0; c < building.situations.size(); ++c) {
    FoundationResult& scaled =
        run.situations.emplace_back().foundation = {.supports = solved.supports, .transfers = solved.transfers};
    std::vector<RaftResult>& supports = scaled.supports;
    for (size_t s = 0; s < supports.size(); ++s) {
      const double load =
          resultant_on(building.foundation.supports[s].raft.plan, building.situations[c].loadings[s]).force;
      const double scale = supports[s].total_load > least_force && load > 0 ? load / supports[s].total_load : 1;
      if (!scaled.transfers.empty()) scaled.transfers[s].vertical = scale * scaled.transfers[s].vertical;
      for (RaftNode& node : supports[s].nodes) node.pressure *= scale;
      for (PileResult& pile : supports[s].piles) {
        pile.force *= scale;
        for (double& force : pile.axial_forces) force *= scale;
      }
    }
  }
  return {run};
}

/// Of a building on one hole, the supports and piles that are `checked` there.
SitePart part_like(const Building& building, const SitePart& checked) {
  SitePart part = parts_of(building)[0];
  part.supports = checked.supports;
  part.piles = checked.piles;
  return part;
}

Building net_of_pressure(Building building, double pressure) {
  const std::vector<double> pressures(building.foundation.supports.size(), pressure);
  return net_of_pressures(std::move(building), pressures);
}

/// The limit on settlement holds in every stage, under the loads as they are written.
Assessment on_sand_so_far(Building building, const Requirements& requirements, const SoFar& now, size_t stage,
                          const SitePart& checked) {
  if (std::ranges::none_of(building.site.ground.layers, &Layer::modulus_estimated)) return {};
  building.situations = {
      {.name = say("{} up to stage {}", say("the permanent loads"), stage + 1), .loadings = now.weights}};
  if (now.buoyancy > 0) building = net_of_pressure(building, now.buoyancy);
  const Requirements limits_alone{.limits = requirements.limits};
  const BuildingRuns unsolved;
  const Setting setting(building, limits_alone, unsolved, part_like(building, checked));
  Assessment found;
  check_sand_settlement(Scenario(setting, limits_alone.code, {}), found);
  return found;
}

Assessment check_stage(const Building& staged, const Requirements& requirements, const SoFar& now,
                       const Ground& ground, const FoundationResult& solved, size_t stage,
                       const SitePart& checked) {
  Building building{{.ground = ground, .tests = staged.site.tests}, staged.foundation};
  for (Support& support : building.foundation.supports)
    support.raft.contact = support.piles.empty() || (support.raft.contact && now.contact);
  Assessment on_sand = on_sand_so_far(building, requirements, now, stage, checked);
  // Loads that are net of the water are net of that which stands in the end.
  std::vector<Loading> weights = now.weights;
  for (size_t s = 0; s < weights.size() && !gives_buoyancy(staged); ++s) {
    if (const double water = checked.waters[s][0]; water > 0)
      weights[s].loads.areas.push_back({building.foundation.supports[s].raft.plan.bounds(), water});
  }
  combine_loads(building, requirements.code, {{"dead", weights}});
  for (Situation& situation : building.situations)
    situation.name = say("{} up to stage {}", situation.name, stage + 1);
  if (now.buoyancy > 0) building = net_of_pressure(building, pore_pressure(ground, ground.foundation_depth));
  // What liquefies or settles does so in the building's life, and not while it is built.
  Requirements while_built{
      .code = requirements.code, .earthquake = Earthquake{.acceleration = 0}, .ground_settles = false};
  const BuildingRuns runs = scaled_runs(building, solved);
  Assessment found =
      assess_part(Setting(building, while_built, runs, part_like(building, checked)), while_built.code);
  found.notes = found.bad_data = {};
  found.sand_settlement = std::move(on_sand.sand_settlement);
  found.on_sand = std::move(on_sand.on_sand);
  LimitState& uplift = found.limit_states[uplift_index];
  if (uplift.demand) uplift.load_case = say("{} up to stage {}", say("the permanent loads"), stage + 1);
  for (size_t i = first_lasting; i <= last_lasting; ++i) {
    found.limit_states[i] = {.name = found.limit_states[i].name};
    for (size_t row = i; row < found.schedule.size(); row += limit_state_names.size())
      found.schedule[row] = {found.schedule[row].support, found.schedule[row].name};
  }
  return found;
}

/// A pit may be kept dry although no stage says so. What fails only in the ground's own water is then open.
void open_what_water_alone_fails(Assessment& wet, const Assessment& dry, size_t stage) {
  for (size_t i = 0; i < wet.limit_states.size(); ++i) {
    LimitState& state = wet.limit_states[i];
    if (state.verdict != Standing::fail || dry.limit_states[i].verdict == Standing::fail) continue;
    state.verdict = Standing::not_checked;
    state.needs = say("stage {} needs its water_depth, if the water is then lowered", stage + 1);
  }
  for (size_t row = 0; row < wet.schedule.size(); ++row) {
    if (wet.schedule[row].verdict == Standing::fail && dry.schedule[row].verdict != Standing::fail)
      wet.schedule[row].verdict = Standing::not_checked;
  }
}

Assessment check_open_pit(const Building& staged, const Code& code, const Ground& ground, double level,
                          size_t stage) {
  Assessment found = blank_assessment(staged.foundation);
  const Finding finding = guarded([&] { return blown_out(ground, code, level, std::nullopt); });
  LimitState& state = found.limit_states[uplift_index];
  state = {.name = state.name,
           .verdict = finding.verdict,
           .load_case = say("the open pit of stage {}", stage + 1),
           .demand = finding.demand,
           .resistance = finding.resistance,
           .unit = std::string(finding.unit),
           .needs = finding.needs};
  if (finding.explain) finding.explain(state);
  for (size_t row = uplift_index; row < found.schedule.size(); row += limit_state_names.size())
    found.schedule[row] = row_of(found.schedule[row].support, state);
  return found;
}

BuildingRuns solve_or_find_failure(const Building& finished, const Requirements& requirements,
                                   const BuildingOptions& options) {
  return runs_or_failure(Water::as_written,
                         [&] { return solve_for_limit_states(finished, requirements, options); });
}

/// The same stages where all of the site is like one hole, and their depths count from its top.
Building staged_on(Building staged, size_t hole) {
  const double depth = staged.site.ground.foundation_depth;
  staged.site = staged.site.on_hole(hole);
  for (Situation& stage : staged.situations) {
    if (!stage.stage) continue;
    for (std::optional<double>* own : {&stage.stage->dig_to, &stage.stage->water_depth}) {
      if (*own) *own = std::max(**own + staged.site.ground.foundation_depth - depth, 0.0);
    }
  }
  return staged;
}

Assessment check_stages(const Building& staged, const Requirements& requirements,
                        const std::vector<SituationResult>& solved, const SitePart& checked) {
  require(solved.size() == staged.situations.size(), "each stage needs its solution");
  Assessment found = blank_assessment(staged.foundation);
  SoFar now(staged);
  for (size_t c = 0; c < solved.size(); ++c) {
    now.add(staged, staged.situations[c]);
    const Works works = staged.situations[c].stage.value_or(Works{});
    const bool is_loaded = solved[c].stage && solved[c].stage->loaded;
    const auto add = [&](const Ground& ground, bool is_stated, double level, const auto& check) {
      Assessment wet = check(ground);
      Ground lowered = ground;
      lowered.water_depth = std::max(level, water_table(ground));
      const bool fails = std::ranges::count(wet.limit_states, Standing::fail, &LimitState::verdict) > 0;
      if (fails && !is_stated && has_water(ground)) open_what_water_alone_fails(wet, check(lowered), c);
      combine_assessments(found, wet);
    };
    if (now.dug_to > 0 && (works.dig_to || works.excavation || !is_loaded))
      add(now.ground, now.states_water, log_depth(now.ground),
          [&](const Ground& ground) { return check_open_pit(staged, requirements.code, ground, now.dug_to, c); });
    if (!is_loaded) continue;
    // Where the stages give the water as a load, that is the water on the base.
    const bool by_load = gives_buoyancy(staged) && (now.buoyancy > 0 || has_water(now.ground));
    add(by_load ? with_water_on_base(now.ground, now.buoyancy) : now.ground, now.states_water || by_load,
        now.ground.foundation_depth, [&](const Ground& ground) {
          return check_stage(staged, requirements, now, ground, solved[c].foundation, c, checked);
        });
  }
  return found;
}

}  // namespace

Assessment assess_stages(const Building& staged, const std::vector<SituationResult>& solved,
                         const Building& finished, const Requirements& requirements,
                         const BuildingOptions& options) {
  BuildingOptions lean = options;
  lean.faces = lean.analysis.fem.keep_field = false;
  // Stages that only dig leave no foundation.
  const bool is_built = !solved.empty() && solved.back().stage && solved.back().stage->loaded;
  Assessment found =
      is_built ? check_limit_states(finished, requirements, solve_or_find_failure(finished, requirements, lean))
               : check_limit_states({finished.site}, requirements, {});
  for (const SitePart& part : parts_of(staged)) {
    Assessment on_the_way = check_stages(staged_on(staged, part.hole), requirements, solved, part);
    name_the_hole(on_the_way, part.hole_name);
    combine_assessments(found, on_the_way);
  }
  return found;
}

Building finished_building(const Building& staged, const Code& code) {
  SoFar now(staged);
  for (const Situation& stage : staged.situations) now.add(staged, stage);
  Building finished{staged.site, staged.foundation};
  Site& site = finished.site;
  const bool was_net = site.change.loads_are_net && !gives_buoyancy(staged);
  // The water comes back, or stands where the stages have raised it to.
  if (now.ground.water_depth && !has_water(site.ground)) site.ground.water_depth = now.ground.water_depth;
  if (now.buoyancy > pore_pressure(with_highest_water(site), site.ground.foundation_depth) + 1e-6 &&
      site.ground.pore_pressures.empty())
    site.ground = with_water_on_base(site.ground, now.buoyancy);
  if (now.ground.water_depth && now.ground.water_depth < site.ground.water_depth)
    site.ground.water_depth = now.ground.water_depth;
  std::optional<double> highest = site.ground.water_depth;
  for (const Borehole& hole : site.boreholes) {
    if (hole.water_depth)
      highest = std::min(*hole.water_depth + site.level - hole.level, highest.value_or(HUGE_VAL));
  }
  if (now.lasting_water > highest && !site.change.water_depth && site.change.pore_pressures.empty())
    site.change.water_depth = now.lasting_water;
  site.change.loads_are_net = was_net;
  combine_loads(finished, code, {{"dead", now.weights}});
  if (!gives_buoyancy(staged)) return finished;
  Building net{site, finished.foundation};
  net.site.change.loads_are_net = true;
  return net_of_pressures(std::move(finished), waters_on(net, Water::as_written));
}

}  // namespace kiso
