#pragma once

// The headings of the tables of layers and of penetration tests.

#include "io/headings.hpp"

namespace kiso {

const Columns& columns_of_layers();
const Columns& columns_of_tests();

}  // namespace kiso
