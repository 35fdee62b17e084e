#pragma once

// Reading a model's [ground] with its [[boreholes]].

#include "kiso/building.hpp"
#include "model/readers/ground_reader.hpp"

namespace kiso {

struct ReadSite {
  Site site;          ///< Without its neighbours or any change.
  ReadGround ground;  ///< Under the middle of the foundation.
};

const Columns& columns_of_boreholes();

/// Their logs must have been put into the model. `plan` is around the foundation.
ReadSite read_site(const Field& model, GroundUse use, const Rectangle& plan);

/// The level from which the foundation's depth counts. By default it is that of the lowest borehole, or else 0.
double site_level(const Field& model);

/// For warnings: by its name, or else by its place in the list.
void name_borehole(const Field& row, const std::string& name, size_t index);

}  // namespace kiso
