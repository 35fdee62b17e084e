#pragma once

// Reading one rigid footing and its load.

#include "io/field.hpp"
#include "kiso/contact.hpp"
#include "model/readers/code_reader.hpp"

namespace kiso {

struct ReadFooting {
  std::vector<Block> blocks;  ///< Empty if it was given by outlines.
  Region outlines;
  BearingLoad load;
  Term term = Term::long_term;  ///< Of the horizontal force.

  Region plan() const { return blocks.empty() ? outlines : block_plan(blocks); }
};

/// The model's [footing] and [load].
ReadFooting read_footing(const Field& model);

}  // namespace kiso
