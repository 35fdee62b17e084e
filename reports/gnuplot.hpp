#pragma once

#include "validation/run/plot.hpp"

namespace kiso {

/// Each plot as SVG, from one gnuplot process. One that could not be drawn is empty.
std::vector<std::string> draw_plots(const std::vector<const Plot*>& plots);

}  // namespace kiso
