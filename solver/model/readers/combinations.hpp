#pragma once

// The load cases of a model: those that its code makes of its loads' parts, and its own.

#include "model/readers/code_reader.hpp"
#include "model/readers/load_reader.hpp"

namespace kiso {

struct ReadCombination : Combination {
  std::optional<size_t> own_limits;  ///< Its place among the `[[cases]]`, if it has limits of its own.
  bool must_stand = false;           ///< Without a solution under it, the model has none.
};

/// Reads the model's `[[cases]]`, adds their loads to `rows`, and combines all. `box` is around the rafts, and
/// `leans` says whether they have moments of their own.
std::vector<ReadCombination> read_combinations(const Field& model, const Code& code, std::vector<LoadRow>& rows,
                                               const Rectangle& box, bool leans);

/// The name of an entry of `[[cases]]`.
Message case_name_of(const Field& table, size_t entry);

/// `[x, y]`, as RaftModel::moment.
Point read_moment(const Field& pair);

}  // namespace kiso
