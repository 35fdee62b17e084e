#include "reports/gnuplot.hpp"

#include <fmt/format.h>
#include <gnuplot-iostream.h>

#include <csignal>

#include "io/files.hpp"
#include "io/process.hpp"
#include "reports/markup.hpp"

namespace kiso {
namespace {

/// Okabe and Ito's colours, which people with any colour vision can tell apart.
constexpr std::array colours{"#0072B2", "#009E73", "#E69F00", "#CC79A7", "#56B4E9", "#999933", "#882255"};
constexpr std::array filled_marks{7, 9, 5, 13, 11};
constexpr std::array open_marks{6, 4, 8, 12};

std::string style_of(const Plot& plot, size_t index) {
  const Curve::Style style = plot.curves[index].style;
  const auto earlier = [&](Curve::Style of) {
    return static_cast<size_t>(std::count_if(plot.curves.begin(), plot.curves.begin() + index,
                                             [&](const Curve& c) { return c.style == of; }));
  };
  const size_t n = earlier(style);
  switch (style) {
    case Curve::Style::line:
      return fmt::format("lines lw 2 dt {} lc rgb '{}'", 1 + n / colours.size(), colours[n % colours.size()]);
    case Curve::Style::points:
      return fmt::format("points pt {} ps 0.55 lc rgb '{}'", filled_marks[n % filled_marks.size()],
                         colours[n % colours.size()]);
    case Curve::Style::reference:
      return fmt::format("points pt {} ps 1 lw 1.5 lc rgb '{}'", open_marks[n % open_marks.size()],
                         n == 0 ? "#D55E00" : "#000000");
    case Curve::Style::guide:
      break;
  }
  return "lines dt 2 lc rgb '#777777'";
}

/// Sets an axis around the data, with round marks on a logarithmic one.
std::string axis(const Plot& plot, char name) {
  double low = HUGE_VAL, high = -HUGE_VAL;
  for (const Curve& curve : plot.curves) {
    for (const double value : name == 'x' ? curve.x : curve.y) {
      low = std::min(low, value);
      high = std::max(high, value);
    }
  }
  if (plot.logarithmic && low > 0) {
    std::vector<std::string> marks;
    const std::vector<double> steps = high / low > 300 ? std::vector{1.0}
                                      : high / low > 6 ? std::vector{1.0, 2.0, 5.0}
                                                       : std::vector{1.0, 1.5, 2.0, 3.0, 5.0, 7.0};
    for (int power = static_cast<int>(std::floor(std::log10(low))); power <= std::log10(high); ++power) {
      for (const double step : steps) marks.push_back(fmt::format("{:e}", step * std::pow(10.0, power)));
    }
    return fmt::format("set logscale {0}\nset {0}range [{1:e}:{2:e}]\nset {0}tics ({3})\n", name, low / 1.05,
                       high * 1.05, fmt::join(marks, ","));
  }
  const bool shows_value = (name == 'y') != (plot.y_down && plot.y_label.starts_with("depth"));
  if (shows_value) {
    low = std::min(low, 0.0);
    high = std::max(high, 0.0);
  }
  // Values that differ only by rounding would leave the axis empty.
  const bool spread = high - low > 1e-6 * std::abs(high);
  const double margin = spread ? (high - low) / 25 : std::max(std::abs(high) / 10, 1e-9);
  Interval range{low == 0 && shows_value ? -margin / 4 : low - margin, high + margin};
  if (name == 'y' && plot.y_down) std::swap(range[0], range[1]);
  return fmt::format("set {}range [{:.12e}:{:.12e}]\n", name, range[0], range[1]);
}

void send(Gnuplot& gnuplot, const Plot& plot, size_t number) {
  const auto labelled =
      std::count_if(plot.curves.begin(), plot.curves.end(), [](const Curve& c) { return !c.label.empty(); });
  gnuplot
      << "reset\nset encoding utf8\n"
      << fmt::format("set terminal svg size 540,{} noenhanced font 'sans-serif,12' background 'white'\n",
                     340 + 18 * ((labelled + 1) / 2))
      << "set output '" << number << ".svg'\n"
      << "set grid lc rgb '#e3e3e3' dt 1 lt 1\nset border lc rgb '#555555'\nset tics nomirror\nset format '%.7g'\n"
      << "set key below Left reverse samplen 2 maxcols 2 height 0.6\n"
      << "set title " << gnuplot_string(plot.title) << "\nset xlabel " << gnuplot_string(plot.x_label)
      << "\nset ylabel " << gnuplot_string(plot.y_label) << '\n'
      << axis(plot, 'x') << axis(plot, 'y') << "plot";
  for (size_t i = 0; i < plot.curves.size(); ++i) {
    gnuplot << (i > 0 ? "," : "") << " '-' with " << style_of(plot, i) << " title "
            << gnuplot_string(plot.curves[i].label);
  }
  gnuplot << '\n';
  for (const Curve& curve : plot.curves) gnuplot.send1d(std::make_pair(curve.x, curve.y));
  gnuplot << "unset output\n";
}

}  // namespace

std::vector<std::string> draw_plots(const std::vector<const Plot*>& plots) {
  std::vector<std::string> images(plots.size());
  if (plots.empty() || !on_path("gnuplot")) return images;
  const ScratchFolder scratch;
  const auto previous = std::signal(SIGPIPE, SIG_IGN);
  {
    // -d skips the user's start-up files.
    Gnuplot gnuplot("cd " + shell_word(scratch.path().string()) + " && exec gnuplot -d");
    for (size_t i = 0; i < plots.size(); ++i) send(gnuplot, *plots[i], i);
  }
  std::signal(SIGPIPE, previous);
  for (size_t i = 0; i < plots.size(); ++i) {
    const fs::path file = scratch.path() / fmt::format("{}.svg", i);
    if (fs::exists(file)) images[i] = read_file(file, 64);
  }
  return images;
}

}  // namespace kiso
