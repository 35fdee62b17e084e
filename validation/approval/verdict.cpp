#include "validation/approval/verdict.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

namespace kiso {
namespace {

/// What a reason does to the verdict, from the gravest down.
enum class Effect { rejects, open, note };

struct Reason {
  Effect effect;
  std::string pattern;  ///< With {0}, {1} and so on for its parts, so that a dossier can translate it.
  std::vector<std::string> parts;

  std::string text() const {
    std::string filled;
    for (size_t i = 0; i < pattern.size(); ++i) {
      const bool is_part = !parts.empty() && pattern[i] == '{';
      filled += is_part ? parts.at(pattern[i + 1] - '0') : pattern.substr(i, 1);
      if (is_part) i += 2;
    }
    return filled;
  }
};
using Reasons = std::vector<Reason>;

std::string shown(const Json& limit, double value) {
  const std::string unit = limit["shown"];
  return rounded(convert(value, limit["unit"].get<std::string>(), unit).value_or(value)) +
         (unit == "-" ? "" : " " + unit);
}

std::string spoken(const Json& name) { return replace_all(name.get<std::string>(), "_", " "); }

void add_exceeded_elsewhere(const Json& dossier, const Json& limit, const std::string& by, Reasons& reasons) {
  const std::string name = spoken(limit["id"]), allowed = shown(limit, limit["limit"]);
  if (by == "ranges") {
    const double worst = limit["envelope"][limit["at_least"] == true ? 0 : 1];
    const bool exceeds =
        limit["at_least"] == true ? worst < limit["limit"].get<double>() : worst > limit["limit"].get<double>();
    if (!exceeds) return;  // a point without a solution has its own reason
    const Json& keys = dossier["sweep"]["inputs"][limit.value("matters_most", 0)]["keys"];
    return reasons.push_back({Effect::open,
                              "Within the ranges of the inputs the {0} reaches {1}, and its limit is {2}. Narrow "
                              "the range of {3}, or strengthen the design.",
                              {name, shown(limit, worst), allowed, keys[0]}});
  }
  const Json& checks = dossier["opinions"];
  const Json& check =
      *std::find_if(checks.begin(), checks.end(), [&](const Json& one) { return one["name"] == by; });
  const std::vector<std::string> parts{name, shown(limit, check["values"][limit["id"].get<std::string>()]), allowed,
                                       by};
  if (by == "fem") {
    reasons.push_back({Effect::rejects, "By finite elements the {0} is {1}, and its limit is {2}.", parts});
  } else if (by == "finer mesh") {
    reasons.push_back({Effect::open,
                       "On a mesh of half the spacing the {0} is {1}, and its limit is {2}. Refine the model until "
                       "the value settles.",
                       parts});
  } else if (check["approximate"] == true) {
    reasons.push_back(
        {Effect::note,
         "The {3} method, which is an approximation here, gives the {0} as {1}, against a limit of {2}.", parts});
  } else {
    reasons.push_back(
        {Effect::open,
         "By the {3} method, which is exact here, the {0} is {1}, and its limit is {2}. Use that method.", parts});
  }
}

void add_limits(const Json& dossier, Reasons& reasons) {
  for (const Json& limit : dossier["limits"]) {
    if (limit["verdict"] == "pass") {
      for (const Json& by : limit["exceeded_by"]) add_exceeded_elsewhere(dossier, limit, by, reasons);
      continue;
    }
    const std::string where = limit["where"];
    reasons.push_back({Effect::rejects,
                       limit["at_least"] == true ? "The {0} is {1}{3}, and must be at least {2}."
                                                 : "The {0} is {1}{3}, and must be at most {2}.",
                       {spoken(limit["id"]), shown(limit, limit["value"]), shown(limit, limit["limit"]),
                        where.empty() ? "" : " " + where}});
  }
}

void add_failures_elsewhere(const Json& dossier, const Json& state, Reasons& reasons) {
  const std::string name = state["name"];
  for (const Json& check : dossier["opinions"]) {
    if (!check["failed_states"].contains(name)) continue;
    const Effect effect = check["name"] == "fem"         ? Effect::rejects
                          : check["approximate"] == true ? Effect::note
                                                         : Effect::open;
    reasons.push_back({effect,
                       "In the cross-check by {0}, {1} fails: {2}.",
                       {check["name"], spoken(name), check["failed_states"][name]}});
  }
  if (const Json& failed = dossier["sweep"]["failed_states"]; failed.contains(name))
    reasons.push_back({Effect::open,
                       "Within the ranges of the inputs {0} fails: {1}. Narrow them, or strengthen the design.",
                       {spoken(name), failed[name]}});
}

void add_limit_states(const Json& dossier, Reasons& reasons) {
  for (const Json& state : dossier["limit_states"]) {
    const std::string name = spoken(state["name"]);
    if (state["verdict"] == "fail") {
      reasons.push_back({Effect::rejects, "The limit state of {0} is exceeded: {1}.", {name, state["figures"]}});
      continue;
    }
    add_failures_elsewhere(dossier, state, reasons);
    if (state["verdict"] == "not_checked" && state["utilisation"].is_null()) {
      reasons.push_back({Effect::open, "The limit state of {0} is not checked: {1}.", {name, state["needs"]}});
    } else if (state["verdict"] == "not_checked") {
      reasons.push_back({Effect::open,
                         "The limit state of {0} is in doubt, at {1}. To settle it, {2}.",
                         {name, state["figures"], state["needs"]}});
    } else if (!state["usual_utilisation"].is_null()) {
      reasons.push_back({Effect::open,
                         "The margin in {0} is thinner than is usual: it uses {1} % of what the usual factor of "
                         "safety allows. Strengthen the design, or name a [code].",
                         {name, rounded(100 * state["usual_utilisation"].get<double>(), 3)}});
    }
  }
}

void add_missing_answers(const Json& dossier, Reasons& reasons) {
  for (const Json& check : dossier["opinions"]) {
    if (check["failure"].get<std::string>().empty()) continue;
    reasons.push_back({check["approximate"] == true ? Effect::note : Effect::open,
                       "The cross-check by {0} has no answer: {1}",
                       {check["name"], check["failure"]}});
  }
  const Json& points = dossier["sweep"]["points"];
  const int unsolved = dossier["sweep"]["unsolved"];
  if (unsolved > 0) {
    reasons.push_back({Effect::open,
                       "The model has no solution at {0} of the {1} points within the ranges of its inputs. Narrow "
                       "them, or strengthen the design.",
                       {std::to_string(unsolved), std::to_string(points.size())}});
  }
}

void add_evidence(const Json& evidence, Reasons& reasons) {
  if (evidence.at("holds") != true) {
    reasons.push_back({Effect::rejects,
                       "This build fails {0} of the method's reference checks, so it approves nothing.",
                       {std::to_string(evidence.at("failures").size())}});
  }
  const Json& cases = evidence.at("cases");
  if (std::none_of(cases.begin(), cases.end(), [](const Json& c) { return c.at("verdicts").contains("pass"); }))
    reasons.push_back({Effect::open, "No reference check of this method is a full pass: see the evidence."});
  for (const Json& measure : evidence.at("range")) {
    if (measure.at("inside") == true) continue;
    const auto number = [&](double value) {
      return rounded(value * measure.value("factor", 1.0), 3) + measure.value("shown", "");
    };
    const Json& covered = measure.at("cases");
    if (covered.is_null()) {
      reasons.push_back({Effect::open,
                         "No reference case of this method has a {0}. Support the design by other evidence.",
                         {spoken(measure.at("measure"))}});
    } else {
      reasons.push_back(
          {Effect::open,
           "The design's {0} is {1}, and the reference cases cover {2} to {3}. Support it by other evidence.",
           {spoken(measure.at("measure")), number(measure.at("value")), number(covered.at(0)),
            number(covered.at(1))}});
    }
  }
}

void add_warnings(const Json& dossier, Reasons& reasons) {
  const Json& remarks = dossier["remarks"];
  for (const Json& warning : dossier["warnings"])
    reasons.push_back(
        {std::find(remarks.begin(), remarks.end(), warning) == remarks.end() ? Effect::open : Effect::note,
         warning});
}

}  // namespace

void add_verdict(Json& dossier) {
  Reasons reasons;
  add_limit_states(dossier, reasons);
  add_limits(dossier, reasons);
  add_missing_answers(dossier, reasons);
  add_warnings(dossier, reasons);
  add_evidence(dossier["evidence"], reasons);
  std::ranges::stable_sort(reasons, {}, &Reason::effect);

  Json listed = Json::array();
  for (const Reason& reason : reasons) {
    listed.push_back({{"effect", std::array{"rejects", "open", "note"}[static_cast<size_t>(reason.effect)]},
                      {"text", reason.text()},
                      {"pattern", reason.pattern},
                      {"parts", reason.parts}});
  }
  const Effect gravest = reasons.empty() ? Effect::note : reasons[0].effect;
  dossier["reasons"] = std::move(listed);
  dossier["approval"] = std::array{"rejected", "conditional", "approved"}[static_cast<size_t>(gravest)];
  dossier["verdict"] = gravest == Effect::rejects ? "fail" : "pass";
}

}  // namespace kiso
