#include "model/analyses/frame_results.hpp"

#include <algorithm>
#include <cmath>

#include "model/analyses/raft_results.hpp"

namespace kiso {
namespace {

/// The results are of the ground as it is written. The limit states also take what it leaves unknown.
bool is_reported(const Swaying& sway) {
  return !sway.without_friction && std::ranges::count(sway.unknowns, Unknowns::as_written) > 0;
}

void keep_largest_forces(std::vector<BeamResult>& most, const std::vector<BeamResult>& beams) {
  most.resize(std::max(most.size(), beams.size()));
  for (size_t b = 0; b < beams.size(); ++b) {
    for (const auto force : {&BeamResult::sagging, &BeamResult::hogging, &BeamResult::shear, &BeamResult::torsion})
      most[b].*force = std::max(most[b].*force, beams[b].*force);
  }
}

/// One pile where some value of it is the largest.
struct WorstBending {
  double value = -1;
  const PileBending* pile = nullptr;
  const Situation* situation = nullptr;

  void consider(double own, const PileBending& bent, const Situation& in) {
    if (own > (1 + 1e-6) * value) *this = {own, &bent, &in};
  }
};

struct PileEnvelope {
  WorstBending moment, shear, displacement;
};

/// In the model's order. Empty if nothing bends them.
std::vector<PileEnvelope> envelopes_of(Results& results, const ReadBuilding& building, const BuildingRuns& runs) {
  std::vector<PileEnvelope> envelopes;
  for (const BuildingRun& run : runs) {
    for (size_t c = 0; c < run.situations.size(); ++c) {
      const Situation& situation = building.situations[c];
      for (const Swaying& sway : run.situations[c].foundation.sways) {
        if (!is_reported(sway)) continue;
        if (!sway.failure.empty()) {
          results.warn(
              "no_bending:" + situation.name.text(),
              say("The piles' bending leaves out the load case {}: {}.", quoted(situation.name), sway.failure));
          continue;
        }
        envelopes.resize(building.piles.size());
        for (size_t p = 0; p < envelopes.size(); ++p) {
          const PileBending& bent = sway.piles[building.piles[p].support][building.piles[p].index];
          envelopes[p].moment.consider(bent.max_moment, bent, situation);
          envelopes[p].shear.consider(bent.max_shear, bent, situation);
          envelopes[p].displacement.consider(std::abs(bent.displacements[0]), bent, situation);
        }
      }
    }
  }
  return envelopes;
}

/// Returns the pile in which it is.
size_t add_largest(Results& results, const std::string& name, const std::vector<Pile>& piles,
                   const std::vector<PileEnvelope>& envelopes, WorstBending PileEnvelope::*what,
                   std::vector<double> PileBending::*along) {
  size_t worst = 0;
  for (size_t p = 1; p < envelopes.size(); ++p) {
    if ((envelopes[p].*what).value > (1 + 1e-6) * (envelopes[worst].*what).value) worst = p;
  }
  const auto& [value, pile, situation] = envelopes[worst].*what;
  const std::vector<double>& values = pile->*along;
  const size_t node = std::ranges::min_element(
                          values, {}, [&, value = value](double own) { return std::abs(std::abs(own) - value); }) -
                      values.begin();
  results.add(name, value);
  results.at(in_pile(piles, worst, pile->depths[node]));
  results.values.back().when = say("under {}", situation->name);
  return worst;
}

void add_shaft(Results& results, const std::string& table, const PileBending& pile) {
  results.add(table + ".depth", pile.depths);
  results.add(table + ".displacement", pile.displacements);
  results.add(table + ".moment", pile.moments);
  results.add(table + ".shear", pile.shears);
}

}  // namespace

std::vector<BeamResult> beams_in(const std::vector<SituationResult>& situations) {
  std::vector<BeamResult> most;
  for (const SituationResult& situation : situations) {
    keep_largest_forces(most, situation.foundation.beams);
    for (const Swaying& sway : situation.foundation.sways) {
      if (is_reported(sway)) keep_largest_forces(most, sway.beams);
    }
  }
  return most;
}

std::vector<BeamResult> beams_in(const BuildingRuns& runs) {
  std::vector<BeamResult> most;
  for (const BuildingRun& run : runs) {
    if (run.clay == ClayGuess::none || run.clay == ClayGuess::undrained)
      keep_largest_forces(most, beams_in(run.situations));
  }
  return most;
}

void add_beams(Results& results, const Foundation& foundation, const std::vector<BeamResult>& beams) {
  if (beams.empty()) return;
  std::vector<Message> names;
  for (size_t b = 0; b < beams.size(); ++b) names.push_back(foundation.name_of_beam(b));
  const auto add_most = [&](const std::string& name, const auto& force) {
    const auto most = std::ranges::max_element(beams, {}, force);
    results.add(name, std::invoke(force, *most));
    results.at(say("in {}", names[most - beams.begin()]));
  };
  add_most("max_beam_moment", &BeamResult::moment);
  add_most("max_beam_shear", &BeamResult::shear);
  results.add_words("beams.name", names);
  results.add("beams.x0", foundation.beams, [](const Beam& beam) { return beam.from.x; });
  results.add("beams.y0", foundation.beams, [](const Beam& beam) { return beam.from.y; });
  results.add("beams.x1", foundation.beams, [](const Beam& beam) { return beam.to.x; });
  results.add("beams.y1", foundation.beams, [](const Beam& beam) { return beam.to.y; });
  results.add("beams.moment", beams, &BeamResult::moment);
  results.add("beams.sagging", beams, &BeamResult::sagging);
  results.add("beams.hogging", beams, &BeamResult::hogging);
  results.add("beams.shear", beams, &BeamResult::shear);
  results.add("beams.torsion", beams, &BeamResult::torsion);
}

Glossary beam_glossary() {
  return {
      .results = {demand("max_beam_moment", units::moment,
                         "The largest bending moment in a beam, in any situation."),
                  demand("max_beam_shear", units::force, "The largest shear force in a beam, in any situation."),
                  words("beams.name", "The name of the beam."),
                  neutral("beams.x0", units::length, "The x of its first end."),
                  neutral("beams.y0", units::length, "The y of that end."),
                  neutral("beams.x1", units::length, "The x of its other end."),
                  neutral("beams.y1", units::length, "The y of that end."),
                  demand("beams.moment", units::moment, "The larger of the next two."),
                  demand("beams.sagging", units::moment, "Its largest moment with tension at the bottom."),
                  demand("beams.hogging", units::moment, "Its largest moment with tension at the top."),
                  demand("beams.shear", units::force, "Its largest shear force."),
                  demand("beams.torsion", units::moment, "Its largest twisting moment.")},
      .tables = {{"beams", Shown::printed, "each beam, with the worst of all situations"}}};
}

void remark_on_ground(Results& results, double displacement) {
  constexpr double telling = 0.01;
  if (displacement > telling)
    results.remark(
        say("In the earthquake the ground itself moves by up to {:.0f} mm, and the piles' results include that. "
            "earthquake.acceleration = 0 shows the loads' part alone.",
            1000 * displacement));
}

void add_bending(Results& results, const ReadBuilding& building, const BuildingRuns& runs) {
  const std::vector<PileEnvelope> envelopes = envelopes_of(results, building, runs);
  if (envelopes.empty()) return;
  const std::vector<Pile> piles = building.listed_piles();
  add_largest(results, "displacement", piles, envelopes, &PileEnvelope::displacement, &PileBending::displacements);
  const size_t worst =
      add_largest(results, "max_pile_moment", piles, envelopes, &PileEnvelope::moment, &PileBending::moments);
  add_largest(results, "max_pile_shear", piles, envelopes, &PileEnvelope::shear, &PileBending::shears);
  double moved = 0;
  for (const PileEnvelope& one : envelopes) moved = std::max(moved, one.moment.pile->ground_displacement);
  remark_on_ground(results, moved);
  results.add("piles.moment", envelopes, [](const PileEnvelope& one) { return one.moment.value; });
  results.add("piles.shear", envelopes, [](const PileEnvelope& one) { return one.shear.value; });
  results.add("piles.displacement", envelopes, [](const PileEnvelope& one) { return one.displacement.value; });
  PileBending joined;
  std::vector<double> numbers;
  for (size_t p = 0; p < envelopes.size(); ++p) {
    const PileBending& own = *envelopes[p].moment.pile;
    for (const auto member :
         {&PileBending::depths, &PileBending::displacements, &PileBending::moments, &PileBending::shears})
      (joined.*member).insert((joined.*member).end(), (own.*member).begin(), (own.*member).end());
    numbers.resize(joined.depths.size(), static_cast<double>(p));
  }
  results.add("bending.pile", numbers);
  add_shaft(results, "bending", joined);
  add_shaft(results, "worst_pile", *envelopes[worst].moment.pile);
  results.charts.insert(
      results.charts.end(),
      {{Chart::Kind::map, say("Largest moment in each pile"), {{"", "piles.moment"}}},
       {Chart::Kind::down, say("Moment in the most bent pile"), {{"worst_pile.depth", "worst_pile.moment"}}},
       {Chart::Kind::down, say("Shear in the most bent pile"), {{"worst_pile.depth", "worst_pile.shear"}}},
       {Chart::Kind::down,
        say("Displacement of the most bent pile"),
        {{"worst_pile.depth", "worst_pile.displacement"}}}});
}

Glossary bending_glossary() {
  return {
      .results =
          {demand("displacement", units::displacement,
                  "The largest horizontal displacement of a pile's head, with the ground's own, in any situation."),
           demand("max_pile_moment", units::moment, "The largest bending moment in one pile, in any situation."),
           demand("max_pile_shear", units::force, "The largest shear force in one pile, in any situation."),
           demand("piles.moment", units::moment, "The largest bending moment along one of them, in any situation."),
           demand("piles.shear", units::force, "The largest shear force along one of them, in any situation."),
           demand("piles.displacement", units::displacement, "The largest horizontal displacement of their heads."),
           neutral("bending.pile", units::none, "The row of the table of piles, from 0."),
           neutral("bending.depth", units::length, "The depth below the pile's head."),
           demand("bending.displacement", units::displacement, "The pile's horizontal displacement there."),
           demand("bending.moment", units::moment, "The bending moment there, in one pile."),
           demand("bending.shear", units::force, "The shear force there, in one pile."),
           neutral("worst_pile.depth", units::length, "The depth below the pile's head."),
           demand("worst_pile.displacement", units::displacement, "The pile's horizontal displacement there."),
           demand("worst_pile.moment", units::moment, "The bending moment there, in one pile."),
           demand("worst_pile.shear", units::force, "The shear force there, in one pile.")},
      .tables = {
          {"bending", Shown::drawn, "each depth of each place with piles, in the situation that bends them most"},
          {"worst_pile", Shown::drawn, "each depth of the pile that bends most"}}};
}

}  // namespace kiso
