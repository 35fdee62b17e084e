#pragma once

// The load cases of a model: those that its code makes of its loads' parts, and its own.

#include "model/readers/code_reader.hpp"
#include "model/readers/load_reader.hpp"

namespace kiso {

struct Combination {
  Message name;
  PartFactors factors;
  Term term = Term::long_term;
  bool in_service = true;  ///< The model's limits hold under it. Otherwise it is checked for strength alone.
  std::optional<size_t> own_limits;  ///< Its place among the `[[cases]]`, if it has limits of its own.
  bool must_stand = false;           ///< Without a solution under it, the model has none.
  std::string missing_shear;         ///< A part of its loads whose horizontal forces were not given.
};

/// The first is the permanent one. `parts` are those that some load has. Each of `added` is a variable load of its
/// own, and its factors hold only what it adds to the permanent loads.
std::vector<Combination> combine(const Code& code, const std::set<std::string, std::less<>>& parts,
                                 const std::vector<Combination>& added = {});

/// Reads the model's `[[cases]]`, adds their loads to `rows`, and combines all. `box` is around the rafts.
std::vector<Combination> read_combinations(const Field& model, const Code& code, std::vector<LoadRow>& rows,
                                           const Rectangle& box);

/// The name of an entry of `[[cases]]`.
Message case_name_of(const Field& table, size_t entry);

/// `[x, y]`, as RaftModel::moment.
Point read_moment(const Field& pair);

}  // namespace kiso
