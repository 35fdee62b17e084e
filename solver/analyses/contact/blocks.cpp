// Ueda and Fukagawa (2002): blocks of length a and width b, a load N at d from the more compressed edge.

#include <algorithm>
#include <span>

#include "analyses/contact/footing_load.hpp"
#include "messages/say.hpp"
#include "numerics/cubic.hpp"

namespace kiso {
namespace {

using Row = std::span<const Block>;

constexpr size_t max_blocks = 2'000;

void check(const std::vector<Block>& blocks) {
  require(blocks.size() <= max_blocks, "a footing may have at most {} blocks", max_blocks);
  bool bears = false;
  for (size_t i = 0; i < blocks.size(); ++i) {
    require(positive(blocks[i].length) && non_negative(blocks[i].width),
            "block {} needs a length above zero and a width of zero or more", i + 1);
    bears = bears || blocks[i].width > 0;
  }
  require(bears, "the footing needs a block with a width above zero");
}

double total_length(Row row) {
  double length = 0;
  for (const Block& block : row) length += block.length;
  return length;
}

Row without_trailing_gaps(Row row) {
  while (row.back().width == 0) row = row.first(row.size() - 1);
  return row;
}

/// Tables 1 and 2, with the inner sum of γ running to i.
BlockStep coefficients(Row row, double d) {
  const double length = total_length(row);
  BlockStep step{.blocks = static_cast<int>(row.size())};
  double start = 0;
  for (const auto& [a, b] : row) {
    const double end = start + a;
    step.gamma += 3 * a * b * (2 * end - a - 2 * d);
    step.c += a * a * b * (3 * length - 2 * a - 3 * d) - 6 * a * b * (d - start) * (length - end);
    start = end;
  }
  step.alpha = row.back().width;
  step.beta = -3 * step.alpha * (length - d);
  step.linear_root = -step.c / step.gamma;
  return step;
}

/// The pressure toe × (1 − decay × x), which is zero at the neutral axis x = 1 / decay.
struct Wedge {
  double toe = 0;
  double decay = 0;
  double at(double x) const { return toe * (1 - decay * x); }
};

/// The length of a block, from `start`, that bears under the wedge.
double bearing_length(double start, double length, double decay, bool tension) {
  return tension || decay * (start + length) <= 1 ? length : std::max(0.0, 1 / decay - start);
}

Wedge carrying(Row row, double force, double decay, bool tension) {
  double volume = 0, start = 0;
  for (const auto& [a, b] : row) {
    const double bearing = bearing_length(start, a, decay, tension);
    volume += b * bearing * (1 - decay * (start + bearing / 2));
    start += a;
  }
  return {force / volume, decay};
}

/// The neutral axis if it lies in the last block. The cubic is restated from that block's near edge, where its
/// roots stay apart as the load nears the toe, and the printed form's root is polished on it.
std::optional<double> neutral_axis_in_last_block(Row row, double d, double guess) {
  const Row before = row.first(row.size() - 1);
  const double edge = total_length(before), width = row.back().width, length = row.back().length;
  double constant = 0, linear = 0, start = 0;
  for (const auto& [a, b] : before) {
    const double middle = start + a / 2;
    constant += a * b * ((edge - middle) * (middle - d) - a * a / 12);
    linear += a * b * (middle - d);
    start += a;
  }
  if (constant > 0) return std::nullopt;
  const auto moment = [&](double t) { return constant + t * (linear + t * width * ((edge - d) / 2 + t / 6)); };
  // The moment is convex beyond the load, so Newton's method falls to the root from any point above it.
  double t = guess - edge + 1e-9 * length;
  if (!(edge + t > d && t > 0 && t < length && moment(t) > 0)) t = length;
  for (int i = 0; i < 200; ++i) {
    const double change = moment(t) / (linear + t * width * (edge - d + t / 2));
    t -= change;
    if (change <= 1e-15 * (edge + t)) return edge + t;
  }
  throw NotConverged(say("the neutral axis did not converge"));
}

/// The flow of Fig. 10: the linear equation, then the cubic, then one block fewer. Returns the wedge's decay.
double find_decay(Row row, double force, double d, ContactOptions options, std::vector<BlockStep>& steps) {
  for (;; row = row.first(row.size() - 1)) {
    row = without_trailing_gaps(row);
    const double length = total_length(row);
    BlockStep step = coefficients(row, d);
    double decay = step.gamma / (step.gamma * length - step.c);
    if (std::abs(decay) * length < 1e-13) return 0;
    step.linear_accepted = options.tension || step.linear_root >= 0;
    if (options.steps) {
      const Wedge trial = carrying(row, force, decay, true);
      for (size_t i = 0; i <= row.size(); ++i)
        step.linear_pressures.push_back(trial.at(total_length(row.first(i))));
    }
    if (!step.linear_accepted) {
      step.cubic_roots = cubic_roots(step.alpha, step.beta, step.gamma, -step.c);
      const auto root = *std::find_if(step.cubic_roots->begin(), step.cubic_roots->end() - 1,
                                      [](std::complex<double> y) { return y.real() >= 0; });
      const std::optional<double> axis = neutral_axis_in_last_block(row, d, length - root.real());
      step.cubic_accepted = axis.has_value();
      if (axis) decay = 1 / *axis;
    }
    const bool accepted = step.linear_accepted || step.cubic_accepted;
    if (options.steps) steps.push_back(std::move(step));
    if (accepted) return decay;
  }
}

/// For a load on the x = 0 side of the centroid.
BlockContact solve_from_toe(Row row, const FootingLoad& load, double d, ContactOptions options) {
  size_t first = 0;
  while (row[first].width == 0) ++first;
  const double toe = total_length(row.first(first));
  const Row solid = without_trailing_gaps(row.subspan(first));
  const double length = total_length(solid);
  if (!options.tension) check_stands(load, d - toe, length);

  BlockContact contact;
  const double decay = find_decay(solid, load.vertical, d - toe, options, contact.steps);
  const Wedge wedge = carrying(solid, load.vertical, decay, options.tension);
  const auto pressure = [&](double x) { return options.tension ? wedge.at(x) : std::max(0.0, wedge.at(x)); };
  contact.max_pressure = wedge.toe;
  contact.min_pressure = pressure(length);
  if (decay != 0) contact.neutral_axis = toe + 1 / decay;
  contact.edge_pressures.reserve(row.size() + 1);
  contact.shares.reserve(row.size());
  double start = -toe;
  for (const auto& [a, b] : row) {
    const double bearing = bearing_length(start, a, decay, options.tension);
    const double force = b * bearing * pressure(start + bearing / 2);
    contact.contact_area += b * bearing;
    contact.shares.push_back({force, load.horizontal * force / load.vertical});
    contact.edge_pressures.push_back(pressure(start));
    start += a;
  }
  contact.edge_pressures.push_back(pressure(start));
  return contact;
}

}  // namespace

BlockContact solve_contact(const std::vector<Block>& blocks, const FootingLoad& load, ContactOptions options) {
  check(blocks);
  check(load);
  require(load.at.y == 0, "the block method takes a load on the axis y = 0: solve block_plan(blocks) instead");
  double length = 0, moment_about_load = 0;
  for (const auto& [a, b] : blocks) {
    moment_about_load += a * b * (length + a / 2 - load.at.x);
    length += a;
  }
  if (moment_about_load >= 0) return solve_from_toe(blocks, load, load.at.x, options);

  const std::vector<Block> mirrored(blocks.rbegin(), blocks.rend());
  BlockContact contact = solve_from_toe(mirrored, load, length - load.at.x, options);
  std::reverse(contact.edge_pressures.begin(), contact.edge_pressures.end());
  std::reverse(contact.shares.begin(), contact.shares.end());
  if (contact.neutral_axis) contact.neutral_axis = length - *contact.neutral_axis;
  return contact;
}

Region block_plan(const std::vector<Block>& blocks) {
  check(blocks);
  std::vector<Ring> outlines;
  double start = 0;
  for (const auto& [a, b] : blocks) {
    if (b > 0) outlines.push_back({{start, -b / 2}, {start + a, -b / 2}, {start + a, b / 2}, {start, b / 2}});
    start += a;
  }
  return Region(outlines);
}

}  // namespace kiso
