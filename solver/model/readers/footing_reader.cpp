#include "model/readers/footing_reader.hpp"

#include <algorithm>

#include "model/readers/plan_reader.hpp"

namespace kiso {
namespace {

std::vector<Block> read_blocks(const Field& list) {
  std::vector<Block> blocks;
  for (const Field& item : list.items()) {
    const std::vector<Field> size = item.items(2);
    blocks.push_back(
        {size[0].number(units::length, Range::positive), size[1].number(units::length, Range::non_negative)});
  }
  if (std::all_of(blocks.begin(), blocks.end(), [](const Block& block) { return block.width == 0; })) {
    list.fail(say("give at least one block with a width above zero."));
  }
  return blocks;
}

}  // namespace

ReadFooting read_footing(const Field& model) {
  const Field footing = model["footing"].allow({"blocks", "outlines", "holes", "tension"});
  const Field table = model["load"].allow({"vertical", "x", "y", "horizontal", "horizontal_y", "term"});
  ReadFooting read{.load = {table["vertical"].number(units::force, Range::positive),
                            {table["x"].number(units::length), table.number_or("y", units::length, Range::any, 0)},
                            {table.number_or("horizontal", units::force, Range::any, 0),
                             table.maybe("horizontal_y", units::force).value_or(0)}},
                   .term = table.choice_or("term", {term_names.begin(), term_names.begin() + 3}, Term::long_term)};
  table.passes_over({"term"});
  if (footing.one_of({"blocks", "outlines"}) == "outlines") {
    read.outlines = read_region(footing, footing["outlines"], footing["outlines"].items());
    return read;
  }
  if (footing.has("holes")) footing["holes"].fail(say("holes go with \"outlines\", not with \"blocks\"."));
  read.blocks = read_blocks(footing["blocks"]);
  return read;
}

}  // namespace kiso
