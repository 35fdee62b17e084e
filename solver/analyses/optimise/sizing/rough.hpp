#pragma once

// Each support by itself, with nothing solved: the limit states by statics, and a rough settlement. The search
// takes from it how a measure changes with the type, and the size of the measure from buildings that it has solved.

#include "kiso/sizing.hpp"
#include "limit_states/usage.hpp"

namespace kiso {

/// What one type would do under one column.
struct Outlook {
  Measures measures{};
  std::array<double, 2> settlements{};  ///< As in Usage.
};

class RoughSupports {
 public:
  /// The problem must outlive it.
  explicit RoughSupports(const SizingProblem& problem);

  /// For each support.
  std::vector<Outlook> with_type(size_t type) const;
  /// How much more each support settles, as in Usage, if the others change their types and so their weights.
  std::vector<std::array<double, 2>> settled_by_others(const Layout& from, const Layout& to) const;

 private:
  /// A length of ground below the foundation, under one support.
  struct Slice {
    double depth = 0, thickness = 0, modulus = 0;
    /// Its strain under a few further stresses, by its test and on the soft guess.
    std::array<std::vector<Point>, 2> compression;
  };
  std::vector<Slice> slices_of(size_t hole) const;
  std::array<double, 2> settlements(size_t support, const SupportType& type, double force, double pile_use) const;

  const SizingProblem& problem_;
  Building building_;
  std::vector<std::vector<Slice>> holes_;
  std::vector<std::vector<double>> weights_;  ///< Of the holes, under each support.
  std::vector<Point> columns_;
  std::vector<double> own_pressures_;  ///< That on all of each support.
  /// For each support, the stress from the other columns at the middle of each slice, counted from where they load
  /// the ground.
  std::vector<std::vector<double>> from_others_;
};

}  // namespace kiso
