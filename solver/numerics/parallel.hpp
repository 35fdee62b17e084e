#pragma once

#include <cstddef>
#include <functional>

namespace kiso {

/// Calls work(i) for each i below count, on several threads if `operations`, a rough count of the arithmetic in all
/// of it, repays waking them. The calls must be independent and may throw nothing but Interrupted.
void parallel_for(size_t count, double operations, const std::function<void(size_t)>& work);

/// The same for work that may throw. The exception of the first item that does is thrown again.
void parallel_try(size_t count, double operations, const std::function<void(size_t)>& work);

}  // namespace kiso
