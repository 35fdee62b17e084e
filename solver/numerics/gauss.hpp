#pragma once

#include <array>
#include <span>

namespace kiso {

struct GaussPoint {
  double at;
  double weight;
};

/// The Gauss-Legendre rule of 1 to 4 points on [0, 1].
inline std::span<const GaussPoint> gauss(size_t points) {
  static constexpr std::array<GaussPoint, 10> rules{{{0.5, 1},
                                                     {0.21132486540518713, 0.5},
                                                     {0.78867513459481287, 0.5},
                                                     {0.11270166537925831, 5.0 / 18},
                                                     {0.5, 8.0 / 18},
                                                     {0.88729833462074169, 5.0 / 18},
                                                     {0.069431844202973713, 0.17392742256872693},
                                                     {0.33000947820757187, 0.32607257743127307},
                                                     {0.66999052179242813, 0.32607257743127307},
                                                     {0.93056815579702629, 0.17392742256872693}}};
  return {rules.data() + points * (points - 1) / 2, points};
}

}  // namespace kiso
