#pragma once

#include <cstddef>
#include <functional>

namespace kiso {

/// Calls work(i) for each i below count, on several threads if `operations`, a rough count of the arithmetic in all
/// of it, repays waking them. The calls must be independent and must not throw.
void parallel_for(size_t count, double operations, const std::function<void(size_t)>& work);

}  // namespace kiso
