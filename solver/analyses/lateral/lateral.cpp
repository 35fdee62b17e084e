#include "kiso/lateral.hpp"

#include <numbers>
#include <numeric>

#include "ground/shear_column.hpp"
#include "interaction/checks.hpp"
#include "limit_states/broms.hpp"
#include "methods/ground_choice.hpp"
#include "methods/sway_ground.hpp"
#include "numerics/marks.hpp"
#include "numerics/polyline.hpp"
#include "numerics/require.hpp"

namespace kiso {
namespace {

/// The raft's base, as one interface point, and every pile spring hang on the column's levels.
class ColumnGround : public SwayGround {
 public:
  ColumnGround(ShearColumn& column, const std::vector<LateralBeam>& beams) : column_(column), levels_{0} {
    for (const LateralBeam& beam : beams) {
      for (const double depth : beam.depths()) levels_.push_back(column.level_at(depth));
    }
  }
  Vector base_shares() const override { return {1}; }
  Vector displace(const Vector& forces) const override {
    const Vector at_levels = column_.displace(by_level(forces));
    Vector moved;
    for (const size_t level : levels_) moved.push_back(at_levels[level]);
    return moved;
  }
  double soften(const Vector& forces) override {
    const double change = column_.soften(by_level(forces));
    return change > 1e-8 ? change : 0;
  }
  Vector by_level(const Vector& forces) const {
    Vector sums(column_.depths().size());
    for (size_t i = 0; i < forces.size(); ++i) sums[levels_[i]] += forces[i];
    return sums;
  }

 private:
  ShearColumn& column_;
  std::vector<size_t> levels_;
};

/// Half as long as the pieces of the vertical analysis, since a pile bends over a few diameters.
Vector beam_depths(const PileMesh& pile_mesh, double diameter) {
  Vector depths{0, pile_mesh.depths.back()}, middles;
  for (size_t i = 1; i < pile_mesh.depths.size(); ++i)
    middles.push_back((pile_mesh.depths[i - 1] + pile_mesh.depths[i]) / 2);
  add_marks(depths, pile_mesh.depths, diameter / 10);
  add_marks(depths, middles, diameter / 10);
  return depths;
}

double share_of_length(const Vector& depths, size_t node) {
  return (depths[std::min(node + 1, depths.size() - 1)] - depths[node > 0 ? node - 1 : 0]) / 2;
}

/// ξ B^-3/4 × B of Eq. 4.1-6, for all the piles at a place.
double subgrade_width(const std::vector<Pile>& piles, size_t index) {
  const Pile& pile = piles[index];
  return pile.count * group_factor(nearest_spacing(piles, index)) * std::pow(100 * pile.diameter, -0.75) *
         pile.diameter;
}

/// What the ground could resist if it pushed back on the whole of every pile. Infinite without the data for it.
double ground_resistance(const Ground& ground, const std::vector<Pile>& piles) {
  double total = 0;
  try {
    const Strata strata(ground);
    for (const Pile& pile : piles) total += pile.count * BromsPile(strata, {}, pile).whole_push();
  } catch (const MissingData&) {
    return HUGE_VAL;
  }
  return total;
}

/// The model stands without the moment, so the moment is to blame if it has no solution with it.
RaftResult under_moment(RaftModel model, double moment, bool along_y, const RaftOptions& options) {
  (along_y ? model.moment.y : model.moment.x) += moment;
  try {
    return solve_raft(model, options);
  } catch (const NotConverged&) {
    throw;
  } catch (const NoSolution&) {
    throw NoSolution(
        say("the foundation overturns: its raft and piles cannot resist the {:.0f} kN*m that the "
            "horizontal force causes. Lower the force, or add or lengthen piles",
            std::abs(moment)));
  }
}

double utilisation(const std::vector<Point>& capacity, double force, double moment) {
  // Outside the curve it is above 1, and stays finite where the section has no moment left.
  const double middle = (capacity[0].x + capacity.back().x) / 2,
               axial_use = std::abs(force - middle) / (capacity.back().x - middle);
  const double allowed = interpolate(capacity, force);
  if (axial_use <= 1 && moment <= allowed) return allowed > 0 ? moment / allowed : axial_use;
  return std::max(
      axial_use, 1 + (moment - std::min(allowed, moment)) / std::max(allowed, interpolate(capacity, middle) / 100));
}

void check(const LateralLoad& load, Method method) {
  require(method != Method::layered, "a horizontal force needs the simplified or the fem method");
  require(positive(load.force) && non_negative(load.height) && non_negative(load.friction) &&
              positive(load.subgrade_factor) && non_negative(load.raft_load.value_or(0)),
          "the horizontal force and the subgrade factor must be above zero, and the height, friction and raft load "
          "zero or more");
  const std::vector<Point>& curve = load.section_capacity;
  require(curve.empty() || (is_polyline(curve) && curve.back().x > curve[0].x &&
                            interpolate(curve, (curve[0].x + curve.back().x) / 2) > 0),
          "section_capacity needs two or more axial forces, ascending, with moments above zero between them");
}

void find_piles(const RaftModel& model, const SwayModel& swaying, const Sway& found, LateralResult& result) {
  size_t first = found.base_points;
  result.raft_force = std::accumulate(found.forces.begin(), found.forces.begin() + first, 0.0);
  for (size_t p = 0; p < model.piles.size(); ++p) {
    const LateralBeam& beam = swaying.beams[p];
    const int count = model.piles[p].count;
    LateralPile& pile =
        result.piles.emplace_back(LateralPile{beam.depths(), beam.bend(found.displacement, &found.ground[first])});
    Vector each(beam.size());
    add_scaled(each, 1.0 / count, {&found.forces[first], beam.size()});
    beam.section_forces(each.data(), pile);
    pile.static_force = result.vertical.piles[p].force / count;
    result.pile_force += count * pile.shears[0];
    result.overturning_moment += count * pile.moments[0];
    first += beam.size();
  }
}

void refuse_sliding_away(const RaftModel& model, const LateralLoad& load, double friction_limit) {
  const double most = friction_limit + ground_resistance(model.ground, model.piles);
  if (load.force <= most) return;
  throw NoSolution(
      say("the foundation slides: the horizontal force is beyond the {:.0f} kN that the raft's friction "
          "and the ground around the piles can resist. Lower it, or add piles",
          most));
}

std::vector<LateralBeam> pile_beams(const MeshedSupport& support) {
  std::vector<LateralBeam> beams;
  for (size_t p = 0; p < support.piles(); ++p) {
    const Pile& pile = support.model.piles[p];
    beams.emplace_back(beam_depths(support.layout.meshes[p], pile.diameter),
                       pile.count * pile.modulus * section_inertia(pile.diameter, pile.wall_thickness));
  }
  return beams;
}

/// A foundation has failed when it has moved by the diameter of its thinnest pile, or without piles by a quarter of
/// its breadth.
double failure_movement(const RaftModel& model, const Rectangle& box) {
  if (model.piles.empty()) return std::min(box.width(), box.length()) / 4;
  return std::ranges::min(model.piles, {}, &Pile::diameter).diameter;
}

/// The column under a rectangle of the raft's area and proportions, cut at every pile spring.
ShearColumn shear_column(const RaftModel& model, const Profile& profile, const std::vector<LateralBeam>& beams,
                         bool along_y) {
  const Rectangle box = model.raft.plan.bounds();
  Vector cuts;
  for (const LateralBeam& beam : beams) cuts.insert(cuts.end(), beam.depths().begin(), beam.depths().end());
  const double scale = std::sqrt(model.raft.plan.area() / box.area());
  return {model.ground, subdivided(profile, std::min(box.width(), box.length())), cuts,
          scale * (along_y ? box.length() : box.width()), scale * (along_y ? box.width() : box.length())};
}

/// Young's modulus times the length of pile that a node stands for, above and below it.
double modulus_along(const ShearColumn& column, const Vector& depths, size_t node) {
  const size_t level = column.level_at(depths[node]);
  const double above = node > 0 ? (depths[node] - depths[node - 1]) / 2 : 0;
  return above * column.modulus(level > 0 ? level - 1 : 0) +
         (share_of_length(depths, node) - above) * column.modulus(level);
}

/// The sway of raft and piles, and the forces in the piles.
void find_sway(const RaftModel& model, const LateralLoad& load, const RaftOptions& options, LateralResult& result) {
  const MeshedFoundation foundation = set_up(building_of(model), options);
  const MeshedSupport& support = foundation.supports[0];
  const Profile profile = with_moduli(support.profile, support.excavated);
  SwayModel swaying{.beams = pile_beams(support),
                    .force = load.force,
                    .friction_limit = result.friction_limit,
                    .most_movement = failure_movement(model, support.grid.box)};
  ShearColumn column = shear_column(model, profile, swaying.beams, load.along_y);
  Vector widths;
  for (size_t p = 0; p < model.piles.size(); ++p)
    widths.push_back(load.subgrade_factor * subgrade_width(model.piles, p));
  swaying.spring = [&](size_t p, size_t node) {
    return widths[p] * modulus_along(column, swaying.beams[p].depths(), node);
  };

  ColumnGround ground(column, swaying.beams);
  Sway found = sway(swaying, ground);
  result.depths = column.depths();
  result.ground_displacements = column.displace(ground.by_level(found.forces));
  result.modulus_ratios = column.ratios();
  if (options.method == Method::fem) {
    // As in the thesis, the piles keep the springs that the column's moduli give them.
    FemSwayGround solid(support, profile, swaying.beams, load.along_y ? 1 : 0, options.fem);
    found = sway(swaying, solid);
    result.fem = solid.summary();
  }
  result.displacement = found.displacement;
  result.sliding = model.raft.contact ? found.sliding : 0;
  find_piles(model, swaying, found, result);
}

/// One row of piles across the force, under a raft that stands clear, has no lever arm for the moments of its
/// heads.
bool stands_on_one_row(const RaftModel& model, bool along_y) {
  const double Point::*along = along_y ? &Point::y : &Point::x;
  return !model.raft.contact && std::all_of(model.piles.begin(), model.piles.end(), [&](const Pile& pile) {
    return pile.at.*along == model.piles[0].at.*along;
  });
}

/// The vertical analysis again, with the overturning moment each way.
void find_overturning(const RaftModel& model, const LateralLoad& load, const RaftOptions& options,
                      LateralResult& result) {
  for (const double way : {1.0, -1.0}) {
    RaftResult& rocked = way > 0 ? result.forward : result.backward;
    rocked = under_moment(model, way * result.overturning_moment, load.along_y, options);
    result.max_pressure = std::max(result.max_pressure, rocked.max_pressure);
    for (size_t p = 0; p < result.piles.size(); ++p) {
      LateralPile& pile = result.piles[p];
      const double force = rocked.piles[p].force / model.piles[p].count;
      (way > 0 ? pile.forward_force : pile.backward_force) = force;
      if (!load.section_capacity.empty())
        pile.utilisation =
            std::max(pile.utilisation.value_or(0), utilisation(load.section_capacity, force, pile.max_moment));
    }
  }
}

}  // namespace

LateralResult solve_lateral(const RaftModel& model, const LateralLoad& load, const RaftOptions& options) {
  return solve_building_laterally(building_of(model), load, options);
}

LateralResult solve_building_laterally(const Building& building, const LateralLoad& load,
                                       const RaftOptions& options) {
  check(load, options.method);
  check(building);
  require(building.foundation.supports.size() == 1, "a horizontal force takes one raft, with or without piles");
  require(!building.situations[0].stage && !building.site.has_neighbours(),
          "a horizontal force takes neither stages nor neighbours");
  const RaftModel model = model_of(building, 0);
  RaftOptions upright = options;
  upright.fem.keep_field = false;
  LateralResult result{.vertical = solve_raft(model, upright), .overturning_moment = load.force * load.height};

  const double on_ground = load.raft_load.value_or(result.vertical.raft_share * result.vertical.total_load);
  result.friction_limit = model.raft.contact ? load.friction * std::max(on_ground, 0.0) : 0;
  refuse_sliding_away(model, load, result.friction_limit);

  find_sway(model, load, options, result);
  if (stands_on_one_row(model, load.along_y)) {
    result.overturning_moment = load.force * load.height;
    result.vertical.messages.push_back(
        say("The piles stand in one row, so something else must keep their heads from turning."));
    result.vertical.warnings = texts_of(result.vertical.messages);
  }
  find_overturning(model, load, upright, result);
  return result;
}

}  // namespace kiso
