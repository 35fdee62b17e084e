#include "validation/baseline.hpp"

#include <fmt/core.h>

#include <cmath>

#include "validation/json_fields.hpp"
#include "validation/judge.hpp"

namespace kiso {
namespace {

constexpr int baseline_format = 1;

/// Compilers and processors agree far more closely than this, and a changed formula far less.
constexpr double drift = 1e-6;

Baseline::Key key_of(const CaseResult& c, const Check& check) {
  return {printable(c.id), check.model, check.quantity, check.where, std::string(name_of(check.kind))};
}

bool covers(const Baseline& baseline, const CaseResult& c) { return c.shipped || !baseline.shipped; }

/// The pinned value in the check's unit, if the check has moved from it.
std::optional<double> moved_from(const Baseline::Pin& pin, const Check& check) {
  const double pinned = convert(pin.value, pin.unit, check.unit).value_or(pin.value);
  const double noise = check.expected == 0.0 ? 1e-9 : 0;
  if (std::abs(*check.computed - pinned) <= drift * std::abs(pinned) + noise) return std::nullopt;
  return pinned;
}

std::vector<Baseline::Key> vanished(const Baseline& baseline, const Run& run, const Suite& suite) {
  std::set<Baseline::Key> present;
  std::set<std::string> ran;
  for (const CaseResult& c : run.cases) {
    if (!covers(baseline, c) || !c.problem.empty()) continue;
    ran.insert(c.id);
    for (const Check& check : c.checks) {
      if (check.recorded.empty()) present.insert(key_of(c, check));
    }
  }
  std::vector<Baseline::Key> gone;
  for (const auto& [key, pin] : baseline.pins) {
    const std::string& id = key.case_id;
    if (ran.contains(id) ? !present.contains(key)
                         : !suite.found.contains(id) && suite.expects(id, baseline.shipped))
      gone.push_back(key);
  }
  return gone;
}

}  // namespace

fs::path shipped_baseline() { return shipped_cases() / "baseline.json"; }

Baseline read_baseline(const fs::path& path) {
  return read_json_file(path, 256, baseline_format, [](const Json& json) {
    Baseline baseline;
    for (const Json& row : json.at("values")) {
      baseline.pins[{row.at("case"), row.at("model"), row.at("quantity"), row.at("where"), row.at("kind")}] = {
          row.at("value"), row.at("unit")};
    }
    return baseline;
  });
}

std::string to_text(const Baseline& baseline) {
  // A line to a value, so that a diff shows what moved.
  std::string rows;
  for (const auto& [key, pin] : baseline.pins) {
    rows += rows.empty() ? "\n" : ",\n";
    rows += dump({{"case", key.case_id},
                  {"model", key.model},
                  {"quantity", key.quantity},
                  {"where", key.where},
                  {"kind", key.kind},
                  {"value", pin.value},
                  {"unit", pin.unit}});
  }
  return fmt::format("{{\"format\": {}, \"values\": [{}\n]}}\n", baseline_format, rows);
}

void compare(Run& run, const Suite& suite, const Baseline& baseline) {
  run.has_baseline = true;
  for (CaseResult& c : run.cases) {
    for (Check& check : c.checks) {
      if (!check.computed || !covers(baseline, c)) continue;
      const auto pin = baseline.pins.find(key_of(c, check));
      if (pin == baseline.pins.end()) {
        ++run.unpinned;
      } else {
        check.pinned = moved_from(pin->second, check);
      }
    }
  }
  for (const Baseline::Key& key : vanished(baseline, run, suite))
    run.vanished.push_back({key.case_id, key.quantity, key.where});
}

std::vector<std::string> update(Baseline& baseline, const Run& run, const Suite& suite) {
  std::vector<std::string> changes;
  for (const Baseline::Key& key : vanished(baseline, run, suite)) {
    baseline.pins.erase(key);
    changes.push_back(fmt::format("removed {} {} ({})", key.case_id, key.quantity, key.where));
  }
  for (const CaseResult& c : run.cases) {
    for (Check check : c.checks) {
      if (!check.computed || check.failed() || !covers(baseline, c)) continue;
      const Baseline::Pin now{*check.computed, check.unit};
      const auto [pin, added] = baseline.pins.try_emplace(key_of(c, check), now);
      if (added)
        changes.push_back(
            fmt::format("added {} {} = {} {}", c.id, check.quantity, rounded(now.value, 8), now.unit));
      check.pinned = moved_from(pin->second, check);
      if (!check.pinned) continue;
      pin->second = now;
      changes.push_back(fmt::format("changed {} {}", c.id, describe(check)));
    }
  }
  return changes;
}

}  // namespace kiso
