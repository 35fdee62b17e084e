#include "validation/run/fingerprint.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <random>

#include "io/text.hpp"
#include "validation/cases/judge.hpp"

namespace kiso {
namespace {

constexpr std::string_view limit_state_prefix = "limit_states.";

/// Wider than for a check, since these include small differences of large numbers, such as a pile's tip force.
constexpr double fingerprint_drift = 1e-5;

/// Rows get unlike weights of either sign, so that neither swapped rows nor opposite changes cancel. The standard
/// fixes this generator's sequence, on which stored baselines depend.
Fingerprint of_column(const Series& column) {
  Fingerprint fingerprint{column.name, column.unit, column.numbers.size()};
  std::minstd_rand random;
  for (const double number : column.numbers) {
    const auto draw = random();
    const double weight = 0.5 + static_cast<double>(draw) / std::minstd_rand::modulus;
    fingerprint.largest = std::max(fingerprint.largest, std::abs(number));
    fingerprint.checksum += (draw % 2 == 0 ? weight : -weight) * number / std::sqrt(fingerprint.rows);
  }
  return fingerprint;
}

Message change_of(const Fingerprint& was, const Fingerprint& is, double slack) {
  if (was.unit != is.unit) return say("its unit changed from {} to {}", was.unit, is.unit);
  if (was.rows != is.rows) return say("its rows changed in number from {} to {}", was.rows, is.rows);
  const auto moved = [&](double from, double to) { return !(std::abs(to - from) <= slack); };
  if (is.rows > 0 && moved(was.largest, is.largest))
    return say("its largest size {}", describe_move(was.largest, is.largest, is.unit));
  if (!moved(was.checksum, is.checksum)) return {};
  if (is.rows == 0) return describe_move(was.checksum, is.checksum, is.unit);
  return say("its rows moved by roughly {}, in a column that reaches {}",
             with_unit(rounded(std::abs(is.checksum - was.checksum), 1), is.unit), rounded(is.largest));
}

/// The verdict is in a name, so that a change of it loses a result. A vast utilisation would widen the slack of the
/// results of its unit, so it is capped and has a unit of its own.
void add_limit_state(const LimitState& state, std::vector<Fingerprint>& fingerprints) {
  constexpr double most_used = 10;
  const std::string name = std::string(limit_state_prefix) + state.name;
  fingerprints.push_back(
      {fmt::format("{}.{}", name, standing_names[static_cast<size_t>(state.verdict)]), "-", 0, 0, 0});
  if (const std::optional<double> utilisation = state.utilisation()) {
    const double used = std::min(*utilisation, most_used);
    fingerprints.push_back({name + ".utilisation", "utilisation", 0, used, used});
  }
}

/// Those of edition 2, which had no `pile_section`, were found by rules that have been corrected.
bool has_older_limit_states(const std::vector<Fingerprint>& pinned) {
  return std::ranges::none_of(
      pinned, [](const Fingerprint& one) { return one.name.starts_with("limit_states.pile_section."); });
}

/// Whether the limit state of this pinned verdict has come to fail, or ceased to.
bool turns_on_failure(const std::string& name, const std::vector<Fingerprint>& now) {
  const std::string failed = name.substr(0, name.rfind('.')) + ".fail";
  return !name.ends_with(".utilisation") &&
         (name == failed) != (std::ranges::count(now, failed, &Fingerprint::name) > 0);
}

}  // namespace

void to_json(Json& json, const Fingerprint& fingerprint) {
  json = Json::array({fingerprint.name, fingerprint.unit, fingerprint.checksum});
  if (fingerprint.rows > 0) json.insert(json.end(), {fingerprint.rows, fingerprint.largest});
}

void from_json(const Json& json, Fingerprint& fingerprint) {
  const double checksum = json.at(2);
  fingerprint = {json.at(0), json.at(1), 0, std::abs(checksum), checksum};
  if (json.size() == 3) return;
  fingerprint.rows = json.at(3);
  fingerprint.largest = json.at(4);
}

std::vector<Fingerprint> fingerprints_of(const Results& results) {
  std::vector<Fingerprint> fingerprints;
  for (const Series& value : results.values) {
    if (!value.numbers.empty())
      fingerprints.push_back({value.name, value.unit, 0, std::abs(value.numbers[0]), value.numbers[0]});
  }
  for (const Series& column : results.columns) {
    if (!column.numbers.empty()) fingerprints.push_back(of_column(column));
  }
  for (const LimitState& state : results.limit_states) add_limit_state(state, fingerprints);
  std::erase_if(fingerprints, [&](const Fingerprint& d) {
    const ResultSpec* spec = results.spec(d.name);
    return (spec != nullptr && spec->is_diagnostic) || !std::isfinite(d.checksum);
  });
  return fingerprints;
}

std::vector<Difference> differences(const std::vector<Fingerprint>& pinned, const std::vector<Fingerprint>& now) {
  // A result that should be zero is rounding alone, so it is measured against the others of its unit.
  std::map<std::string, double> largest;
  for (const Fingerprint& was : pinned) largest[was.unit] = std::max(largest[was.unit], was.largest);
  std::vector<Difference> found;
  const bool older = has_older_limit_states(pinned);
  for (const Fingerprint& was : pinned) {
    if (older && was.name.starts_with(limit_state_prefix) && !turns_on_failure(was.name, now)) continue;
    const auto is = std::ranges::find(now, was.name, &Fingerprint::name);
    const double slack = fingerprint_drift * std::max({was.largest, 1e-3 * largest[was.unit], 1e-3});
    Message change = is == now.end() ? say("it is no longer a result") : change_of(was, *is, slack);
    if (!change.empty()) found.push_back({was.name, std::move(change)});
  }
  return found;
}

}  // namespace kiso
