#include "numerics/system.hpp"

#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <thread>

namespace kiso {

int usable_processors() {
#ifdef __linux__
  cpu_set_t set;
  if (sched_getaffinity(0, sizeof set, &set) == 0) return CPU_COUNT(&set);
#endif
  return std::max(static_cast<int>(std::thread::hardware_concurrency()), 1);
}

double physical_memory() { return 1.0 * sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGE_SIZE); }

long process_id() { return getpid(); }

}  // namespace kiso
