#pragma once

// What each type is expected to do under each column: its rough figures, corrected by the buildings that have been
// solved with like types there.

#include <map>

#include "analyses/optimise/sizing/rough.hpp"

namespace kiso {

class Outlooks {
 public:
  /// The problem must outlive it.
  Outlooks(const SizingProblem& problem, const std::function<void(const Message&)>& progress);

  /// In place of all that it has seen. Of two that have one type under one column, the later counts. Each support
  /// is then seen among the others of the last.
  void learn(const std::vector<std::pair<Layout, Usage>>& solved);

  const Outlook& of(size_t support, size_t type) const { return expected_[support][type]; }
  bool has_seen(size_t support, size_t type) const { return seen_[support].contains(type); }
  /// As they were in the last building, and would be with these types at their ends.
  const std::vector<SpanUsage>& spans() const { return last_.second.spans; }
  double of_span(const SpanUsage& span, size_t lower_type, size_t higher_type, bool at_worst) const;
  /// A whole design.
  Usage of(const Layout& layout) const;

 private:
  void correct(size_t support);

  const SizingProblem& problem_;
  RoughSupports by_statics_;
  std::vector<std::vector<Outlook>> rough_, expected_;
  std::vector<std::map<size_t, Outlook>> seen_;
  std::pair<Layout, Usage> last_;
};

}  // namespace kiso
