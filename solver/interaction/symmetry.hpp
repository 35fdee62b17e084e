#pragma once

#include "interaction/support.hpp"

namespace kiso {

/// True if plan, loads and piles are their own mirror images about the middle of the raft, along x or else along y.
bool is_symmetric(const MeshedSupport& support, bool along_x);

}  // namespace kiso
