#include <numbers>

#include "analyses/downdrag/in_elastic_ground.hpp"
#include "kiso/pile.hpp"
#include "numerics/marks.hpp"
#include "numerics/polyline.hpp"
#include "numerics/require.hpp"
#include "pile/resistance.hpp"

namespace kiso {
namespace {

using std::numbers::pi;

/// A length of shaft within one layer, over which the friction's limit is linear.
struct Piece {
  double top, bottom;
  double limit;  ///< A force.
  double slip;   ///< The relative movement that mobilises it.
};

struct Problem {
  const Ground& ground;
  const DraggedPile& pile;
  const Downdrag& downdrag;
  double head = ground.foundation_depth, tip = head + pile.length;
  double bearing = std::clamp(downdrag.settling_depth, head, tip);

  double friction(size_t index, double top, double bottom, FrictionRule rule) const {
    const Layer& layer = ground.layers[index];
    const DowndragRules& rules = downdrag.rules;
    const bool clay = layer.soil == Soil::clay;
    if (!layer.soil || (rule == FrictionRule::n_qu && !(clay ? layer.qu : layer.n_value))) {
      throw InputError(say("{} needs {} for its friction: add it", describe_layer(ground, index),
                           !layer.soil ? say("a soil")
                           : clay      ? say("a qu")
                                       : say("an n_value")));
    }
    if (rule == FrictionRule::n_qu)
      return clay ? rules.clay_adhesion * *layer.qu : rules.sand_constant + rules.sand_per_blow * *layer.n_value;
    const double stress = effective_stress(ground, (top + bottom) / 2),
                 at_bottom = effective_stress(ground, bottom - 1e-7);
    if (std::min({stress, at_bottom, 2 * stress - at_bottom}) < -1e-4) {
      throw InputError(
          say("the effective stress is negative in {}, near {:.3g} m: check its unit weight and the pore pressures",
              describe_layer(ground, index), bottom));
    }
    return (clay ? rules.clay_alpha : rules.sand_alpha) * stress;
  }

  std::vector<Piece> pieces(double from, double to, FrictionRule rule, Vector more) const {
    std::vector<Piece> all;
    if (to - from < 1e-6) return all;
    Vector marks{from, to}, steps;
    for (const LayerPart& part : logged_layers(ground)) more.push_back(part.bottom);
    more.push_back(ground.water_depth.value_or(0));
    for (const auto* line : {&ground.pore_pressures, &downdrag.ground_settlement}) {
      for (const Point& p : *line) more.push_back(p.x);
    }
    add_marks(marks, more, 1e-6);
    const double step = downdrag.ground_settlement.empty() ? std::max(1.0, pile.length / 100) : pile.length / 200;
    for (int i = 1; head + i * step < to; ++i) steps.push_back(head + i * step);
    add_marks(marks, steps, step / 10);
    for (size_t i = 1; i < marks.size(); ++i) {
      const double top = marks[i - 1], bottom = marks[i];
      const size_t index = layer_at(ground, (top + bottom) / 2);
      all.push_back({top, bottom, friction(index, top, bottom, rule) * pi * pile.diameter * (bottom - top),
                     slip_at_limit(ground.layers[index])});
    }
    return all;
  }

  /// The paper's §6.3 ③, and the shaft in the bearing layer.
  TipCapacity tip_capacity(std::vector<Piece>& embedded) const {
    const DowndragRules& rules = downdrag.rules;
    const double d = pile.diameter;
    double inner = 0;
    if (pile.wall_thickness && pile.open_ended)
      inner = std::max(d - rules.plug_factor * (1 + (tip - bearing) / d) * *pile.wall_thickness, 0.0);
    TipCapacity capacity{gross_area(d) - gross_area(inner)};
    const size_t index = layer_at(ground, tip + 1e-6);
    if (rules.tip_n_value || ground.layers[index].soil != Soil::clay) {
      capacity.pressure = rules.tip_per_blow *
                          (rules.tip_n_value ? *rules.tip_n_value : mean_n_value(ground, pile.length, 4 * d, d));
    } else {
      capacity.pressure = 6 * layer_strength(ground, index);
    }
    capacity.end_bearing = capacity.pressure * capacity.area;
    embedded = pieces(bearing, tip, FrictionRule::n_qu, {});
    for (const Piece& piece : embedded) capacity.friction += piece.limit;
    return capacity;
  }
};

/// The friction is at its limit everywhere: downward above the neutral point, and upward below it until nothing is
/// left.
void assume_neutral_point(const Problem& problem, DowndragResult& result) {
  const Downdrag& downdrag = problem.downdrag;
  const double assumed = downdrag.neutral_ratio * downdrag.settling_depth;
  result.neutral_depth = std::clamp(assumed, problem.head, problem.tip);
  result.levels = {{problem.head, problem.pile.head_load}};
  for (const Piece& piece : problem.pieces(problem.head, problem.bearing, downdrag.rules.friction, {assumed})) {
    const double change = (piece.top + piece.bottom) / 2 < assumed ? piece.limit : -piece.limit;
    result.levels.push_back({piece.bottom, std::max(result.levels.back().axial_force + change, 0.0)});
  }
  result.tip_force = result.levels.back().axial_force;
}

/// The pile on load-transfer springs, from the tip up, for a given movement of the tip into the ground.
std::vector<PileLevel> march(const Problem& problem, const std::vector<Piece>& pieces, const Vector& ground,
                             const TipCapacity& tip, double penetration) {
  const DraggedPile& pile = problem.pile;
  const double stiffness = *pile.modulus * section_area(pile.diameter, pile.wall_thickness);
  std::vector<PileLevel> levels(pieces.size() + 1);
  levels.back() = {problem.tip, tip.end_bearing * tip_share(penetration / pile.diameter), ground.back(),
                   ground.back() + penetration};
  for (size_t i = pieces.size(); i-- > 0;) {
    const Piece& piece = pieces[i];
    const PileLevel& below = levels[i + 1];
    const double half = (piece.bottom - piece.top) / (2 * stiffness),
                 middle = below.pile_settlement + half * below.axial_force;
    const double force =
        below.axial_force +
        piece.limit * std::clamp((middle - (ground[i] + ground[i + 1]) / 2) / piece.slip, -1.0, 1.0);
    levels[i] = {piece.top, force, ground[i], middle + half * force};
  }
  return levels;
}

/// The pile on the thesis's springs. `ground` has the ground's settlement at the pieces' ends.
std::vector<PileLevel> on_thesis_springs(const Problem& problem, const std::vector<Piece>& pieces,
                                         const Vector& ground, const TipCapacity& tip, double capacity) {
  const DraggedPile& pile = problem.pile;
  std::vector<PileLevel> levels;
  // The force at the head rises with the tip's movement, and beyond these bounds every spring is at a limit.
  double high = 2 * largest_size(ground) + pile.diameter, low = -high;
  for (int halving = 0; halving < 56; ++halving) {
    const double middle = (low + high) / 2;
    levels = march(problem, pieces, ground, tip, middle);
    (levels[0].axial_force < pile.head_load ? low : high) = middle;
  }
  if (!(std::abs(levels[0].axial_force - pile.head_load) < 1e-6 * capacity)) {
    throw NoSolution(
        say("the pile is too compressible for its settlement to be found: check its modulus and section"));
  }
  return levels;
}

void solve_neutral_point(const Problem& problem, const std::vector<Piece>& embedded, DowndragResult& result) {
  const DraggedPile& pile = problem.pile;
  require(positive(pile.modulus.value_or(0)), "the pile needs a modulus, to solve for the neutral point");
  std::vector<Piece> pieces = problem.pieces(problem.head, problem.bearing, problem.downdrag.rules.friction, {});
  const size_t settling = pieces.size();
  std::vector<Point> friction{{problem.head, 0}};
  pieces.insert(pieces.end(), embedded.begin(), embedded.end());
  std::vector<Point> profile = problem.downdrag.ground_settlement;
  if (profile.back().x < problem.downdrag.settling_depth) profile.push_back({problem.downdrag.settling_depth, 0});
  Vector ground{interpolate(profile, problem.head)};
  double capacity = result.tip->end_bearing;
  for (const Piece& piece : pieces) {
    ground.push_back(interpolate(profile, piece.bottom));
    capacity += piece.limit;
    friction.push_back({piece.bottom, friction.back().y + piece.limit});
  }
  if (pile.head_load >= capacity) {
    throw NoSolution(say(
        "the pile plunges: its head load is not below its whole capacity of {:.0f} kN. Lengthen it, or lighten it",
        capacity));
  }
  result.levels = pile.nonlinear
                      ? in_elastic_ground(problem.ground, pile, friction, result.tip->end_bearing, profile)
                      : on_thesis_springs(problem, pieces, ground, *result.tip, capacity);
  result.settlement = result.levels[0].pile_settlement;
  result.tip_force = result.levels[settling].axial_force;
  const auto peak = std::max_element(result.levels.begin(), result.levels.end(),
                                     [](const auto& a, const auto& b) { return a.axial_force < b.axial_force; });
  result.neutral_depth = peak->depth;
  const auto lead = [](const PileLevel& level) { return level.ground_settlement - level.pile_settlement; };
  const auto above = lead(*peak) > 0 || peak == result.levels.begin() ? peak : peak - 1;
  if (above + 1 != result.levels.end() && lead(above[0]) > 0 && lead(above[1]) <= 0) {
    result.neutral_depth =
        std::lerp(above[0].depth, above[1].depth, lead(above[0]) / (lead(above[0]) - lead(above[1])));
  }
}

void check(const Ground& ground, const DraggedPile& pile, const Downdrag& downdrag) {
  check(ground, Method::simplified);
  const double wall = pile.wall_thickness.value_or(pile.diameter / 2),
               bottom = ground.base == Base::rigid ? log_depth(ground) : HUGE_VAL;
  require(positive(pile.diameter) && pile.length >= 0.01 && pile.length <= 1000 && non_negative(pile.head_load),
          "the pile needs a diameter above zero, a length from 0.01 to 1000 m, and a head load of zero or more");
  require(wall > 0 && wall <= pile.diameter / 2 && pile.corrosion >= 0 && pile.corrosion < wall,
          "the pile's wall_thickness must be at most its radius, and more than its corrosion");
  require(positive(downdrag.settling_depth) && downdrag.neutral_ratio >= 0 && downdrag.neutral_ratio <= 1,
          "settling_depth must be above zero, and neutral_ratio from 0 to 1");
  for (const auto& [name, depth] : {std::pair{verbatim("settling_depth"), downdrag.settling_depth},
                                    {say("the pile's tip"), ground.foundation_depth + pile.length}}) {
    require(depth <= bottom + depth_tolerance,
            "{} at {:g} m is below the log, which ends with {}: add deeper layers", name, depth,
            describe_layer(ground, ground.layers.size() - 1));
  }
  const DowndragRules& r = downdrag.rules;
  for (const double value : {r.sand_constant, r.sand_per_blow, r.clay_adhesion, r.sand_alpha, r.clay_alpha,
                             r.tip_per_blow, r.plug_factor, r.tip_n_value.value_or(0)}) {
    require(non_negative(value), "the coefficients of friction and tip resistance must be zero or more");
  }
  require(is_polyline(downdrag.ground_settlement), "give ground_settlement from the top down");
}

}  // namespace

DowndragResult solve_downdrag(const Ground& ground, const DraggedPile& pile, const Downdrag& downdrag) {
  check(ground, pile, downdrag);
  const Problem problem{ground, pile, downdrag};
  const bool solved = !downdrag.ground_settlement.empty();
  DowndragResult result{.section_area = section_area(pile.diameter, pile.wall_thickness)};
  result.net_area =
      result.section_area - gross_area(pile.diameter) + gross_area(pile.diameter - 2 * pile.corrosion);
  if (problem.tip < downdrag.settling_depth - depth_tolerance) {
    result.messages.push_back(
        say("The pile ends within the settling ground, and goes down with it. The paper's rules are for "
            "end-bearing piles."));
  }
  std::vector<Piece> embedded;
  try {
    result.tip = problem.tip_capacity(embedded);
  } catch (const InputError& error) {
    if (solved) throw;
    result.messages.push_back(say("The tip's capacity is not checked: {}.", error.message));
  }
  result.warnings = texts_of(result.messages);
  solved ? solve_neutral_point(problem, embedded, result) : assume_neutral_point(problem, result);
  result.max_axial_force = pile.head_load;
  for (const PileLevel& level : result.levels)
    result.max_axial_force = std::max(result.max_axial_force, level.axial_force);
  result.drag_force = result.max_axial_force - pile.head_load;
  return result;
}

}  // namespace kiso
