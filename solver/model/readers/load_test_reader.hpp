#pragma once

#include "io/field.hpp"
#include "kiso/raft.hpp"

namespace kiso {

struct LoadTest {
  std::string name;
  Pile pile;
  double free_length = 0;  ///< What stands above the ground, and only shortens.
  /// Settlement against load on first loading, from the origin. Empty if nothing was measured.
  std::vector<Point> readings;
  double largest_load = 0;
  double last_settlement = 0;  ///< The largest of any reading, also after the largest load.

  /// Predictions are judged at half of the largest load, which stands for a working load.
  double working_load() const { return largest_load / 2; }
  double measured_at(double load) const;
  /// Whether the pile settled a tenth of its diameter, or twice as much in the end as under 90 % of the largest
  /// load.
  bool failed() const;
};

inline const Columns curve_columns{{"load", {"force", "p", "q", "荷重", "載荷荷重", "杭頭荷重"}},
                                   {"settlement", {"s", "displacement", "沈下", "沈下量", "変位", "変位量"}}};
inline const Names tested_pile_keys{"diameter",       "length",       "modulus",
                                    "wall_thickness", "installation", "free_length"};

/// The readings at which the load is higher than ever before. A load that is held counts with its last reading.
std::vector<Point> read_first_loading(const std::vector<Field>& rows, const Field& owner);

/// `pile` describes the pile, with `defaults` behind it, and `test` has its `curve` or its largest `load`.
LoadTest read_load_test(const Field& pile, const std::optional<Field>& defaults, const Field& test);

/// A design's [[load_tests]], if it has any. They are predicted by the law of its own piles.
std::vector<LoadTest> read_site_tests(const Field& model, Shaft shaft);

}  // namespace kiso
