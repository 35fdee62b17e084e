#include "validation/run/baseline.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "validation/cases/json_fields.hpp"
#include "validation/cases/judge.hpp"

namespace kiso {
namespace {

constexpr int baseline_format = 1;

/// Compilers and processors agree far more closely than this, and a changed formula far less.
constexpr double drift = 1e-6;

Baseline::Key key_of(const auto& c, const Check& check) {
  return {printable(c.id), check.model, check.quantity, check.where, std::string(name_of(check.kind))};
}

/// Whether the baseline speaks of a Case or a CaseResult.
bool covers(const Baseline& baseline, const auto& c) {
  // What ships cannot pin values from data that do not.
  return !baseline.shipped || (c.shipped && !(c.test_set && c.test_set->has_outside_data()));
}

/// Removed, and not merely left out of this run.
bool case_is_gone(const Baseline& baseline, const Suite& suite, const std::string& id) {
  return !suite.found.contains(id) && suite.expects(id, baseline.shipped);
}

/// The pinned value in the check's unit, if the check has moved from it.
std::optional<double> moved_from(const Baseline::Pin& pin, const Check& check) {
  const double pinned = convert(pin.value, pin.unit, check.unit).value_or(pin.value);
  const double noise = check.expected == 0.0 ? 1e-9 : 0;
  if (std::abs(*check.computed - pinned) <= drift * std::abs(pinned) + noise) return std::nullopt;
  return pinned;
}

/// Only the shipped baseline pins sweeps, for the dossiers. Those of a sweep may end an iteration sooner or later.
bool has_other_sweep(const Baseline::Pin& pin, const Check& check) {
  constexpr double sweep_drift = 1e-3;
  if (!pin.envelope || !check.envelope) return pin.envelope.has_value() != check.envelope.has_value();
  const auto [low, high] = *pin.envelope;
  return pin.unsolved_samples != check.unsolved_samples ||
         std::abs(low - (*check.envelope)[0]) + std::abs(high - (*check.envelope)[1]) >
             sweep_drift * (std::abs(low) + std::abs(high)) + 1e-9;
}

std::vector<Baseline::Key> vanished(const Baseline& baseline, const auto& cases, const Suite& suite) {
  std::set<Baseline::Key> present;
  std::set<std::string> ran;
  for (const auto& c : cases) {
    if (!covers(baseline, c) || !c.problem.empty()) continue;
    ran.insert(c.id);
    for (const Check& check : c.checks) {
      if (check.recorded.empty()) present.insert(key_of(c, check));
    }
  }
  std::vector<Baseline::Key> gone;
  for (const auto& [key, pin] : baseline.pins) {
    const std::string& id = key.case_id;
    if (ran.contains(id) ? !present.contains(key) : case_is_gone(baseline, suite, id)) gone.push_back(key);
  }
  return gone;
}

template <class Predicate>
bool any_check_of(const CaseResult& c, const ModelRecord& model, Predicate holds) {
  return std::ranges::any_of(
      c.checks, [&](const Check& check) { return check.model == model.name && std::invoke(holds, check); });
}

size_t count_lacking(const std::vector<Fingerprint>& pinned, const std::vector<Fingerprint>& now) {
  return std::ranges::count_if(now, [&](const Fingerprint& is) {
    return std::ranges::find(pinned, is.name, &Fingerprint::name) == pinned.end();
  });
}

void compare_fingerprints(Run& run, const CaseResult& c, const Baseline& baseline) {
  for (const ModelRecord& model : c.models) {
    if (model.fingerprints.empty()) continue;
    const auto pinned = baseline.fingerprints.find({printable(c.id), model.name});
    if (pinned == baseline.fingerprints.end()) {
      run.unpinned += model.fingerprints.size();
      continue;
    }
    run.unpinned += count_lacking(pinned->second, model.fingerprints);
    // One cause moves many results, and a check tells of it best.
    if (any_check_of(c, model, &Check::fails_the_run)) continue;
    for (const auto& [name, change] : differences(pinned->second, model.fingerprints))
      run.moved.push_back({c.id, model.name, name, change});
  }
}

void update_fingerprints(Baseline& baseline, const CaseResult& c, std::vector<Message>& changes) {
  for (const ModelRecord& model : c.models) {
    if (model.fingerprints.empty() || !c.problem.empty() || any_check_of(c, model, &Check::failed)) continue;
    std::vector<Fingerprint>& pinned = baseline.fingerprints[{printable(c.id), model.name}];
    const size_t before = changes.size();
    for (const auto& [name, change] : differences(pinned, model.fingerprints))
      changes.push_back(say("changed {} {}", c.id, Moved{c.id, model.name, name, change}.described()));
    if (const size_t added = count_lacking(pinned, model.fingerprints); added > 0)
      changes.push_back(say("added {} results of {}: {}", c.id, model.name, added));
    if (changes.size() > before) pinned = model.fingerprints;
  }
}

/// Drops the fingerprints of models that the suite no longer has.
void drop_stale_fingerprints(Baseline& baseline, const Suite& suite, std::vector<Message>& changes) {
  std::map<std::string, const Case*> cases;
  for (const Case& c : suite.cases) cases[printable(c.id)] = &c;
  std::erase_if(baseline.fingerprints, [&](const auto& entry) {
    const std::string &id = entry.first.first, &model = entry.first.second;
    const auto found = cases.find(id);
    const bool stale = found == cases.end() ? case_is_gone(baseline, suite, id)
                                            : found->second->problem.empty() && covers(baseline, *found->second) &&
                                                  std::ranges::count(found->second->models(), model) == 0;
    if (stale) changes.push_back(say("removed {} results of {}", id, model));
    return stale;
  });
}

}  // namespace

fs::path shipped_baseline() { return shipped_cases() / "baseline.json"; }

Baseline read_baseline(const fs::path& path) {
  return read_json_file(path, 256, baseline_format, [](const Json& json) {
    Baseline baseline;
    for (const Json& row : json.at("values")) {
      baseline.pins[{row.at("case"), row.at("model"), row.at("quantity"), row.at("where"), row.at("kind")}] = {
          row.at("value"), row.at("unit"),
          row.contains("envelope") ? std::optional(row["envelope"].get<Interval>()) : std::nullopt,
          row.value("unsolved", 0)};
    }
    if (!json.contains("models")) return baseline;
    for (const Json& row : json.at("models"))
      row.at("results").get_to(baseline.fingerprints[{row.at("case"), row.at("model")}]);
    return baseline;
  });
}

std::string to_text(const Baseline& baseline) {
  // A line to a value, so that a diff shows what moved.
  std::string rows;
  for (const auto& [key, pin] : baseline.pins) {
    rows += rows.empty() ? "\n" : ",\n";
    Json row{{"case", key.case_id}, {"model", key.model}, {"quantity", key.quantity}, {"where", key.where},
             {"kind", key.kind},    {"value", pin.value}, {"unit", pin.unit}};
    if (pin.envelope) row["envelope"] = *pin.envelope;
    if (pin.envelope && pin.unsolved_samples > 0) row["unsolved"] = pin.unsolved_samples;
    rows += dump(row);
  }
  std::string models;
  for (const auto& [key, fingerprints] : baseline.fingerprints) {
    models += models.empty() ? "\n" : ",\n";
    models += dump({{"case", key.first}, {"model", key.second}, {"results", fingerprints}});
  }
  return fmt::format("{{\"format\": {}, \"values\": [{}\n], \"models\": [{}\n]}}\n", baseline_format, rows, models);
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
        if (!check.fails_the_run() && pin->second.envelope && has_other_sweep(pin->second, check))
          run.moved.push_back(
              {c.id, check.model, check.quantity, say("its envelope over the assumed inputs has moved")});
      }
    }
    if (covers(baseline, c)) compare_fingerprints(run, c, baseline);
  }
  for (const Baseline::Key& key : vanished(baseline, run.cases, suite))
    run.vanished.push_back({key.case_id, key.quantity, key.where});
}

bool recall_sweep(const Baseline& baseline, const CaseResult& c, Check& check) {
  const auto pin = baseline.pins.find(key_of(c, check));
  if (pin == baseline.pins.end() || !pin->second.envelope || pin->second.unit != check.unit || !check.computed ||
      moved_from(pin->second, check))
    return false;
  check.envelope = pin->second.envelope;
  check.unsolved_samples = pin->second.unsolved_samples;
  return true;
}

std::vector<Baseline::Key> missing_from(const Suite& suite, const Baseline& baseline) {
  return vanished(baseline, suite.cases, suite);
}

std::vector<Message> update(Baseline& baseline, const Run& run, const Suite& suite) {
  std::vector<Message> changes;
  for (const Baseline::Key& key : vanished(baseline, run.cases, suite)) {
    baseline.pins.erase(key);
    changes.push_back(say("removed {} {} ({})", key.case_id, key.quantity, key.where));
  }
  for (const CaseResult& c : run.cases) {
    for (Check check : c.checks) {
      if (!check.computed || check.failed() || !covers(baseline, c)) continue;
      Baseline::Pin now{*check.computed, check.unit};
      if (baseline.shipped)
        std::tie(now.envelope, now.unsolved_samples) = std::tie(check.envelope, check.unsolved_samples);
      const auto [pin, added] = baseline.pins.try_emplace(key_of(c, check), now);
      if (added)
        changes.push_back(say("added {} {} = {} {}", c.id, check.quantity, rounded(now.value, 8), now.unit));
      check.pinned = moved_from(pin->second, check);
      if (!check.pinned && !(baseline.shipped && has_other_sweep(pin->second, check))) continue;
      pin->second = now;
      changes.push_back(check.pinned ? say("changed {} {}", c.id, describe(check))
                                     : say("changed the envelope of {} {}", c.id, check.quantity));
    }
    if (covers(baseline, c)) update_fingerprints(baseline, c, changes);
  }
  drop_stale_fingerprints(baseline, suite, changes);
  return changes;
}

}  // namespace kiso
