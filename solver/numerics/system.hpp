#pragma once

// All that the solver library asks of the operating system. A port to another system rewrites system.cpp alone.

namespace kiso {

/// How many processors this process may use.
int usable_processors();

/// In bytes.
double physical_memory();

/// Differs after a fork, which no thread survives.
long process_id();

}  // namespace kiso
