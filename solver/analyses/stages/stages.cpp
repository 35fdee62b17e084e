// The ground above the foundation level counts as a weight only. Digging lifts the ground below at the moduli that
// the relief so far leaves it. Loading follows the strain law from the last change of structure or digging, and
// what is below the largest load since then, such as buoyancy, acts at the moduli after digging.

#include "kiso/stages.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "ground/loads.hpp"
#include "interaction/balance.hpp"
#include "interaction/checks.hpp"
#include "interaction/summary.hpp"
#include "methods/fem_ground.hpp"
#include "methods/ground_choice.hpp"
#include "numerics/require.hpp"

namespace kiso {
namespace {

constexpr size_t max_stages = 200;
/// The change of pore pressure has kinks within a stratum, which so many slices follow closely enough.
constexpr int water_slices = 50;

struct State {
  BedSolution structure;
  Vector surface;  ///< The ground's settlement at each patch.
  std::vector<LayerState> layers;
  double scale = 1;
  FemSummary fem;                        ///< The solid of the last loading.
  std::vector<InterfaceSpring> springs;  ///< With what their forces so far have left of them.
};

/// What carries the foundation in a step.
struct Supports {
  bool raft = false;
  bool piles = false;
};

double total_weight(const Ground& ground, double depth) {
  return effective_stress(ground, depth) + pore_pressure(ground, depth);
}

/// Bilinear between the patches around a point.
double surface_at(const RaftGrid& grid, const Vector& surface, Point point) {
  const ShapeWeights at = grid.lever_weights(point);
  double sum = 0, weight = 0;
  for (int corner = 0; corner < 4; ++corner) {
    const int patch = grid.patch_of[at.node + corner % 2 + corner / 2 * grid.nx];
    if (patch < 0) continue;
    sum += (at.weights[3 * corner] + 1e-12) * surface[patch];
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
    model_.raft.contact = true;                  // the ground's surface is wanted also where nothing bears on it
    model_.moment = {};                          // it comes with a stage
    model_.ground.excavation = {.pressure = 0};  // the stages dig
    SetUp prepared = set_up(model_, options_);
    whole_ = std::move(prepared.foundation);
    profile_ = std::move(prepared.profile);
    relieved_ = std::move(prepared.excavated);
    warnings = std::move(prepared.warnings);
    now_ = {{Vector(whole_.loads.size()), Vector(whole_.springs.size())}, Vector(whole_.patches()), relieved_};
    now_.springs = whole_.springs;
    applied_ = whole_.loads;
    start_loading_curve();
  }

  /// `water_lifts` is false if the stages give the buoyancy as loads.
  StageResult run(const Stage& stage, Point moment, bool water_lifts) {
    const Ground before = model_.ground;
    const double pressure = weight_dug(stage);
    const bool contact = stage.contact && !stands_clear_;
    StageResult result;
    if (pressure > 0) {
      dig(pressure, stage);
      if (!model_.piles.empty()) result.dug = extremes();
    } else if (stage.water_depth) {
      move_water(before, water_lifts);
    }
    if (pressure > 0 || contact != contact_) start_loading_curve();
    contact_ = contact;
    result.excavated = excavated_;
    result.after_digging = at_points();

    Loads loads = stage.loads;
    const bool adds = loads.areas.size() + loads.columns.size() > 0;
    if (uplift_ != 0 && (adds || loaded_)) loads.areas.push_back({whole_.grid.box, -std::exchange(uplift_, 0)});
    if (adds || !loads.areas.empty()) load(loads, moment);
    result.load = resultant(whole_.grid, applied_)[0];
    result.pile_load =
        std::accumulate(now_.structure.forces.begin() + whole_.patches(), now_.structure.forces.end(), 0.0);
    result.at_points = at_points();
    result.layers = now_.layers;
    if (loaded_) result.loaded = extremes();
    return result;
  }

  RaftResult present() {
    whole_.loads = applied_;
    RaftResult result = summarise(whole_, now_.structure, now_.scale);
    result.layers = now_.layers;
    result.fem = peak_.fem;
    return result;
  }

 private:
  RaftResult extremes() {
    RaftResult result = present();
    result.nodes = {};
    result.fem = {};
    return result;
  }

  /// The change of pore pressure at the foundation level acts on the raft. What more it changes below that level is
  /// a change of effective stress over a wide area, which moves the whole foundation with the ground.
  void move_water(const Ground& before, bool lifts) {
    const Ground& after = model_.ground;
    const auto rise = [&](double depth) { return pore_pressure(after, depth) - pore_pressure(before, depth); };
    const double at_base = rise(after.foundation_depth);
    if (lifts) uplift_ += at_base;
    double settlement = 0;
    for (size_t k = 0; k < profile_.size(); ++k) {
      const double top = relieved_[k].top, bottom = std::min(relieved_[k].bottom, log_depth(after)),
                   nu = profile_[k].poisson;
      const double compressibility = (1 + nu) * (1 - 2 * nu) / ((1 - nu) * relieved_[k].excavated_modulus);
      for (int i = 0; i < water_slices && top < bottom; ++i)
        settlement -= (rise(std::lerp(top, bottom, (i + 0.5) / water_slices)) - at_base) * compressibility *
                      (bottom - top) / water_slices;
    }
    for (State* state : {&now_, &start_, &peak_}) {
      for (double& surface : state->surface) surface += settlement;
      for (int node = 0; loaded_ && node < whole_.grid.nodes(); ++node)
        state->structure.unknowns[3 * node] += settlement;
    }
  }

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

  /// Digging, or a change of what carries the load, starts the strain law afresh.
  void start_loading_curve() {
    start_ = now_;
    peak_ = now_;
    since_start_.assign(applied_.size(), 0);
    since_peak_.assign(applied_.size(), 0);
  }

  /// The foundation for a further step: each spring keeps what `from` has left of its bounds, or carries nothing.
  Foundation foundation_after(const State& from, Supports supports) const {
    Foundation foundation = whole_;
    for (size_t i = 0; i < foundation.springs.size(); ++i) {
      const bool carries = i < whole_.patches() ? supports.raft : supports.piles;
      foundation.springs[i] = carries ? from.springs[i] : InterfaceSpring{};
    }
    return foundation;
  }

  /// Balances the foundation, and adds its forces and movements to the state. `on_ground` has the forces that act
  /// on the ground besides the foundation's.
  void add_response(State& state, const Foundation& foundation, GroundResponse& ground, Vector on_ground) const {
    const Balance found = balance(foundation, ground);
    if (const auto* solid = dynamic_cast<const FemGround*>(&ground); solid != nullptr && foundation.imposed.empty())
      state.fem = solid->summary(found.solution, found.states, found.scale);
    add_scaled(on_ground, 1, found.solution.forces);
    add_scaled(state.structure.forces, 1, found.solution.forces);
    for (size_t i = 0; i < state.springs.size(); ++i)
      state.springs[i] = state.springs[i].after(found.solution.forces[i]);
    if (loaded_) add_scaled(state.structure.unknowns, 1, found.solution.unknowns);
    state.scale = found.scale;
    add_scaled(state.surface, 1, ground.settle_exactly(on_ground));
  }

  RaftModel model_with(Stiffness stiffness) const {
    RaftModel model = model_;
    model.ground.stiffness = stiffness;
    return model;
  }

  /// The state after `pressure` is dug off the ground. Piles that are in place hold the rebound back.
  State after_digging(State state, double pressure, bool piles_in_place) const {
    const RaftModel model = model_with(Stiffness::linear);
    Foundation foundation = foundation_after(state, {.raft = false, .piles = piles_in_place});
    foundation.model = &model;
    foundation.loads.assign(foundation.loads.size(), 0);
    const auto ground = make_ground(foundation, profile_, relieved_, options_);
    Vector relief(foundation.springs.size());
    for (size_t i = 0; i < whole_.patches(); ++i) relief[i] = -pressure * whole_.grid.patches[i].area;
    foundation.imposed = ground->settle_exactly(relief);
    if (piles_in_place) {
      add_response(state, foundation, *ground, relief);
    } else {
      add_scaled(state.surface, 1, foundation.imposed);
    }
    state.layers = relieved_;
    return state;
  }

  /// The state after further loads on the grid's unknowns.
  State after_loading(State state, const Vector& loads, Stiffness stiffness) const {
    const RaftModel model = model_with(stiffness);
    Foundation foundation = foundation_after(state, {.raft = contact_, .piles = true});
    foundation.model = &model;
    foundation.loads = loads;
    check_statics(foundation);
    const auto ground = make_ground(foundation, profile_, relieved_, options_);
    add_response(state, foundation, *ground, Vector(foundation.springs.size()));
    if (stiffness == model_.ground.stiffness) state.layers = ground->layers();
    return state;
  }

  void dig(double pressure, const Stage& stage) {
    require(!(loaded_ && contact_),
            "it digs under a raft that already bears on the ground: set contact = false on the stages before it");
    excavated_ += pressure;
    relieved_ = relieve(model_.ground, profile_, AreaLoad{whole_.grid.box, excavated_},
                        level_ > 0 ? std::optional(level_) : std::nullopt);
    now_ = after_digging(now_, pressure, !model_.piles.empty() && (loaded_ || stage.piles_in_place));
  }

  void load(const Loads& loads, Point moment) {
    require(contact_ || !model_.piles.empty(),
            "it loads a raft that has neither contact nor piles: set contact = true");
    RaftModel checked = model_;
    checked.loads = loads;
    check(checked, whole_.grid, options_.method);
    Vector nodal = nodal_loads(whole_.grid, model_.raft.plan, loads, whole_.by_area);
    add_moment(whole_.grid, moment, nodal);
    for (Vector* sum : {&applied_, &since_start_, &since_peak_}) add_scaled(*sum, 1, nodal);
    loaded_ = true;
    if (resultant(whole_.grid, since_peak_)[0] <= 0) {
      now_ = after_loading(peak_, since_peak_, Stiffness::linear);
      return;
    }
    now_ = after_loading(start_, since_start_, model_.ground.stiffness);
    peak_ = now_;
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
  double uplift_ = 0;  ///< Water pressure on the base that waits for the raft to be loaded.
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
  const Stage* with_moment = nullptr;
  bool water_lifts = true;
  for (const Stage& stage : stages) {
    if (total_force(stage.loads) > 0) with_moment = &stage;
    water_lifts = water_lifts &&
                  std::ranges::none_of(stage.loads.areas, [](const AreaLoad& load) { return load.pressure < 0; });
  }
  require(with_moment != nullptr || model.moment == Point{}, "the raft's moment needs a stage that adds weight");
  Staged result;
  for (const Stage& stage : stages) {
    const std::string name = fmt::format("stage {}: ", result.stages.size() + 1);
    try {
      result.stages.push_back(construction.run(stage, &stage == with_moment ? model.moment : Point{}, water_lifts));
    } catch (const InputError& error) {
      throw InputError(name + error.what());
    } catch (const NotConverged& error) {
      throw NotConverged(name + error.what());
    } catch (const NoSolution& error) {
      throw NoSolution(name + error.what());
    }
  }
  result.last = construction.present();
  result.last.warnings = std::move(warnings);
  return result;
}

}  // namespace kiso
