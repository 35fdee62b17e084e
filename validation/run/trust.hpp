#pragma once

// How far each method can be trusted for each kind of quantity.

#include "validation/run/statistics.hpp"

namespace kiso {

/// What a check is compared with, from the strongest to the weakest.
enum class EvidenceRank { measurement, other_program, closed_form, papers_arithmetic, own_second };

struct CheckInCase {
  const CaseResult* source;
  const Check* check;
};

struct TrustCell {
  EvidenceRank strength = EvidenceRank::own_second;
  std::vector<CheckInCase> checks;   ///< Of every strength.
  size_t strongest = 0, within = 0;  ///< The checks of that strength, and those of them within tolerance.
  size_t failing = 0;                ///< The checks of any strength whose verdict fails the run.
  /// Of the strongest, if they are measurements or another program's. Where the results differ in their unsafe
  /// side, it is of the side that most have.
  std::optional<Statistic> accuracy;
  std::optional<Statistic> against_programs;  ///< The same of other programs, where measurements outrank them.
};

/// `maybe`: the bias is on the unsafe side, and its limits neither show that nor keep it within tolerance.
enum class ErrsUnsafely { no, maybe, yes };
ErrsUnsafely errs_unsafely(const std::optional<Statistic>& accuracy);

/// The check's kind of quantity, as topic_of.
std::string topic_of(const CaseResult& c, const Check& check);

/// Those that some analysis has for it.
const std::set<std::string>& methods_for(const std::string& topic);

/// Whether it is a table of tests that the report shows by itself: one of outside data, or of a yes or a no.
bool stands_apart(const CaseResult& c);
/// Those, by topic.
std::map<std::string, std::vector<const CaseResult*>> test_sets(const Run& run);
ErrsUnsafely errs_unsafely(const TestSet& set);

/// By topic and then by method, which is empty where the topic has only one. Calibrations, echoes and rows without
/// a result are no evidence, and are left out.
std::map<std::string, std::map<std::string, TrustCell>> trust_table(const Run& run);

/// Computed against measured settlement, with a curve for each method.
Plot measured_plot(const Run& run);

}  // namespace kiso
