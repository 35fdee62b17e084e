#pragma once

#include "io/field.hpp"

namespace kiso {

/// Remarks on each key of the model, and each column of its table files, that was accepted and then never read.
/// `elsewhere` has the keys at the top that another command reads.
void remark_on_unread_keys(const Node& model, Reading& reading, const Names& elsewhere);

}  // namespace kiso
