#include "analyses/raft/several.hpp"

#include <algorithm>
#include <deque>
#include <exception>

#include "ground/layered.hpp"
#include "ground/loads.hpp"
#include "interaction/checks.hpp"
#include "interaction/faces.hpp"
#include "interaction/summary.hpp"
#include "methods/clay_bed.hpp"
#include "methods/ground_between.hpp"
#include "methods/ground_choice.hpp"
#include "methods/layered_ground.hpp"
#include "methods/shared_solid.hpp"
#include "numerics/parallel.hpp"
#include "numerics/require.hpp"

namespace kiso {
namespace {

/// The rafts are in balance when no settlement changes by more than this share of the largest.
constexpr double tolerance = 1e-4, raft_tolerance = 1e-6;
/// Against the bricks the gaps must close to this share.
constexpr double solid_tolerance = 1e-3;
constexpr int max_passes = 300;
/// Ground that stands in for the bricks must be over half as flexible as their softest, or the iteration diverges.
constexpr double stand_in_flexibility = 0.6 / least_modulus_ratio;
/// Roughly the arithmetic of one small raft's solve.
constexpr double work_per_raft = 1e6;

/// Linear layers, made more flexible by one factor.
class ScaledGround : public GroundResponse {
 public:
  explicit ScaledGround(const SetUp& set_up) : layers_(set_up.foundation, set_up.profile, set_up.excavated) {}

  Vector settle(const Vector& forces) const override {
    Vector settlements = layers_.settle(forces);
    for (double& settlement : settlements) settlement *= factor;
    return settlements;
  }
  double local_flexibility() const override { return factor * layers_.local_flexibility(); }
  Matrix pile_flexibility(size_t pile) const override {
    Matrix block = layers_.pile_flexibility(pile);
    for (double& entry : std::span(block.column(0), block.rows() * block.columns())) entry *= factor;
    return block;
  }
  double soften(const Vector& /*forces*/) override { return 0; }
  std::vector<LayerState> layers() const override { return layers_.layers(); }
  const LayeredGround& linear() const { return layers_; }

  double factor = 1;

 private:
  LayeredGround layers_;
};

struct Member {
  RaftModel model;
  SetUp set_up;
  std::optional<ScaledGround> ground;
  std::optional<ClayBed> clay;
  Balance balance;
  std::vector<LayerState> layers;
  Vector lasting;      ///< The settlement that stays in every load case: the clay's, and what the bricks add.
  Vector settlements;  ///< Of the raft, at its interface springs.

  Foundation& foundation() { return set_up.foundation; }
  const Vector& forces() const { return balance.solution.forces; }
};

/// Each stratum softens with the strain that all the forces cause under the raft, at a fixed stress. Sets the
/// factor on the raft's own ground, and returns the one on the settlement from its surroundings.
double soften_under(Member& raft, const GroundBetween& between, const Vector& surroundings) {
  const Profile& profile = raft.set_up.profile;
  const Vector own = raft.ground->linear().settle_strata(raft.forces());
  Vector other, moduli;
  for (const Stratum& stratum : profile) other.push_back(between.at_depth(surroundings, stratum.top));
  const Vector own_strains = strains_between(profile, own), other_strains = strains_between(profile, other);
  Vector strains(profile.size());
  double own_more = 0, other_more = 0;
  for (size_t k = 0; k < profile.size(); ++k) {
    const double ratio =
        std::max(std::pow(modulus_ratio(raft.model.ground.strain_scale * (own_strains[k] + other_strains[k])),
                          1 / (1 + strain_exponent)),
                 least_modulus_ratio);
    moduli.push_back(ratio * raft.layers[k].excavated_modulus);
    strains[k] = (own_strains[k] + other_strains[k]) / ratio;
    if (ratio == 1) continue;
    own_more += own_strains[k] * profile[k].thickness() * (1 / ratio - 1);
    other_more += std::max(other_strains[k], 0.0) * profile[k].thickness() * (1 / ratio - 1);
  }
  record(raft.layers, moduli, strains);
  const auto factor = [](double more, double linear) {
    return linear > 0 ? std::clamp(1 + more / linear, 1.0, 1 / least_modulus_ratio) : 1;
  };
  raft.ground->factor = factor(own_more, own[0]);
  return factor(other_more, other[0]);
}

class Site {
 public:
  Site(const RaftGroup& group, const RaftOptions& options)
      : group_(group),
        rafts_(group.rafts.size()),
        softens_(group.rafts[0].ground.stiffness == Stiffness::strain_dependent) {
    each([&](size_t r, Member& raft) {
      raft.model = group.rafts[r];
      if (options.method == Method::fem) raft.model.ground.blocks.clear();
      raft.set_up = set_up(raft.model, {});
      raft.model.ground.blocks = group.rafts[r].ground.blocks;
      raft.layers = raft.set_up.excavated;
      raft.lasting.resize(raft.foundation().springs.size());
    });
    std::vector<const Foundation*> foundations;
    Rectangle all = rafts_[0].foundation().grid.box;
    for (Member& raft : rafts_) {
      all = enclose(all, foundations.emplace_back(&raft.foundation())->grid.box);
      if (raft.model.raft.plan.area() > rafts_[largest_].model.raft.plan.area()) largest_ = foundations.size() - 1;
    }
    // The largest pit loosens the ground most, and its moduli stand for the ground between the rafts.
    const Profile shared = with_moduli(rafts_[largest_].set_up.profile, rafts_[largest_].set_up.excavated);
    if (options.method == Method::fem) solid_.emplace(foundations, shared, group.neighbours, options.fem);
    between_.emplace(foundations, shared, group.neighbours);
    each([&](size_t, Member& raft) {
      raft.ground.emplace(raft.set_up);
      if (consolidates(raft.model.ground))
        raft.clay.emplace(raft.foundation(), group.change, std::min(all.width(), all.length()));
    });
  }

  LoadCaseResult under_lasting_loads() {
    balance_all();
    if (solid_) balance_on_solid();
    LoadCaseResult result = summarise_all();
    if (solid_) {
      solid_->record(result.rafts[largest_].layers, rafts_[largest_].foundation().grid.box);
      result.rafts[0].fem = solid_->summary();
      keep_what_the_solid_adds();
    }
    for (size_t r = 0; r < rafts_.size(); ++r) {
      if (!rafts_[r].clay) continue;
      add_scaled(rafts_[r].lasting, 1, rafts_[r].clay->settlements());
      result.rafts[r].consolidation = largest_size(rafts_[r].clay->settlements());
      rafts_[r].clay.reset();
    }
    return result;
  }

  LoadCaseResult under(const std::vector<Loading>& loadings) {
    each([&](size_t r, Member& raft) {
      raft.model.loads = loadings[r].loads;
      raft.model.moment = loadings[r].moment;
      Foundation& foundation = raft.foundation();
      check_loads(raft.model, foundation.grid.box, raft.set_up.warnings);
      foundation.loads = nodal_loads(foundation.grid, raft.model.raft.plan, raft.model.loads, foundation.by_area);
      add_moment(foundation.grid, raft.model.moment, foundation.loads);
    });
    balance_all();
    return summarise_all();
  }

 private:
  /// An error gets the name of its raft, and the first raft's is thrown.
  void each(const std::function<void(size_t, Member&)>& work) {
    parallel_try(rafts_.size(), work_per_raft * rafts_.size(), [&](size_t r) {
      const auto named = [&](const std::exception& error) {
        const std::string name = r < group_.names.size() ? group_.names[r] : fmt::format("raft {}", r + 1);
        return rafts_.size() > 1 ? name + ": " + error.what() : error.what();
      };
      try {
        work(r, rafts_[r]);
      } catch (const NotConverged& error) {
        throw NotConverged(named(error));
      } catch (const NoSolution& error) {
        throw NoSolution(named(error));
      } catch (const InputError& error) {
        throw InputError(named(error));
      }
    });
  }

  /// Solves each raft alone, on ground that everything else has settled. Returns the largest change of a
  /// settlement, over the largest settlement.
  double balance_each() {
    Vector changes(rafts_.size()), sizes(rafts_.size());
    each([&](size_t r, Member& raft) {
      check_statics(raft.foundation());
      std::optional<ConsolidatingGround> with_clay;
      GroundResponse& ground =
          raft.clay ? static_cast<GroundResponse&>(with_clay.emplace(*raft.ground, *raft.clay)) : *raft.ground;
      raft.balance = balance(raft.foundation(), ground, raft.balance, raft_tolerance);
      const Vector before = std::exchange(raft.settlements, raft.foundation().read(raft.balance.solution.unknowns));
      sizes[r] = largest_size(raft.settlements);
      changes[r] = before.empty() ? sizes[r] : largest_difference(before, raft.settlements);
    });
    return largest_size(changes) / std::max(largest_size(sizes), 1e-9);
  }

  /// Sets what the other rafts' present forces and the neighbours do to each raft's elastic ground.
  void impose_through_layers() {
    std::vector<const Vector*> forces;
    for (const Member& raft : rafts_) forces.push_back(&raft.forces());
    between_->press(forces);
    each([&](size_t r, Member& raft) {
      const Surroundings surroundings = between_->under(r);
      raft.foundation().imposed = raft.lasting;
      add_scaled(raft.foundation().imposed, softens_ ? soften_under(raft, *between_, surroundings.at_levels) : 1,
                 surroundings.at_springs);
    });
  }

  void stress_the_clay() {
    if (!rafts_[0].clay) return;
    const std::vector<AreaLoad> beside = loads_beside(group_);
    std::vector<std::vector<AreaLoad>> spread, whole;
    for (const Member& raft : rafts_) {
      spread.push_back(raft.clay->net_loads(raft.forces(), true));
      whole.push_back(raft.clay->net_loads(raft.forces(), false));
    }
    each([&](size_t r, Member& raft) {
      const Rectangle& box = raft.foundation().grid.box;
      std::vector<const std::vector<AreaLoad>*> near{&beside}, far;
      for (size_t other = 0; other < rafts_.size(); ++other) {
        const Rectangle& its = rafts_[other].foundation().grid.box;
        // A small raft is as good as its resultant from a clear gap of its own size.
        const Rectangle shared = overlap(box, its);
        const bool clear = -std::min(shared.width(), shared.length()) > std::max(its.width(), its.length()) / 2;
        if (other != r) (far_apart(box, its) ? far : near).push_back(clear ? &whole[other] : &spread[other]);
      }
      raft.clay->set_beside(near, far);
    });
  }

  void balance_all() {
    balance_each();
    for (int pass = 0; pass < max_passes; ++pass) {
      impose_through_layers();
      stress_the_clay();
      if (balance_each() <= tolerance) return;
    }
    throw NotConverged("the rafts did not converge together: join those that touch into one outline");
  }

  Vector joined(const std::function<Vector(Member&)>& part) {
    Vector all;
    for (Member& raft : rafts_) {
      const Vector own = part(raft);
      all.insert(all.end(), own.begin(), own.end());
    }
    return all;
  }

  /// Each raft keeps its layers as a stand-in, and what the bricks do differently is imposed on it.
  void balance_on_solid() {
    for (Member& raft : rafts_) raft.ground->factor = softens_ ? stand_in_flexibility : 1;
    AndersonAcceleration anderson(8);
    Vector imposed;
    for (int pass = 0; pass < max_passes; ++pass) {
      double softening = 0;
      Vector wanted = solid_->settle_and_soften(joined([](Member& raft) { return raft.forces(); }), softening);
      const double size = std::max(largest_size(wanted), 1e-9);
      add_scaled(wanted, -1, joined([](Member& raft) { return raft.ground->settle(raft.forces()); }));
      if (pass > 0 && softening == 0 && largest_difference(wanted, imposed) <= solid_tolerance * size) return;
      imposed = pass == 0 || softening > 0 ? wanted : anderson.next(imposed, wanted);
      auto next = imposed.begin();
      for (Member& raft : rafts_) {
        raft.foundation().imposed.assign(next, next + raft.forces().size());
        next += raft.forces().size();
      }
      stress_the_clay();
      balance_each();
    }
    throw NotConverged("the ground and the rafts did not converge together");
  }

  /// The other load cases are solved on layers, with the difference from the bricks kept as it is now.
  void keep_what_the_solid_adds() {
    const auto settlement = [](Member& raft) {
      Vector total = raft.ground->settle(raft.forces());
      add_scaled(total, 1, raft.foundation().imposed);
      return total;
    };
    std::vector<Vector> by_bricks;
    for (Member& raft : rafts_) by_bricks.push_back(settlement(raft));
    impose_through_layers();
    for (size_t r = 0; r < rafts_.size(); ++r) {
      rafts_[r].lasting = by_bricks[r];
      add_scaled(rafts_[r].lasting, -1, settlement(rafts_[r]));
    }
    solid_.reset();
  }

  LoadCaseResult summarise_all() {
    LoadCaseResult found{std::vector<RaftResult>(rafts_.size())};
    each([&](size_t r, Member& raft) {
      RaftResult& result = found.rafts[r] = summarise(raft.foundation(), raft.balance.solution, raft.balance.scale);
      find_face_forces(raft.foundation(), raft.balance, result);
      result.layers = raft.layers;
      result.iterations = raft.balance.convergence.iterations;
      result.residual = raft.balance.convergence.residual;
      result.warnings = std::exchange(raft.set_up.warnings, {});
    });
    return found;
  }

  const RaftGroup& group_;
  std::deque<Member> rafts_;
  bool softens_;
  size_t largest_ = 0;
  std::optional<GroundBetween> between_;
  std::optional<SharedSolid> solid_;
};

}  // namespace

LoadCaseResult or_its_failure(const std::function<LoadCaseResult()>& solve) {
  try {
    return solve();
  } catch (const NotConverged&) {
    throw;
  } catch (const NoSolution& error) {
    return {.failure = error.what()};
  }
}

std::vector<AreaLoad> loads_beside(const RaftGroup& group) {
  /// A point force is spread over a square of this side.
  constexpr double side = 0.5;
  std::vector<AreaLoad> loads = group.neighbours.areas;
  for (const auto& [at, force, depth, size] : group.neighbours.columns)
    loads.push_back(
        {{at.x - side / 2, at.x + side / 2, at.y - side / 2, at.y + side / 2}, force / (side * side), depth});
  const Ground& ground = group.rafts[0].ground;
  if (ground.excavation.plan) loads.push_back({*ground.excavation.plan, -relief_pressure(ground, group.change)});
  return loads;
}

std::vector<LoadCaseResult> solve_several(const RaftGroup& group, const std::vector<std::vector<Loading>>& cases,
                                          const RaftOptions& options) {
  require(!is_papers(options.method), "several rafts, or neighbours, need the layered or the fem method");
  check(group.rafts[0].ground, options.method);
  check(group.neighbours);
  Site site(group, options);
  std::vector<LoadCaseResult> results{site.under_lasting_loads()};
  for (const std::vector<Loading>& loadings : cases)
    results.push_back(or_its_failure([&] { return site.under(loadings); }));
  return results;
}

}  // namespace kiso
