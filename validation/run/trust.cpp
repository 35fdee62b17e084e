#include "validation/run/trust.hpp"

#include <algorithm>

#include "model/analyses/analysis.hpp"
#include "validation/cases/judge.hpp"
#include "validation/cases/quantity.hpp"

namespace kiso {
namespace {

EvidenceRank strength_of(const CaseResult& c, const Check& check) {
  if (c.shipped && c.source == "second") return EvidenceRank::own_second;
  using enum EvidenceRank;
  return std::array{closed_form, papers_arithmetic, other_program, measurement}[static_cast<size_t>(check.kind)];
}

std::optional<Statistic> accuracy_of(const TrustCell& cell, EvidenceRank strength) {
  std::map<Unsafe, std::vector<CheckInCase>> by_side;
  for (const auto& [c, check] : cell.checks) {
    if (strength_of(*c, *check) == strength) by_side[unsafe_side(*c, *check)].push_back({c, check});
  }
  if (by_side.empty()) return std::nullopt;
  Sample sample;
  for (const auto& [c, check] :
       std::ranges::max_element(by_side, {}, [](const auto& side) { return side.second.size(); })->second)
    sample.add(*c, *check);
  return sample.summary_by_site();
}

std::string topic_of_limit_state(std::string_view name) {
  if (name.starts_with("pile_") || name.starts_with("downdrag")) return "pile resistance";
  return name.starts_with("consolidation")  ? "consolidation"
         : name.starts_with("liquefaction") ? "liquefaction"
                                            : "bearing";
}

void judge_cell(TrustCell& cell) {
  for (const auto& [c, check] : cell.checks) cell.strength = std::min(cell.strength, strength_of(*c, *check));
  for (const auto& [c, check] : cell.checks) {
    cell.failing += check->failed() ? 1 : 0;
    if (strength_of(*c, *check) != cell.strength) continue;
    ++cell.strongest;
    cell.within += check->agrees() || check->verdict == Verdict::erratum ? 1 : 0;
  }
  if (cell.strength <= EvidenceRank::other_program) cell.accuracy = accuracy_of(cell, cell.strength);
  if (cell.strength == EvidenceRank::measurement)
    cell.against_programs = accuracy_of(cell, EvidenceRank::other_program);
}

}  // namespace

ErrsUnsafely errs_unsafely(const std::optional<Statistic>& accuracy) {
  if (!accuracy || accuracy->unsafe == "either") return ErrsUnsafely::no;
  // How far a bias lies toward the unsafe side.
  const auto unsafe_by = [&](double bias) { return accuracy->unsafe == "low" ? 1 - bias : bias - 1; };
  if (unsafe_by(accuracy->bias) <= 0) return ErrsUnsafely::no;
  if (!accuracy->bias_limits) return ErrsUnsafely::maybe;
  const auto [least, most] =
      std::minmax({unsafe_by((*accuracy->bias_limits)[0]), unsafe_by((*accuracy->bias_limits)[1])});
  if (least > 0) return ErrsUnsafely::yes;
  return most > usual_tolerance(accuracy->kind) ? ErrsUnsafely::maybe : ErrsUnsafely::no;
}

std::string topic_of(const CaseResult& c, const Check& check) {
  const Analysis* analysis = analysis_of(c, check);
  if (analysis == nullptr) return "other";
  if (const size_t at = check.quantity.find(of_limit_states); at != std::string::npos)
    return topic_of_limit_state(std::string_view(check.quantity).substr(at + of_limit_states.size()));
  // A formula goes by the first result in it.
  for (std::string_view rest = check.quantity; !rest.empty();
       rest.remove_prefix(std::min(rest.find(' '), rest.size() - 1) + 1)) {
    if (const ResultSpec* spec = analysis->glossary.result(sole_result(rest.substr(0, rest.find(' ')))))
      return std::string(topic_of(*analysis, *spec));
  }
  return "other";
}

const std::set<std::string>& methods_for(const std::string& topic) {
  static const auto all = [] {
    std::map<std::string, std::set<std::string>> methods{{"other", {method_names.begin(), method_names.end()}}};
    for (const Analysis& analysis : analyses()) {
      for (const ResultSpec& spec : analysis.glossary.results) {
        for (const Method method : analysis.methods)
          methods[std::string(topic_of(analysis, spec))].emplace(method_names[static_cast<size_t>(method)]);
      }
    }
    return methods;
  }();
  return all.at(all.contains(topic) ? topic : "other");
}

bool stands_apart(const CaseResult& c) {
  return c.test_set && (c.test_set->has_outside_data() || c.test_set->figures.misses);
}

std::map<std::string, std::vector<const CaseResult*>> test_sets(const Run& run) {
  std::map<std::string, std::vector<const CaseResult*>> sets;
  for (const CaseResult& c : run.cases) {
    // The recorded figures are kiso's own.
    if (!c.test_set || !stands_apart(c) || (!c.test_set->ran && !run.solver.empty())) continue;
    sets[c.test_set->subject.empty() ? topic_of(c, c.checks[0]) : c.test_set->subject].push_back(&c);
  }
  return sets;
}

ErrsUnsafely errs_unsafely(const TestSet& set) {
  const TestFigures& figures = set.figures;
  const double count = figures.count - figures.unsolved;
  if (!figures.bias || !figures.scatter || set.unsafe.empty() || count < 2) return ErrsUnsafely::no;
  const double margin = std::exp(student_quantile(count - 1, 0.975) * *figures.scatter / std::sqrt(count));
  return errs_unsafely(Statistic{.bias = *figures.bias,
                                 .unsafe = set.unsafe,
                                 .bias_limits = Interval{*figures.bias / margin, *figures.bias * margin}});
}

std::map<std::string, std::map<std::string, TrustCell>> trust_table(const Run& run) {
  std::map<std::string, std::map<std::string, TrustCell>> table;
  for (const CaseResult& c : run.cases) {
    for (const Check& check : c.checks) {
      if (!is_evidence(check) || stands_apart(c)) continue;
      const std::string topic = topic_of(c, check);
      table[topic][methods_for(topic).size() == 1 ? "" : check.method].checks.push_back({&c, &check});
    }
  }
  for (auto& [topic, row] : table) {
    for (auto& [method, cell] : row) judge_cell(cell);
  }
  return table;
}

Plot measured_plot(const Run& run) {
  std::map<std::string, Sample> by_method;
  for (const CaseResult& c : run.cases) {
    for (const Check& check : c.checks) {
      if (check.kind == Kind::measured && is_evidence(check) && !stands_apart(c) &&
          topic_of(c, check) == "settlement")
        by_method[check.method].add(c, check);
    }
  }
  std::vector<Statistic> all;
  for (const auto& [method, sample] : by_method) {
    if (auto one = sample.summary()) all.push_back(*one);
  }
  for (Statistic& one : all) one.quantity = "settlement";
  if (all.empty()) return {};
  Plot plot = parity_plots(all)[0];
  plot.title = "Settlement and heave: computed against measured";
  plot.x_label = replace_all(plot.x_label, "reference", "measured");
  return plot;
}

}  // namespace kiso
