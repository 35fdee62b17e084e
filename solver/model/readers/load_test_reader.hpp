#pragma once

#include "io/field.hpp"
#include "kiso/load_test.hpp"

namespace kiso {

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
