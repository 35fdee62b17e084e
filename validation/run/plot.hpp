#pragma once

// What to draw, as numbers and labels. Drawing belongs to reports/.

#include "model/results/results.hpp"
#include "validation/cases/check.hpp"

namespace kiso {

struct Curve {
  enum class Style { line, points, reference, guide };
  Style style = Style::line;
  std::string label;
  std::vector<double> x;
  std::vector<double> y;
};

struct Plot {
  std::string title;
  std::string x_label;
  std::string y_label;
  bool y_down = false;
  bool logarithmic = false;
  std::vector<Curve> curves;
};

/// A quantity over a plan.
struct PlanMap {
  std::string title;
  std::string label;
  std::vector<double> x, y, value;
  std::vector<double> pile_x, pile_y;
  bool of_piles = false;  ///< The values are the piles', to be written beside them, and not a field.
  std::vector<double> outline_ring, outline_x, outline_y;
};

struct Figures {
  std::vector<Plot> plots;
  std::vector<PlanMap> maps;
};

/// Draws a chart of one model's results into the figure of the same title, or a new one. The model's reference
/// values go on it wherever it shows their quantity. Returns how many did.
size_t draw(Figures& figures, const Chart& chart, const Results& results, const std::string& label,
            const std::vector<const Check*>& references);

inline constexpr std::string_view comparison_title = "Computed against the reference";

/// Computed against expected, in a plot for each unit that at least `fewest` checks have. A check that has moved
/// from the baseline is drawn before and after.
std::vector<Plot> comparison_plots(const std::vector<Check>& checks, size_t fewest);

/// For tests that are judged against a bound: the results in their order beside a threshold, or the two ends of a
/// range against what was measured.
std::vector<Plot> bound_plots(const std::vector<Check>& checks);

}  // namespace kiso
