#include "validation/approval/limits.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "model/readers/combinations.hpp"
#include "model/readers/plausible.hpp"

namespace kiso {
namespace {

/// A value that must be large counts as at least this share of its limit, so that its utilisation stays a number.
constexpr double least_share = 1e-6;

bool is_usual_limit(const Results& results, std::string_view name) {
  return !name.empty() && std::ranges::count(results.glossary->results, name, &ResultSpec::usual_limit) > 0;
}

[[noreturn]] void refuse_name(const Field& limit, const Results& results) {
  Names names;
  for (const Series& value : results.values) {
    const std::string_view usual = results.declared(value.name).usual_limit;
    if (!usual.empty() && std::ranges::count(names, usual) == 0) names.push_back(usual);
  }
  for (const Series& value : results.values) names.push_back(value.name);
  limit.fail(say("this {} analysis gives no such result. {}", results.analysis, suggest(limit.node().key, names)));
}

/// A bare number bounds a demand from above, and a resistance from below.
bool is_least(const Field& limit, const ResultSpec* spec) {
  if (limit.is(Node::Kind::table))
    return limit.allow({"at_least", "at_most"}).one_of({"at_least", "at_most"}) == "at_least";
  if (spec == nullptr) return false;
  if (spec->unsafe == Unsafe::either)
    limit.warn(
        "no_safe_side",
        say("this result has no safe side, so its limit is taken as \"at most\". Write {{ at_most = ... }} or {{ "
            "at_least = ... }}."));
  return spec->unsafe == Unsafe::high;
}

/// The usual limits have their own ranges, and the others go by their unit.
Plausible plausible_limit(const JudgedLimit& limit, const ResultSpec& spec) {
  for (const Plausible& range : shared_ranges()) {
    if (!limit.group.empty() && glob_match(range.key, "limits." + limit.group)) return range;
  }
  if (spec.largest_limit > 0) return {"", 1e-3 * spec.largest_limit, spec.largest_limit};
  static const std::map<std::string_view, Plausible> by_shown_unit{
      {"mm", {"", 1e-4, 1}},  {"m", {"", 1e-2, 1e5}},   {"m2", {"", 1e-2, 1e5}}, {"cm2", {"", 1e-4, 20}},
      {"kPa", {"", 1, 1e5}},  {"MPa", {"", 500, 2e6}},  {"kN", {"", 2, 1e7}},    {"kN/m", {"", 2, 1e5}},
      {"kN*m", {"", 2, 1e8}}, {"kN*m/m", {"", 2, 1e5}}, {"%", {"", 0.01, 3}}};
  const auto found = by_shown_unit.find(limit.governing.shown);
  return found != by_shown_unit.end() ? found->second : Plausible{"", 0, HUGE_VAL};
}

JudgedLimit judge(const Field& limit, const Results& results, std::optional<size_t> load_case) {
  const std::string& name = limit.node().key;
  const bool usual = is_usual_limit(results, name);
  if (!usual && (name.find('.') != std::string::npos || results.find(name) == nullptr)) refuse_name(limit, results);
  const ResultSpec* spec = usual ? nullptr : &results.declared(name);
  JudgedLimit judged{
      {.name = name, .group = usual ? name : "", .at_least = is_least(limit, spec), .load_case = load_case}};
  // A limit on the largest settlement, say, means the same as the usual one: it holds upward too.
  if (!usual && !judged.at_least && spec->unsafe == Unsafe::low) judged.group = spec->usual_limit;

  const auto worst = worst_value(results, judged);
  if (!worst) refuse_name(limit, results);
  judged.governing = *worst;
  const Field number = limit.is(Node::Kind::table) ? limit[judged.at_least ? "at_least" : "at_most"] : limit;
  judged.allowed = number.number({worst->unit}, judged.group.empty() ? Range::any : Range::positive);
  const ResultSpec& governing = results.declared(worst->name);
  if (const auto doubt = question(judged.allowed, {worst->unit, worst->shown}, plausible_limit(judged, governing)))
    limit.warn(fmt::format("implausible={:g}", judged.allowed), *doubt);
  if (governing.is_utilisation && (judged.at_least || judged.allowed > 1))
    limit.remark(say("a utilisation is also limited to 1, whatever its own limit."));
  return judged;
}

void judge_table(const Field& owner, const Results& results, std::optional<size_t> load_case,
                 std::vector<JudgedLimit>& judged) {
  const auto table = owner.find("limits");
  if (!table) return;
  if (!table->is(Node::Kind::table)) table->fail(say("must be a table of limits."));
  for (const Node& item : table->node().items) {
    judged.push_back(judge((*table)[item.key], results, load_case));
    if (load_case) judged.back().case_name = case_name_of(owner, *load_case);
  }
}

}  // namespace

double utilisation_of(double value, double allowed, bool at_least) {
  if (allowed > 0) return at_least ? allowed / std::max(value, least_share * allowed) : value / allowed;
  const double excess = at_least ? allowed - value : value - allowed;
  return excess == 0 ? 1 : std::max(0.0, 1 + excess / std::max(-allowed, std::abs(value)));
}

bool JudgedLimit::is_exceeded_by(double other) const { return utilisation_of(other, allowed, at_least) > 1; }

std::string JudgedLimit::shown(double number) const {
  return rounded(convert(number, governing.unit, governing.shown).value_or(number)) +
         (governing.shown == "-" ? "" : " " + governing.shown);
}

std::optional<Series> worst_value(const Results& results, const Bound& bound) {
  std::optional<Series> worst;
  const auto consider = [&](const std::vector<Series>& values) {
    for (Series value : values) {
      if (bound.group.empty() ? value.name != bound.name : results.declared(value.name).usual_limit != bound.group)
        continue;
      double& number = value.numbers[0];
      if (!bound.group.empty() && number < 0)
        value.where = listed({bound.group == "settlement" ? say("upward") : say("in tension"), value.where});
      if (!bound.group.empty()) number = std::abs(number);
      const bool smallest = bound.at_least && bound.group.empty();
      if (!worst || (smallest ? number < worst->numbers[0] : number > worst->numbers[0])) worst = std::move(value);
    }
  };
  if (!bound.load_case) consider(results.values);
  for (const State& state : results.states) {
    if (state.own_limits == bound.load_case) consider(state.values);
  }
  return worst;
}

std::vector<JudgedLimit> judge_limits(const Field& model, const Results& results) {
  std::vector<JudgedLimit> judged;
  judge_table(model, results, {}, judged);
  const std::vector<Field> cases = model.has("cases") ? model["cases"].items() : std::vector<Field>();
  for (size_t entry = 0; entry < cases.size(); ++entry) judge_table(cases[entry], results, entry, judged);

  for (const Series& value : results.values) {
    if (!results.declared(value.name).is_utilisation) continue;
    const auto own = std::ranges::find(judged, value.name, &JudgedLimit::id);
    if (own != judged.end() && !own->at_least && own->allowed <= 1) continue;
    JudgedLimit limit{{.name = value.name}, own == judged.end() ? Message() : say("always"), value, 1};
    limit.governing = worst_value(results, limit).value_or(value);
    judged.push_back(limit);
  }

  return judged;
}

}  // namespace kiso
