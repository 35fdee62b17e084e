#pragma once

// The limit states of a part of a building, and of several parts or times together.

#include "limit_states/setting.hpp"

namespace kiso {

/// In limit_state_names.
inline constexpr size_t bearing_index = 0, uplift_index = 2, compression_index = 3, consolidation_index = 5,
                        liquefaction_index = 6;

/// Under `code`, in place of the setting's own. The rows of the other supports are blank.
Assessment assess_part(const Setting& setting, const Code& code);

/// The same with only the numbers of its schedule.
Assessment figures_of_part(const Setting& setting, const Code& code);
/// As check_limit_states, with only those numbers, for a building that has been checked.
Assessment figures_of(const Building& building, const Requirements& requirements, const BuildingRuns& runs);
/// The same for each support as if no other stood near it.
Assessment figures_alone(const Building& building, const Requirements& requirements, const BuildingRuns& runs);
/// With nothing in any limit state.
Assessment blank_assessment(const Foundation& foundation);

/// Keeps the graver of the two in each limit state and each row, and all their notes.
void combine_assessments(Assessment& assessment, const Assessment& other);

/// Says which hole each of its findings is on.
void name_the_hole(Assessment& assessment, const std::string& hole);

/// A load case without a solution fails, even if statics alone finds nothing wrong with it.
void add_missing_solutions(const Building& building, const BuildingRuns& runs, Assessment& found);

}  // namespace kiso
