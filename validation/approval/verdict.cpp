#include "validation/approval/verdict.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "model/analyses/limit_state_results.hpp"
#include "validation/approval/coverage.hpp"

namespace kiso {
namespace {

using Reasons = std::vector<Reason>;

/// What a failure in a cross-check does: the finite elements have the last word, and an approximation has none.
Effect effect_of(const CrossCheck& check) {
  return check.method == Method::fem ? Effect::rejects : check.approximate ? Effect::note : Effect::open;
}

std::string id_in(const CrossCheck& check, const std::string& what) {
  return replace_all(check.name(), " ", "_") + ":" + what;
}

Message exceeded_in(const CrossCheck& check, const JudgedLimit& limit) {
  const Message name = limit.title(), method = spoken(check.name());
  const std::string value = limit.shown(check.value_of(limit, 0)), allowed = limit.shown(limit.allowed);
  if (check.method == Method::fem)
    return say("By finite elements the {0} is {1}, and its limit is {2}.", name, value, allowed);
  if (!check.method)
    return say(
        "On a mesh of half the spacing the {0} is {1}, and its limit is {2}. Refine the model until the value "
        "settles.",
        name, value, allowed);
  if (check.approximate)
    return say("The {3} method, which is an approximation here, gives the {0} as {1}, against a limit of {2}.",
               name, value, allowed, method);
  return say("By the {3} method, which is exact here, the {0} is {1}, and its limit is {2}. Use that method.", name,
             value, allowed, method);
}

void add_limit(const Review& review, const JudgedLimit& limit, Reasons& reasons) {
  const std::string allowed = limit.shown(limit.allowed);
  if (limit.is_exceeded_by(limit.value())) {
    const Message place = limit.governing.where_and_when(), where = place.empty() ? place : verbatim(" ") + place;
    const std::string value = limit.shown(limit.value());
    return reasons.push_back(
        {Effect::rejects, "limit:" + limit.id(),
         limit.at_least
             ? say("The {0} is {1}{3}, and must be at least {2}.", limit.title(), value, allowed, where)
             : say("The {0} is {1}{3}, and must be at most {2}.", limit.title(), value, allowed, where)});
  }
  for (const CrossCheck& check : review.cross_checks) {
    if (limit.is_exceeded_by(check.value_of(limit, limit.allowed)))
      reasons.push_back({effect_of(check), id_in(check, limit.id()), exceeded_in(check, limit)});
  }
  const std::optional<Spread> spread = review.spread_of(limit);
  if (!spread) return;
  if (const double worst = spread->envelope[limit.at_least ? 0 : 1]; limit.is_exceeded_by(worst))
    reasons.push_back(
        {Effect::open, "ranges:" + limit.id(),
         say("Within the ranges of the inputs the {0} reaches {1}, and its limit is "
             "{2}. Narrow the range of {3}, or strengthen the design.",
             limit.title(), limit.shown(worst), allowed, review.ranges[spread->matters_most].keys[0])});
}

void add_failures_elsewhere(const Review& review, const LimitState& state, Reasons& reasons) {
  for (const CrossCheck& check : review.cross_checks) {
    if (const auto failed = check.failed_states.find(state.name); failed != check.failed_states.end())
      reasons.push_back({effect_of(check), id_in(check, state.name),
                         say("In the cross-check by {0}, {1} fails: {2}.", spoken(check.name()), spoken(state.name),
                             failed->second)});
  }
  if (const auto failed = review.failed_within_ranges(); failed.contains(state.name))
    reasons.push_back({Effect::open, "ranges:" + state.name,
                       say("Within the ranges of the inputs {0} fails: {1}. Narrow them, or strengthen the design.",
                           spoken(state.name), failed.at(state.name))});
}

/// Its id has all that any support lacks, and on which holes, so that an answer to one want does not close another.
Reason left_open(const LimitState& state) {
  const Message name = spoken(state.name);
  Message text = state.utilisation() ? say("The limit state of {0} is in doubt, at {1}. To settle it, {2}.", name,
                                           state.figures(), state.needs)
                                     : say("The limit state of {0} is not checked: {1}.", name, state.needs);
  std::set<std::string> ids, holes;
  std::set<std::pair<std::string, std::string>> told;
  std::vector<Message> elsewhere;
  for (const auto& [id, words, hole] : wants_of(state)) {
    const bool is_told = state.needs.text().find(words.text()) != std::string::npos;
    if (ids.insert(id); !hole.empty()) holes.insert(hole);
    if (!is_told && told.emplace(id, hole).second)
      elsewhere.push_back(hole.empty() ? words : say("on borehole {}, {}", hole, words));
  }
  if (!elsewhere.empty()) text += verbatim(" ") + say("Elsewhere, {}.", listed(elsewhere, say("; ")));
  return {
      Effect::open,
      fmt::format("{}:{}{}{}", state.name, fmt::join(ids, "+"), holes.empty() ? "" : ":", fmt::join(holes, "+")),
      text};
}

void add_limit_state(const Review& review, const LimitState& state, Reasons& reasons) {
  const Message name = spoken(state.name);
  if (state.verdict == Standing::fail)
    return reasons.push_back(
        {Effect::rejects, state.name, say("The limit state of {0} is exceeded: {1}.", name, state.figures())});
  add_failures_elsewhere(review, state, reasons);
  if (state.verdict == Standing::not_checked) {
    reasons.push_back(left_open(state));
  } else if (state.usual_utilisation) {
    reasons.push_back({Effect::open, "thin_margin:" + state.name,
                       say("The margin in {0} is thinner than is usual: it uses {1} % of what the "
                           "usual factor of safety allows. Strengthen the design, or name a [code].",
                           name, rounded(100 * *state.usual_utilisation, 3))});
  }
}

void add_sand_settlement(const Review& review, const LimitState& state, Reasons& reasons) {
  if (state.verdict == Standing::fail)
    return reasons.push_back({Effect::rejects, state.name, exceeded_on_sand(state)});
  // Without a limit there is nothing to judge, and the model is told so elsewhere.
  if (state.resistance) add_limit_state(review, state, reasons);
}

void add_missing_answers(const Review& review, Reasons& reasons) {
  for (const CrossCheck& check : review.cross_checks) {
    if (check.failure)
      reasons.push_back({check.approximate ? Effect::note : Effect::open, id_in(check, "no_answer"),
                         say("The cross-check by {0} has no answer: {1}", spoken(check.name()), *check.failure)});
  }
  if (review.unsolved_points() > 0)
    reasons.push_back({Effect::open, "ranges:no_solution",
                       say("The model has no solution at {0} of the {1} points within the ranges of "
                           "its inputs. Narrow them, or strengthen the design.",
                           review.unsolved_points(), review.points.size())});
}

void add_cautions(const Review& review, Reasons& reasons) {
  for (const Caution& caution : review.results.cautions) {
    if (caution.kind != Caution::Kind::warning) {
      reasons.push_back({Effect::note, "note:" + digest_of(caution.message), caution.message});
      continue;
    }
    Reason& reason = reasons.emplace_back(Reason{Effect::open, caution.id, caution.message});
    const auto tried = std::ranges::find(review.doubts, caution.message.text(),
                                         [](const TriedDoubt& one) { return one.warning.text(); });
    if (tried == review.doubts.end()) continue;
    if (tried->finding.empty()) reason.effect = Effect::note;
    reason.message +=
        verbatim(" ") +
        (tried->finding.empty()
             ? say("Taken {}, nothing more is exceeded or open, so this cannot change the verdict.", tried->taken)
             : say("Taken {}, {}.", tried->taken, tried->finding));
  }
}

void add_evidence(const Review& review, const DesignEvidence& evidence, Reasons& reasons) {
  if (!evidence.failures.empty())
    reasons.push_back({Effect::rejects, "evidence",
                       say("This build fails {0} of the method's reference checks, so it approves nothing.",
                           evidence.failures.size())});
  if (!evidence.has_a_pass)
    reasons.push_back(
        {Effect::open, "no_full_pass", say("No reference check of this method is a full pass: see the evidence.")});
  for (const CoveredMeasure& one : evidence.range) {
    if (!one.inside()) reasons.push_back(outside_the_cases(one, review, evidence));
  }
}

/// Reasons that share an id are told apart by their words, so that none is accepted with another.
void make_ids_unique(Reasons& reasons) {
  std::map<std::string, int> counts;
  for (const Reason& reason : reasons) ++counts[reason.id];
  for (Reason& reason : reasons) {
    if (counts[reason.id] > 1) reason.id += ":" + digest_of(reason.message);
  }
}

void accept(const Acceptance& acceptance, Reasons& reasons) {
  const auto point = std::ranges::find(reasons, acceptance.point, &Reason::id);
  if (point != reasons.end() && point->effect == Effect::open) {
    *point = {Effect::accepted, point->id, point->message, acceptance.why, acceptance.by};
    return;
  }
  const bool rejects = point != reasons.end() && point->effect == Effect::rejects;
  reasons.push_back(
      {Effect::note, "unused:" + acceptance.point,
       rejects ? say("The point {} rejects the design, and cannot be accepted.", quoted(verbatim(acceptance.point)))
               : say("No open point has the id {}, so its acceptance has no effect.",
                     quoted(verbatim(acceptance.point)))});
}

}  // namespace

Message Judgement::in_words() const {
  if (approval == Approval::rejected) return say("Rejected: the design cannot be approved.");
  if (approval == Approval::conditional)
    return say("Conditional: nothing is exceeded, but the open points must be settled.");
  return std::ranges::count(reasons, Effect::accepted, &Reason::effect) > 0
             ? say("Approved: the design meets its limits, and each open point has been accepted.")
             : say("Approved: the design meets its limits, and nothing is open.");
}

Judgement judge_design(const Review& review, const DesignEvidence& evidence) {
  Reasons reasons;
  for (const LimitState& state : review.results.limit_states) add_limit_state(review, state, reasons);
  for (const JudgedLimit& limit : review.limits) add_limit(review, limit, reasons);
  if (const auto& on_sand = review.results.sand_settlement) add_sand_settlement(review, *on_sand, reasons);
  add_missing_answers(review, reasons);
  add_cautions(review, reasons);
  add_evidence(review, evidence, reasons);
  make_ids_unique(reasons);
  for (const Acceptance& acceptance : review.accepted) accept(acceptance, reasons);

  std::ranges::stable_sort(reasons, {}, &Reason::effect);
  const Effect gravest = reasons.empty() ? Effect::note : reasons[0].effect;
  return {gravest == Effect::rejects ? Approval::rejected
          : gravest == Effect::open  ? Approval::conditional
                                     : Approval::approved,
          reasons};
}

void add_verdict(Json& dossier, const Judgement& judgement, const Voice& voice) {
  Json& listed = dossier["reasons"] = Json::array();
  for (const auto& [effect, id, message, why, by] : judgement.reasons) {
    listed.push_back({{"id", id},
                      {"effect", effect_names[static_cast<size_t>(effect)]},
                      {"text", voice(message)},
                      {"pattern", numbered_pattern(message)},
                      {"parts", voiced(message.parts(), voice)}});
    if (effect == Effect::accepted) listed.back().update({{"why", why}, {"by", by}});
  }
  dossier["conclusion"] = voice(judgement.in_words());
  dossier["approval"] = judgement.word();
  dossier["verdict"] = judgement.approval == Approval::rejected ? "fail" : "pass";
}

}  // namespace kiso
