#pragma once

// The verdict of a design, and its reasons. docs/approval.md gives the rules.

#include "validation/approval/evidence.hpp"
#include "validation/approval/review.hpp"

namespace kiso {

/// What a reason does to the verdict, and the verdict that follows; each from the gravest down.
enum class Effect { rejects, open, note };
enum class Approval { rejected, conditional, approved };
inline const Names effect_names{"rejects", "open", "note"}, approval_names{"rejected", "conditional", "approved"};

struct Reason {
  Effect effect = Effect::note;
  Message message;
};

struct Judgement {
  Approval approval = Approval::rejected;
  std::vector<Reason> reasons;  ///< The gravest first.

  std::string_view word() const { return approval_names[static_cast<size_t>(approval)]; }
};

Judgement judge_design(const Review& review, const DesignEvidence& evidence);

/// Adds `reasons`, `approval` and `verdict` to a dossier's results.
void add_verdict(Json& dossier, const Judgement& judgement, const Voice& voice);

}  // namespace kiso
