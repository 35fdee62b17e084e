#pragma once

// An analysis's results as the manual and other programs read them.

#include "model/analyses/analysis.hpp"

namespace kiso {

/// The "Results" section of its page in the manual, without the heading.
std::string glossary_markdown(const Analysis& analysis);
Json glossary_json(const Analysis& analysis);

}  // namespace kiso
