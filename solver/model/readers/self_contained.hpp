#pragma once

// A model written out as one file.

#include "io/field.hpp"

namespace kiso {

inline constexpr int model_format = 1;

/// The model as one TOML file that needs no other: what it extends is merged in, and its tables are written out.
/// `reading` is that which read it.
Node self_contained(Node model, const Reading& reading);

/// Self-contained, and with every number that the analysis reads bare, for other programs.
std::string plain_text(const Node& model, const Reading& reading);

/// The same with the defaults written out, so that a kiso with other defaults solves the same model.
std::string resolved_text(const Node& model, const Reading& reading);

}  // namespace kiso
