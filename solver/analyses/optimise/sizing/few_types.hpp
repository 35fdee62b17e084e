#pragma once

#include <boost/dynamic_bitset.hpp>

#include "kiso/sizing.hpp"

namespace kiso {

using SupportSet = boost::dynamic_bitset<>;

/// The cheapest layout of at most so many types, where `suited` has the supports that each type may stand under.
/// The types are in the order of their costs. Absent if there is none.
std::optional<Layout> cheapest_layout(const std::vector<double>& costs, const std::vector<SupportSet>& suited,
                                      size_t most_types);

}  // namespace kiso
