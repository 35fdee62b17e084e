#pragma once

// The verdict of a design, and its reasons. docs/approval.md gives the rules.

#include "validation/approval/evidence.hpp"
#include "validation/approval/review.hpp"

namespace kiso {

/// What a reason does to the verdict, and the verdict that follows; each from the gravest down.
enum class Effect { rejects, open, accepted, note };
enum class Approval { rejected, conditional, approved };
inline const Names effect_names{"rejects", "open", "accepted", "note"},
    approval_names{"rejected", "conditional", "approved"};

struct Reason {
  Effect effect = Effect::note;
  std::string id;  ///< No other of the design has it.
  Message message;
  std::string why, by;  ///< Of one that is accepted.
};

struct Judgement {
  Approval approval = Approval::rejected;
  std::vector<Reason> reasons;  ///< The gravest first.

  std::string_view word() const { return approval_names[static_cast<size_t>(approval)]; }
  /// The verdict as a sentence.
  Message in_words() const;
};

Judgement judge_design(const Review& review, const DesignEvidence& evidence);

/// Adds `reasons`, `approval` and `verdict` to a dossier's results.
void add_verdict(Json& dossier, const Judgement& judgement, const Voice& voice);

}  // namespace kiso
