#pragma once

// The fields of results.json. Released names never change; new ones may be added.

#include "validation/cases/json_fields.hpp"
#include "validation/run/statistics.hpp"

namespace kiso {

inline const Names& names_for(Curve::Style /*tag*/) {
  static const Names names{"line", "points", "reference", "guide"};
  return names;
}

#define KISO_FIELD(name) visit(#name, s.name)

template <class Visit>
void fields(BuildInfo& s, Visit visit) {
  KISO_FIELD(version), KISO_FIELD(commit), KISO_FIELD(compiler);
}

template <class Visit>
void fields(Check& s, Visit visit) {
  KISO_FIELD(where), KISO_FIELD(quantity), KISO_FIELD(method), KISO_FIELD(kind), KISO_FIELD(evidence);
  KISO_FIELD(expected), KISO_FIELD(computed), KISO_FIELD(unit), KISO_FIELD(tolerance), KISO_FIELD(verdict);
  KISO_FIELD(model), KISO_FIELD(typed), KISO_FIELD(envelope), KISO_FIELD(unsolved_samples), KISO_FIELD(pinned);
  KISO_FIELD(message), KISO_FIELD(reason), KISO_FIELD(finding), KISO_FIELD(erratum), KISO_FIELD(corrected);
  KISO_FIELD(recorded), KISO_FIELD(note), KISO_FIELD(kiso);
  KISO_FIELD(proof), KISO_FIELD(proof_name), KISO_FIELD(proved), KISO_FIELD(echo), KISO_FIELD(in_series);
  KISO_FIELD(side), KISO_FIELD(raises_alarm), KISO_FIELD(follows);
}

template <class Visit>
void fields(Assumption& s, Visit visit) {
  KISO_FIELD(keys), KISO_FIELD(evidence), KISO_FIELD(nominal), KISO_FIELD(range), KISO_FIELD(scale);
  KISO_FIELD(unit), KISO_FIELD(shown), KISO_FIELD(why);
}

template <class Visit>
void fields(ModelRecord& s, Visit visit) {
  KISO_FIELD(name), KISO_FIELD(analysis), KISO_FIELD(method), KISO_FIELD(text), KISO_FIELD(warnings);
  visit("scope", s.range_of_application);
}

template <class Visit>
void fields(Curve& s, Visit visit) {
  KISO_FIELD(style), KISO_FIELD(label), KISO_FIELD(x), KISO_FIELD(y);
}

template <class Visit>
void fields(Plot& s, Visit visit) {
  KISO_FIELD(title), KISO_FIELD(x_label), KISO_FIELD(y_label), KISO_FIELD(y_down), KISO_FIELD(logarithmic);
  KISO_FIELD(curves);
}

template <class Visit>
void fields(PlanMap& s, Visit visit) {
  KISO_FIELD(title), KISO_FIELD(label), KISO_FIELD(x), KISO_FIELD(y), KISO_FIELD(value), KISO_FIELD(pile_x);
  KISO_FIELD(pile_y), KISO_FIELD(of_piles), KISO_FIELD(outline_ring), KISO_FIELD(outline_x), KISO_FIELD(outline_y);
}

template <class Visit>
void fields(Share& s, Visit visit) {
  KISO_FIELD(count), KISO_FIELD(of);
}

template <class Visit>
void fields(TestFigures& s, Visit visit) {
  KISO_FIELD(count), KISO_FIELD(unsolved), KISO_FIELD(bias), KISO_FIELD(scatter), KISO_FIELD(misses);
  KISO_FIELD(false_alarms);
}

template <class Visit>
void fields(TestSet& s, Visit visit) {
  KISO_FIELD(subject), KISO_FIELD(unsafe), KISO_FIELD(origin), KISO_FIELD(checksums), KISO_FIELD(columns);
  KISO_FIELD(ran), KISO_FIELD(same_data), KISO_FIELD(left_out), KISO_FIELD(figures);
}

/// Without its checks, which results.json lists for all cases together.
template <class Visit>
void fields(CaseResult& s, Visit visit) {
  KISO_FIELD(id), KISO_FIELD(title), KISO_FIELD(source), KISO_FIELD(about), KISO_FIELD(building);
  KISO_FIELD(shipped), KISO_FIELD(problem), KISO_FIELD(inputs), KISO_FIELD(models), KISO_FIELD(test_set);
  visit("plots", s.figures.plots), visit("maps", s.figures.maps);
}

template <class Visit>
void fields(Erratum& s, Visit visit) {
  KISO_FIELD(id), KISO_FIELD(source), KISO_FIELD(where), KISO_FIELD(printed), KISO_FIELD(right), KISO_FIELD(proof);
}

template <class Visit>
void fields(SourceLocation& s, Visit visit) {
  KISO_FIELD(source), KISO_FIELD(where), KISO_FIELD(what);
}

template <class Visit>
void fields(Vanished& s, Visit visit) {
  visit("case", s.case_id), KISO_FIELD(quantity), KISO_FIELD(where);
}

template <class Visit>
void fields(Moved& s, Visit visit) {
  visit("case", s.case_id), KISO_FIELD(model), KISO_FIELD(quantity), KISO_FIELD(change);
}

template <class Visit>
void fields(Statistic& s, Visit visit) {
  KISO_FIELD(kind), KISO_FIELD(method), KISO_FIELD(quantity), KISO_FIELD(count), KISO_FIELD(buildings);
  KISO_FIELD(bias), KISO_FIELD(scatter), KISO_FIELD(unsafe), KISO_FIELD(series);
  KISO_FIELD(bias_limits), KISO_FIELD(scatter_limits);
}

template <class Visit>
void fields(Shard& s, Visit visit) {
  KISO_FIELD(index), KISO_FIELD(count), KISO_FIELD(suite);
}

template <class Visit>
void fields(Run& s, Visit visit) {
  KISO_FIELD(shard), KISO_FIELD(solver), KISO_FIELD(moved), KISO_FIELD(strict);
  KISO_FIELD(build), KISO_FIELD(has_baseline), KISO_FIELD(vanished), KISO_FIELD(unpinned), KISO_FIELD(left_out);
  KISO_FIELD(errata), KISO_FIELD(sources), visit("passages", s.locations), KISO_FIELD(whole), KISO_FIELD(cases);
}

}  // namespace kiso
