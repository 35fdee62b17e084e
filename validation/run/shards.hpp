#pragma once

#include "validation/run/run.hpp"

namespace kiso {

/// The one run that the shards in these report folders are the parts of. Throws InputError if one is missing or
/// given twice, or is from another build or another choice of cases.
Run merge_shards(const std::vector<fs::path>& folders);

}  // namespace kiso
