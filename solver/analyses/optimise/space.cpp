#include "analyses/optimise/space.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include "ground/loads.hpp"
#include "numerics/require.hpp"
#include "pile/resistance.hpp"
#include "raft/grid.hpp"

namespace kiso {
namespace {

constexpr double max_choices = 400;
constexpr std::array limit_names{"settlement", "distortion",      "pressure",
                                 "pile_force", "pile_resistance", "bearing"};
/// A resistance of zero counts as this force, so that its share stays a number.
constexpr double least_resistance = 1;

Vector choices_of(const DesignProblem& problem) {
  const bool counts = problem.vary == Vary::count;
  require(
      non_negative(problem.low) && positive(problem.high) && problem.low <= problem.high && positive(problem.step),
      "the range is empty: it runs from zero or more to a larger value, with a step above zero");
  require((problem.high - problem.low) / problem.step < max_choices,
          "the range has more than {:g} steps: use a larger step", max_choices);
  require(!counts || (problem.low == std::round(problem.low) && problem.step == std::round(problem.step)),
          "counts and their step must be whole numbers");
  double radius = 0;
  for (const Pile& pile : problem.model.piles) radius = std::max(radius, pile.diameter / 2);
  Vector values;
  if (problem.removable || problem.low == 0) values.push_back(0);
  for (int k = 0; problem.low + k * problem.step <= problem.high + 1e-9; ++k) {
    const double value = std::round((problem.low + k * problem.step) * 1e9) / 1e9;
    if (value >= (counts ? 1 : radius)) values.push_back(value);
  }
  require(!values.empty() && values.back() > 0, "the range holds no pile as long as its radius: raise it");
  return values;
}

/// One of the square's symmetries, about the middle of the raft: bit 0 mirrors x, bit 1 mirrors y, and bit 2 swaps
/// them.
Point image(Point p, Point middle, int symmetry) {
  Point d{(p.x - middle.x) * (symmetry % 2 == 1 ? -1 : 1), (p.y - middle.y) * (symmetry / 2 % 2 == 1 ? -1 : 1)};
  if (symmetry >= 4) std::swap(d.x, d.y);
  return {middle.x + d.x, middle.y + d.y};
}

Rectangle image(const Rectangle& area, Point middle, int symmetry) {
  const Point a = image(Point{area.x0, area.y0}, middle, symmetry),
              b = image(Point{area.x1, area.y1}, middle, symmetry);
  return enclose({a.x, a.x, a.y, a.y}, {b.x, b.x, b.y, b.y});
}

/// True if the plan is its own image, and each load case is the image of one with the same limits.
std::optional<std::vector<size_t>> case_images(const Space& space, const RaftGrid& grid, int symmetry) {
  const RaftModel& model = space.problem->model;
  const Point middle = grid.box.centre();
  if (symmetry >= 4 && std::abs(grid.box.width() - grid.box.length()) > 1e-9) return std::nullopt;
  for (const Ring& ring : model.raft.plan.rings()) {
    if (std::any_of(ring.begin(), ring.end(),
                    [&](Point p) { return !model.raft.plan.contains(image(p, middle, symmetry), 1e-6); }))
      return std::nullopt;
  }
  const auto nodal = [&](LoadCase load_case, int how) {
    for (AreaLoad& load : load_case.loads.areas) load.area = image(load.area, middle, how);
    for (ColumnLoad& load : load_case.loads.columns) load.at = image(load.at, middle, how);
    Vector loads = nodal_loads(grid, model.raft.plan, load_case.loads, true);
    add_moment(grid, image(load_case.moment, {}, how), loads);
    return loads;
  };
  std::vector<size_t> images;
  for (const LoadCase& one : space.cases) {
    const Vector mirrored = nodal(one, symmetry);
    const auto found = std::ranges::find_if(space.cases, [&](const LoadCase& other) {
      return std::all_of(
                 all_limited.begin(), all_limited.end(),
                 [&](Limited what) { return limit_on(one.limits, what) == limit_on(other.limits, what); }) &&
             largest_difference(mirrored, nodal(other, 0)) <= 1e-7 * largest_size(mirrored);
    });
    if (found == space.cases.end()) return std::nullopt;
    images.push_back(found - space.cases.begin());
  }
  return images;
}

/// The image of each pile, if each has one that is like it and the groups map onto one another.
std::optional<std::vector<size_t>> pile_images(const Space& space, const std::vector<size_t>& group, Point middle,
                                               int symmetry) {
  const std::vector<Pile>& piles = space.problem->model.piles;
  const int any = static_cast<int>(space.values.size()) - 1;
  std::vector<size_t> images;
  std::map<size_t, size_t> group_images;
  for (size_t p = 0; p < piles.size(); ++p) {
    const Point at = image(piles[p].at, middle, symmetry);
    const size_t twin =
        std::find_if(piles.begin(), piles.end(), [&](const Pile& other) { return distance(other.at, at) < 1e-3; }) -
        piles.begin();
    if (twin == piles.size()) return std::nullopt;
    Pile moved = space.pile_at(p, any);
    moved.at = piles[twin].at;
    if (!(moved == space.pile_at(twin, any)) ||
        group_images.try_emplace(group[p], group[twin]).first->second != group[twin])
      return std::nullopt;
    images.push_back(twin);
  }
  return images;
}

}  // namespace

std::optional<double> limit_on(const Limits& limits, Limited what) {
  const auto share = [](bool limited) { return limited ? std::optional(1.0) : std::nullopt; };
  const bool resists = static_cast<bool>(limits.pile_resistance);
  return std::array{
      limits.settlement, limits.distortion, limits.pressure,
      limits.pile_force, share(resists),    share(resists && limits.ground_resistance)}[static_cast<size_t>(what)];
}

double share_of_resistance(const Limits& limits, const Pile& pile, double force) {
  return std::abs(force) / (pile.count * std::max(limits.pile_resistance(pile, force < 0), least_resistance));
}

double whole_resistance(const Limits& limits, const std::vector<Pile>& piles) {
  double sum = limits.ground_resistance.value_or(0);
  for (const Pile& pile : piles) sum += pile.count * limits.pile_resistance(pile, false);
  return std::max(sum, least_resistance);
}

double value_of(const RaftResult& result, const std::vector<Pile>& piles, Limited what) {
  double force = 0;
  for (size_t p = 0; p < piles.size(); ++p)
    force = std::max(force, largest_size(result.piles[p].axial_forces) / piles[p].count);
  return std::array{std::max(result.max_settlement, -result.min_settlement), result.max_distortion,
                    result.max_pressure, force}[static_cast<size_t>(what)];
}

Space::Space(const DesignProblem& given, bool symmetric)
    : problem(&given), cases{{{}, {}, given.limits}}, values(choices_of(given)) {
  const RaftModel& model = given.model;
  require(!model.piles.empty(), "there is nothing to optimise: give the places of the piles");
  require(non_negative(given.cost_per_metre) && non_negative(given.cost_per_pile) &&
              given.cost_per_metre + given.cost_per_pile > 0,
          "the costs must be zero or more, and not both zero");
  check(model.ground);
  for (size_t p = 0; p < model.piles.size(); ++p) {
    for (int choice = static_cast<int>(values.size()); choice-- > 0;) check(model.ground, pile_at(p, choice), p);
  }
  cases.insert(cases.end(), given.cases.begin(), given.cases.end());
  bool limited = false;
  for (LoadCase& load_case : cases) {
    Loads& loads = load_case.loads;
    loads.areas.insert(loads.areas.begin(), model.loads.areas.begin(), model.loads.areas.end());
    loads.columns.insert(loads.columns.begin(), model.loads.columns.begin(), model.loads.columns.end());
    load_case.moment = {load_case.moment.x + model.moment.x, load_case.moment.y + model.moment.y};
    check(loads);
    for (const Limited what : all_limited) {
      require(positive(limit_on(load_case.limits, what).value_or(1)), "the limit on {} must be above zero",
              limit_names[static_cast<size_t>(what)]);
      limited = limited || limit_on(load_case.limits, what);
    }
  }
  require(limited, "give at least one limit, such as the settlement");

  // Each pile is labelled by the first pile that it must equal.
  std::vector<size_t> group(model.piles.size());
  std::map<int, size_t> firsts;
  for (size_t p = 0; p < group.size(); ++p)
    group[p] =
        p < given.groups.size() && given.groups[p] >= 0 ? firsts.try_emplace(given.groups[p], p).first->second : p;
  std::vector<size_t> label = group;
  const RaftGrid grid = make_grid(model.raft);
  originals.resize(cases.size());
  std::iota(originals.begin(), originals.end(), 0);
  const bool even_ground = model.zones.empty() && model.ground.blocks.empty() && !model.ground.excavation.plan;
  for (int symmetry = 1; symmetry < 8 && symmetric; ++symmetry) {
    const auto images = pile_images(*this, group, grid.box.centre(), symmetry);
    const auto mirrored = images ? case_images(*this, grid, symmetry) : std::nullopt;
    if (!images || !mirrored) continue;
    // A code's resistances are functions, which cannot be told to be equal.
    for (size_t c = 1; c < cases.size() && even_ground; ++c) {
      if (!cases[c].limits.pile_resistance) originals[c] = std::min(originals[c], (*mirrored)[c]);
    }
    for (size_t p = 0; p < label.size(); ++p) label[p] = std::min(label[p], group[(*images)[p]]);
  }
  std::map<size_t, size_t> numbers;
  for (size_t p = 0; p < label.size(); ++p) {
    const auto [entry, added] = numbers.try_emplace(label[p], variables.size());
    if (added) variables.emplace_back();
    variables[entry->second].push_back(p);
  }
}

Pile Space::pile_at(size_t index, int choice) const {
  Pile pile = problem->model.piles[index];
  const double value = values[removes(choice) ? choice + 1 : choice];
  if (problem->vary == Vary::length) {
    pile.length = value;
    return pile;
  }
  pile.count = static_cast<int>(value);
  if (pile.count == 1) pile.efficiency = 1;
  return pile;
}

RaftModel Space::model_at(const Choice& choice, size_t load_case) const {
  RaftModel model = problem->model;
  model.loads = cases[load_case].loads;
  model.moment = cases[load_case].moment;
  for (size_t v = 0; v < variables.size(); ++v) {
    for (const size_t p : variables[v]) {
      model.piles[p] = pile_at(p, choice[v]);
      if (removes(choice[v])) model.piles[p].count = 0;
    }
  }
  std::erase_if(model.piles, [](const Pile& pile) { return pile.count == 0; });
  return model;
}

double Space::cost(size_t variable, int choice) const {
  double sum = 0;
  for (const size_t p : variables[variable]) {
    const Pile pile = pile_at(p, choice);
    sum += removes(choice) ? 0 : pile.count * (pile.length * problem->cost_per_metre + problem->cost_per_pile);
  }
  return sum;
}

double Space::cost(const Choice& choice) const {
  double sum = 0;
  for (size_t v = 0; v < variables.size(); ++v) sum += cost(v, choice[v]);
  return sum;
}

double Space::total_length(const Choice& choice) const {
  double sum = 0;
  for (size_t v = 0; v < variables.size(); ++v) {
    for (const size_t p : variables[v])
      sum += removes(choice[v]) ? 0 : pile_at(p, choice[v]).count * pile_at(p, choice[v]).length;
  }
  return sum;
}

Choice Space::everywhere(int choice) const {
  Choice all(variables.size(), choice);
  return all;
}

Choice Space::given() const {
  Choice choice;
  for (const auto& piles : variables) {
    const Pile& pile = problem->model.piles[piles[0]];
    choice.push_back(
        static_cast<int>(std::lower_bound(values.begin(), values.end() - 1,
                                          (problem->vary == Vary::length ? pile.length : pile.count) - 1e-9) -
                         values.begin()));
  }
  return choice;
}

double Analysed::utilisation() const {
  double worst = uses.empty() ? HUGE_VAL : 0;
  for (const LimitUse& use : uses) worst = std::max(worst, use.value / use.allowed);
  return worst;
}

void add_uses(Analysed& design, const Space& space, size_t load_case, const RaftResult& result,
              const std::vector<Pile>& piles) {
  if (load_case == 0) design.settlement = result.max_settlement;
  const Limits& limits = space.cases[load_case].limits;
  for (const Limited what : all_limited) {
    const auto allowed = limit_on(limits, what);
    if (!allowed) continue;
    double value = what < Limited::pile_resistance ? value_of(result, piles, what) : 0;
    for (size_t p = 0; what == Limited::pile_resistance && p < piles.size(); ++p)
      value = std::max(value, share_of_resistance(limits, piles[p], result.piles[p].force));
    if (what == Limited::bearing) value = std::max(result.total_load, 0.0) / whole_resistance(limits, piles);
    design.uses.push_back({limit_names[static_cast<size_t>(what)], static_cast<int>(load_case), value, *allowed});
  }
}

void add_mirrored_uses(Analysed& design, const Space& space, size_t load_case) {
  for (LimitUse use : std::vector(design.uses)) {
    if (use.load_case != static_cast<int>(space.originals[load_case])) continue;
    use.load_case = static_cast<int>(load_case);
    design.uses.push_back(use);
  }
}

Analysed analyse(const Space& space, const Choice& choice, const RaftOptions& options, bool until_exceeded) {
  Analysed design{choice};
  try {
    for (size_t c = 0; c < space.cases.size(); ++c) {
      if (until_exceeded && !design.uses.empty() && design.utilisation() > 1) break;
      if (space.originals[c] != c) {
        add_mirrored_uses(design, space, c);
        continue;
      }
      const RaftModel model = space.model_at(choice, c);
      if (model.piles.empty() && !model.raft.contact) return {choice};
      add_uses(design, space, c, solve_raft(model, options), model.piles);
    }
  } catch (const NotConverged&) {
    throw;
  } catch (const NoSolution&) {
    return {choice};
  }
  return design;
}

}  // namespace kiso
