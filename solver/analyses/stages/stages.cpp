// The ground above the foundation level counts as a weight only. Digging lifts the ground below at the moduli that
// the relief so far leaves it. Loading follows the strain law from the last change of structure or digging, and
// what is below the largest load since then, such as buoyancy, acts at the moduli after digging.

#include "kiso/stages.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "interaction/balance.hpp"
#include "interaction/checks.hpp"
#include "interaction/summary.hpp"
#include "methods/ground_choice.hpp"
#include "numerics/require.hpp"

namespace kiso {
namespace {

constexpr size_t max_stages = 200;

struct State {
  BedSolution structure;
  Vector surface;  ///< The ground's settlement at each bearing.
  std::vector<LayerState> layers;
  double scale = 1;
};

double total_weight(const Ground& ground, double depth) {
  return effective_stress(ground, depth) + pore_pressure(ground, depth);
}

/// Bilinear between the bearings around a point.
double surface_at(const RaftGrid& grid, const Vector& surface, Point point) {
  const Anchor at = grid.anchor_linearly(point);
  double sum = 0, weight = 0;
  for (int corner = 0; corner < 4; ++corner) {
    const int bearing = grid.bearing_of[at.node + corner % 2 + corner / 2 * grid.nx];
    if (bearing < 0) continue;
    sum += (at.weights[3 * corner] + 1e-12) * surface[bearing];
    weight += at.weights[3 * corner] + 1e-12;
  }
  require(weight > 0, "the point ({:g}, {:g}) is on a part of the raft that the grid misses: use a smaller spacing",
          point.x, point.y);
  return sum / weight;
}

class Construction {
 public:
  Construction(const RaftModel& model, const RaftOptions& options, std::vector<std::string>& warnings)
      : model_(model), options_(options), stands_clear_(!model.raft.contact) {
    model_.raft.contact = true;  // the ground's surface is wanted also where nothing bears on it
    options_.fem.keep_field = false;
    whole_ = prepare(model_, options_, warnings);
    profile_ = profile_under(whole_, options.method);
    relieved_ = relieve(model_.ground, profile_, std::nullopt);
    now_ = start_ =
        peak_ = {{Vector(whole_.loads.size()), Vector(whole_.links.size())}, Vector(whole_.bearings()), relieved_};
    applied_ = since_start_ = since_peak_ = whole_.loads;
  }

  StageResult run(const Stage& stage) {
    const double pressure = weight_dug(stage);
    const bool contact = stage.contact && !stands_clear_;
    if (pressure > 0) dig(pressure, stage);
    if (pressure > 0 || contact != contact_) {
      start_ = peak_ = now_;
      since_start_ = since_peak_ = Vector(applied_.size());
    }
    contact_ = contact;
    StageResult result{.excavated = excavated_, .after_digging = at_points()};
    if (stage.loads.areas.size() + stage.loads.columns.size() > 0) load(stage.loads);
    result.load = resultant(whole_.grid, applied_)[0];
    result.pile_load =
        std::accumulate(now_.structure.forces.begin() + whole_.bearings(), now_.structure.forces.end(), 0.0);
    result.at_points = at_points();
    result.layers = now_.layers;
    return result;
  }

  RaftResult last() {
    whole_.loads = applied_;
    RaftResult result = summarise(whole_, now_.structure, now_.scale);
    result.layers = now_.layers;
    return result;
  }

 private:
  double weight_dug(const Stage& stage) {
    Ground& ground = model_.ground;
    if (stage.water_depth) ground.water_depth = stage.water_depth;
    check(ground);
    require(non_negative(stage.excavation.value_or(0)), "its excavation must be zero or more");
    if (!stage.dig_to) return stage.excavation.value_or(0);
    const double depth = *stage.dig_to, from = std::exchange(level_, depth);
    require(ground.base == Base::half_space || depth < log_depth(ground),
            "it digs to {:g} m, below the ground model, which ends at {:g} m: add layers", depth,
            log_depth(ground));
    require(depth <= ground.foundation_depth + depth_tolerance,
            "it digs to {:g} m, below the foundation_depth of {:g} m: correct one of them", depth,
            ground.foundation_depth);
    require(depth >= from, "it digs to {:g} m, but {:g} m are dug already: give depths from the ground surface",
            depth, from);
    return stage.excavation ? *stage.excavation : total_weight(ground, depth) - total_weight(ground, from);
  }

  /// The state after a further step from `from`: `nodal` loads on the raft, and `pressure` dug off the ground.
  State step(const State& from, Vector nodal, double pressure, bool contact, bool piles,
             Stiffness stiffness) const {
    RaftModel model = model_;
    model.ground.stiffness = stiffness;
    Foundation foundation = whole_;
    foundation.model = &model;
    foundation.loads = std::move(nodal);
    for (size_t i = 0; i < foundation.links.size(); ++i) {
      Link& link = foundation.links[i];
      const double force = from.structure.forces[i];
      link = (i < whole_.bearings() ? contact : piles)
                 ? Link{link.compliance, link.lower - force, link.upper - force}
                 : Link{};
    }
    if (pressure == 0) check_statics(foundation);
    const auto ground = make_ground(foundation, profile_, relieved_, options_);
    Vector on_ground(foundation.links.size());
    for (size_t i = 0; i < whole_.bearings(); ++i) on_ground[i] = -pressure * whole_.grid.bearings[i].area;
    State next = from;
    if (pressure > 0) foundation.imposed = ground->settle_exactly(on_ground);
    if (contact || piles) {
      const Balance found = balance(foundation, *ground);
      add_scaled(on_ground, 1, found.solution.forces);
      add_scaled(next.structure.forces, 1, found.solution.forces);
      if (loaded_) add_scaled(next.structure.unknowns, 1, found.solution.unknowns);
      next.scale = found.scale;
    }
    add_scaled(next.surface, 1, contact || piles ? ground->settle_exactly(on_ground) : foundation.imposed);
    if (pressure > 0 || stiffness == model_.ground.stiffness)
      next.layers = pressure > 0 ? relieved_ : ground->layers();
    return next;
  }

  void dig(double pressure, const Stage& stage) {
    require(!(loaded_ && contact_),
            "it digs under a raft that already bears on the ground: set contact = false on the stages before it");
    excavated_ += pressure;
    relieved_ = relieve(model_.ground, profile_, AreaLoad{whole_.grid.box, excavated_},
                        level_ > 0 ? std::optional(level_) : std::nullopt);
    now_ = step(now_, Vector(applied_.size()), pressure, false,
                !model_.piles.empty() && (loaded_ || stage.piles_in_place), Stiffness::linear);
  }

  void load(const Loads& loads) {
    require(contact_ || !model_.piles.empty(),
            "it loads a raft that has neither contact nor piles: set contact = true");
    RaftModel checked = model_;
    checked.loads = loads;
    check(checked, whole_.grid, options_.method);
    const Vector nodal = nodal_loads(whole_.grid, model_.raft.plan, loads, whole_.by_area);
    for (Vector* sum : {&applied_, &since_start_, &since_peak_}) add_scaled(*sum, 1, nodal);
    loaded_ = true;
    if (resultant(whole_.grid, since_peak_)[0] <= 0) {
      now_ = step(peak_, since_peak_, 0, contact_, true, Stiffness::linear);
      return;
    }
    now_ = peak_ = step(start_, since_start_, 0, contact_, true, model_.ground.stiffness);
    since_peak_.assign(since_peak_.size(), 0);
  }

  Vector at_points() const {
    Vector settlements;
    for (const Point& point : model_.points) settlements.push_back(surface_at(whole_.grid, now_.surface, point));
    return settlements;
  }

  RaftModel model_;
  RaftOptions options_;
  bool stands_clear_;
  Foundation whole_;
  Profile profile_;
  std::vector<LayerState> relieved_;
  State now_, start_, peak_;
  Vector applied_, since_start_, since_peak_;  ///< Loads on the grid's unknowns.
  double level_ = 0, excavated_ = 0;
  bool contact_ = false, loaded_ = false;
};

}  // namespace

Staged solve_stages(const RaftModel& model, const std::vector<Stage>& stages, const RaftOptions& options) {
  require(!is_papers(options.method), "stages need the layered or the fem method");
  require(!stages.empty() && stages.size() <= max_stages, "give from 1 to {} stages", max_stages);
  require(model.loads.areas.empty() && model.loads.columns.empty(),
          "in a staged model, each load belongs to a stage: move the loads there");
  std::vector<std::string> warnings;
  Construction construction(model, options, warnings);
  Staged result;
  for (const Stage& stage : stages) {
    const std::string name = fmt::format("stage {}: ", result.stages.size() + 1);
    try {
      result.stages.push_back(construction.run(stage));
    } catch (const InputError& error) {
      throw InputError(name + error.what());
    } catch (const NoSolution& error) {
      throw NoSolution(name + error.what());
    }
  }
  result.last = construction.last();
  result.last.warnings = std::move(warnings);
  return result;
}

}  // namespace kiso
