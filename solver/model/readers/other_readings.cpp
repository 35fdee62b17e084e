#include "model/readers/other_readings.hpp"

#include <algorithm>
#include <cmath>

#include "kiso/correlations.hpp"
#include "model/readers/soil_names.hpp"

namespace kiso {
namespace {

/// Ground that was never tested, or never compacted, may have so few blows.
constexpr double fewest_likely_blows = 1;
/// A stated modulus without an N is taken to belong to this one.
constexpr double usual_blows = 10;
/// Cα / Cc of the peats that creep most, and the Cc of such a peat (Mesri and Ajlouni, cited from memory).
constexpr double most_creep_ratio = 0.1, peat_compression_index = 10;

const Node nothing;

/// The lower end of the tests in a note of `kiso import`, as in "qu in doubt (… tests from 20 to 300)".
std::optional<double> least_noted(const std::string& notes, std::string_view key) {
  const size_t start = notes.find(std::string(key) + " in doubt");
  const std::string note = notes.substr(start, notes.find(" | ", start) - start);
  constexpr std::string_view before = "tests from ";
  const size_t at = note.find(before);
  const auto least =
      at == std::string::npos ? std::nullopt : leading_number(std::string_view(note).substr(at + before.size()));
  return least ? std::optional(least->value) : std::nullopt;
}

}  // namespace

Node change_at(const std::string& path, Node value) {
  value.key = path;
  return value;
}

void apply(const OtherReading& reading, Node& model) {
  for (const Node& change : reading.changes) {
    if (change.kind == Node::Kind::table)
      model.erase_at(change.key);
    else if (!model.set_at(change.key, change))
      throw InputError(
          say("{} is not a place in the model. A row of a table file cannot be set.", excerpt(change.key)));
  }
}

LayerInDoubt::LayerInDoubt(const Field& row, const Layer& layer, double top, const Field& log,
                           const std::vector<BlowCount>& tests)
    : row_(row), layer_(layer), notes_(row.has("estimate") ? row["estimate"].node().text : "") {
  for (size_t t = 0; t < tests.size(); ++t) {
    if (tests[t].depth >= top && tests[t].depth <= top + layer.thickness)
      tests_.emplace_back(fmt::format("{}.tests[{}]", log.path(), t), tests[t].n_value);
  }
}

void LayerInDoubt::set(OtherReading& reading, std::string_view key, Node value) const {
  reading.changes.push_back(change_at(fmt::format("{}.{}", row_.path(), key), std::move(value)));
}

bool LayerInDoubt::is_estimate(std::string_view key) const { return notes_.find(key) != std::string::npos; }

// What was measured stays, and what was estimated from the class follows it.
OtherReading LayerInDoubt::as_soil(Soil soil, Message what) const {
  OtherReading reading{std::move(what)};
  for (const char* key : {"name", "note"}) set(reading, key, nothing);
  set(reading, "soil", Node::of(std::string(soil_names[static_cast<size_t>(soil)])));
  const double n_value = layer_.n_value.value_or(0);
  if (soil == Soil::clay && !layer_.qu && layer_.n_value) {
    set(reading, "qu", Node::of(qu_from_n(n_value)));
    set(reading, "estimate", Node::of(notes_ + " | qu = 12.5 N"));
  }
  if (is_estimate("vs = ")) set(reading, "vs", Node::of(vs_from_n(soil, n_value)));
  if (is_estimate("unit_weight")) set(reading, "unit_weight", Node::of(usual_unit_weight(soil)));
  if (is_estimate("poisson")) set(reading, "poisson", Node::of(usual_poisson(soil)));
  return reading;
}

// A measured vs falls as the cube root of N, and a modulus as N itself.
OtherReading LayerInDoubt::with_blows(Soil soil, double n_value, OtherReading reading) const {
  n_value = std::min(n_value, layer_.n_value.value_or(n_value));
  const double share =
      std::max(n_value, fewest_likely_blows) / std::max(layer_.n_value.value_or(usual_blows), fewest_likely_blows);
  set(reading, "n_value", Node::of(n_value));
  if (row_.has("modulus")) set(reading, "modulus", Node::of(share * layer_.modulus));
  if (row_.has("vs") && layer_.vs)
    set(reading, "vs", Node::of(is_estimate("vs = ") ? vs_from_n(soil, n_value) : std::cbrt(share) * *layer_.vs));
  if (soil == Soil::clay) set(reading, "qu", Node::of(std::min(qu_from_n(n_value), layer_.qu.value_or(HUGE_VAL))));
  return reading;
}

std::vector<OtherReading> LayerInDoubt::other_classes() const {
  std::vector<OtherReading> readings;
  if (layer_.soil != Soil::clay) readings.push_back(as_soil(Soil::clay, say("as clay")));
  if (layer_.soil != Soil::sand || layer_.rock) readings.push_back(as_soil(Soil::sand, say("as sand")));
  for (OtherReading& reading : readings) reading.may_help = true;
  return readings;
}

std::vector<OtherReading> LayerInDoubt::uncompacted() const {
  if (layer_.cone) return {};
  std::vector<OtherReading> readings{
      with_blows(Soil::clay, fewest_likely_blows, as_soil(Soil::clay, say("as very soft clay"))),
      with_blows(Soil::sand, fewest_likely_blows, as_soil(Soil::sand, say("as very loose sand")))};
  for (OtherReading& reading : readings) {
    for (const char* key :
         {"friction_angle", "cohesion", "critical_angle", "strength_gradient", "kh", "beta", "alluvial", "fines"})
      set(reading, key, nothing);
    for (const auto& [test, n_value] : tests_)
      reading.changes.push_back(change_at(test + ".n_value", Node::of(std::min(n_value, fewest_likely_blows))));
  }
  return readings;
}

std::vector<OtherReading> LayerInDoubt::at_its_least(std::string_view key) const {
  const std::optional<double> least = key == "fines" ? 0 : least_noted(notes_, key);
  if (key == "n_value" && layer_.soil) {
    const double n_value = least.value_or(fewest_likely_blows);
    return {with_blows(*layer_.soil, n_value, {say("with N = {:g}", n_value)})};
  }
  if (!least) return {};
  OtherReading reading{say("with {} = {:g}", key, *least)};
  set(reading, key, Node::of(*least));
  return {reading};
}

std::vector<OtherReading> LayerInDoubt::with_most_creep() const {
  const double index = most_creep_ratio * layer_.compression_index.value_or(peat_compression_index);
  OtherReading reading{say("with {} = {:g}", verbatim("secondary_index"), index)};
  // Only clay creeps.
  if (layer_.soil != Soil::clay && !layer_.consolidates()) {
    const std::vector<OtherReading> weak = uncompacted();
    if (weak.empty()) return {};
    reading = {listed({weak[0].what, reading.what}, say(" and ")), weak[0].changes};
  }
  set(reading, "secondary_index", Node::of(index));
  return {reading};
}

}  // namespace kiso
