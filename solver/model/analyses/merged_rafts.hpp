#pragma once

// Several rafts' results as those of one foundation.

#include "model/readers/building.hpp"

namespace kiso {

/// Two neighbouring columns, or the middles of rafts without any.
struct Span {
  Point middle;
  double length = 0, distortion = 0;
};

class MergedRafts {
 public:
  explicit MergedRafts(const Building& building);

  /// With one plan around them all, and the piles, the columns and the points in the model's order.
  const RaftModel& model() const { return model_; }
  RaftResult merge(const std::vector<RaftResult>& rafts) const;
  /// None for one raft.
  std::vector<Span> spans(const std::vector<RaftResult>& rafts) const;

 private:
  /// A column, or without one the raft's mean.
  struct Station {
    Point at;
    size_t raft;
    std::optional<size_t> column;
  };

  const Building& building_;
  RaftModel model_;
  std::vector<Station> stations_;
  std::vector<std::pair<size_t, size_t>> neighbours_;
};

double mean_settlement(const RaftResult& raft);

}  // namespace kiso
