#include "analyses/optimise/published.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "analyses/optimise/constraints.hpp"
#include "analyses/optimise/integer_program.hpp"
#include "interaction/balance.hpp"
#include "interaction/checks.hpp"
#include "interaction/summary.hpp"
#include "methods/ground_choice.hpp"

namespace kiso {
namespace {

constexpr size_t max_steps = 130;

/// Every gauge of every limit, over its limit.
struct Readings {
  Analysed design;
  Vector ratios;
  std::vector<std::vector<LayerState>> layers;  ///< Of each load case.
};

/// With `frozen`, the ground keeps those moduli, as in the thesis's sensitivity analyses.
Readings read(const Space& space, const Choice& choice, const RaftOptions& options, const Readings* frozen) {
  Readings readings{{choice}};
  for (size_t c = 0; c < space.cases.size(); ++c) {
    RaftModel model = space.model_at(choice, c);
    if (model.piles.empty() && !model.raft.contact) throw_unsupported();
    std::vector<std::string> unused;
    const Foundation foundation = prepare(model, options, unused);
    check_statics(foundation);
    const Profile profile = profile_under(foundation, options.method);
    const bool freeze = frozen != nullptr && model.zones.empty();
    if (freeze) model.ground.stiffness = Stiffness::linear;
    const auto ground =
        make_ground(foundation, profile,
                    freeze ? frozen->layers[c]
                           : relieve(model.ground, profile, excavated_load(model.ground, foundation.grid.box)),
                    options);
    const Balance found = balance(foundation, *ground, {}, 1e-8);
    readings.layers.push_back(ground->layers());
    add_uses(readings.design, space, c, summarise(foundation, found.solution, found.scale), model.piles);
    for (const Limited what : all_limited) {
      const auto allowed = limit_on(space.cases[c].limits, what);
      if (!allowed) continue;
      const std::vector<Gauge> gauges = gauges_for(foundation, found.solution, what);
      if (what != Limited::pile_force) {
        for (const Gauge& gauge : gauges) readings.ratios.push_back(gauge.read(found.solution) / *allowed);
        continue;
      }
      // A removed pile has no gauge, and keeps its place in the list with no force.
      for (const Pile& pile : space.problem->model.piles) {
        const auto own =
            std::find_if(gauges.begin(), gauges.end(), [&](const Gauge& gauge) { return gauge.at == pile.at; });
        readings.ratios.push_back(own == gauges.end() ? 0 : own->read(found.solution) / *allowed);
      }
    }
  }
  return readings;
}

double move_limit(const DesignOptions& options, const Analysed& design) {
  return options.move_limit.value_or(std::clamp(std::ceil((1 - design.utilisation()) / 0.05 - 1e-9), 1.0, 5.0));
}

/// Eqs. 3.1.1-7 to -15. Returns the next design, and sets the sensitivities.
Choice next_design(const Space& space, const DesignOptions& options, const Readings& now, Vector& sensitivities) {
  const Choice& here = now.design.choice;
  const Vector& values = space.values;
  const double limit = std::max(move_limit(options, now.design), space.problem->step);
  Program program;
  for (const double ratio : now.ratios) program.rows.push_back({{}, -HUGE_VAL, 1 - ratio});
  sensitivities.assign(here.size(), 0);
  for (size_t v = 0; v < here.size(); ++v) {
    const double value = values[here[v]];
    Program::Variable& change =
        program.variables.emplace_back(Program::Variable{.whole = space.problem->vary == Vary::count});
    if (values.size() == 1 || (options.interrupted && options.interrupted())) continue;
    Choice other = here;
    other[v] += here[v] > 0 ? -1 : 1;
    const double step = values[other[v]] - value;
    try {
      const Readings changed = read(space, other, options.analysis, &now);
      for (size_t i = 0; i < now.ratios.size(); ++i)
        program.rows[i].terms.emplace_back(v, (changed.ratios[i] - now.ratios[i]) / step);
      sensitivities[v] = (now.design.settlement - changed.design.settlement) / step;
    } catch (const NoSolution&) {
      continue;
    }
    // Symmetric piles tie. A small fixed preference settles that, where rounding error otherwise would.
    const double preference = 1 + 1e-3 * std::fmod(std::numbers::phi * (v + 1) * (v + 1), 1.0);
    change.cost = preference * (space.cost(v, other[v]) - space.cost(v, here[v])) / step;
    change.lower = std::max(values[0] - value, -limit);
    change.upper = std::min(values.back() - value, limit);
  }
  // Where the move limit cannot bring the design back within the limits, it comes as near as it can.
  for (Program::Row& row : program.rows) row.terms.emplace_back(here.size(), -1);
  program.variables.push_back({1e3 * space.cost(space.largest()), 0, HUGE_VAL});
  const std::optional<Vector> changes = minimise(program);
  Choice next = here;
  for (size_t v = 0; changes && v < here.size(); ++v) {
    next[v] = static_cast<int>(
        std::lower_bound(values.begin(), values.end() - 1, values[here[v]] + (*changes)[v] - 1e-6) -
        values.begin());
  }
  return next;
}

}  // namespace

PublishedRun run_published(const Space& space, const DesignOptions& options) {
  PublishedRun run;
  for (Choice choice = space.largest(); run.steps.size() < max_steps;) {
    Readings now;
    try {
      now = read(space, choice, options.analysis, nullptr);
    } catch (const NoSolution&) {
      run.steps.push_back({choice});
      break;
    }
    run.steps.push_back(now.design);
    if (options.progress)
      options.progress(fmt::format("step {}: {:g} m of pile", run.steps.size(), space.total_length(choice)));
    choice = next_design(space, options, now, run.last_sensitivities);
    if (run.steps.size() == 1) run.first_sensitivities = run.last_sensitivities;
    const bool repeats = std::any_of(run.steps.begin(), run.steps.end(),
                                     [&](const Analysed& step) { return step.choice == choice; });
    if (repeats || (options.interrupted && options.interrupted())) break;
  }
  return run;
}

}  // namespace kiso
