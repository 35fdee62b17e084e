#pragma once

// The limit states, the schedule and the ground's liquefaction, in the results object.

#include "model/results/results.hpp"

namespace kiso {

void add_limit_states_json(const Results& results, const Voice& voice, Json& json);
void read_limit_states_json(const Json& json, Results& results);

}  // namespace kiso
