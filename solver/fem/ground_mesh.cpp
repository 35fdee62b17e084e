#include "fem/ground_mesh.hpp"

#include "geometry/polygon.hpp"
#include "geometry/symmetry.hpp"
#include "numerics/marks.hpp"
#include "numerics/require.hpp"
#include "numerics/system.hpp"

namespace kiso {
namespace {

constexpr double bytes_per_unknown = 170;
constexpr double plan_growth = 1.45, depth_growth = 1.22;
/// A half-space ends so many sizes of the load away, which changes the settlement by about a thousandth. Softening
/// ground settles up to five times as much near the load, so there the boundaries may be that much nearer.
constexpr double far_field = 150, softening_far_field = 30;

void check_size(double unknowns, const FemOptions& options) {
  const double max_unknowns = std::min(options.max_unknowns, FemOptions{}.max_unknowns);
  const double gigabytes = unknowns * bytes_per_unknown / 1e9, memory = 1e-9 * physical_memory();
  if (unknowns <= max_unknowns && gigabytes <= memory) return;
  throw MeshTooLarge(
      say("the mesh would have about {:.3g} unknowns and need {:.3g} GB; the limit is {:.3g} unknowns, and this "
          "machine has {:.3g} GB: "
          "use a larger spacing or depth_spacing",
          unknowns, gigabytes, max_unknowns, memory));
}

double cells_in(double length, double spacing) { return std::max(1.0, std::ceil(length / spacing - 1e-6)); }

/// Along one axis of the plan.
struct Line {
  double Rectangle::*low;
  double Rectangle::*high;
  double spacing;
  Vector marks;
  bool mirror;
};

/// Sets the axis and the solid's extent along it, and returns the plane of symmetry if one is used.
std::optional<double> lay_axis(Axis& axis, Rectangle& solid, Line line, const MeshNeeds& needs,
                               const FemOptions& options, double margin) {
  Rectangle core = needs.loaded[0];
  std::vector<Refinement> fine;
  for (const Rectangle& area : needs.loaded) {
    core = enclose(core, area);
    fine.push_back({area.*line.low, area.*line.high, line.spacing});
  }
  const double middle = (core.*line.low + core.*line.high) / 2;
  const double half = std::max(needs.reach.*line.high - middle, middle - needs.reach.*line.low) + margin;
  double &from = solid.*line.low, &to = solid.*line.high;
  from = middle - half;
  to = middle + half;
  if (options.plan) {
    from = (*options.plan).*line.low;
    to = (*options.plan).*line.high;
    const double cells = cells_in(to - from, line.spacing);
    line.mirror = line.mirror && std::abs(from + to - 2 * middle) < 1e-9 && std::fmod(cells, 2) == 0;
    line.spacing = (to - from) / cells;
    line.marks.clear();
    fine = {{from, to, line.spacing}};
  }
  if (line.mirror) from = middle;
  Vector marks{from, to};
  if (!options.plan) add_marks(marks, {core.*line.low, core.*line.high}, 1e-6);
  add_marks(marks, line.marks, 0.45 * line.spacing);
  axis = {graded_lines(marks, fine, plan_growth), line.spacing * line.spacing / 12};
  for (int n = 0; n < 4 && options.sides == Sides::free; ++n) {
    const double factor = n == 0 ? 1 : 3.5;
    axis.lines.push_back(axis.lines.back() + factor * axis.size(axis.cells() - 1));
    if (!line.mirror) axis.lines.insert(axis.lines.begin(), axis.lines[0] - factor * axis.size(0));
  }
  return line.mirror ? std::optional(middle) : std::nullopt;
}

Vector lay_depths(const Profile& profile, const MeshNeeds& needs, const FemOptions& options, double base) {
  const double finest = options.depth_spacing.value_or(std::min(needs.spacing.x, needs.spacing.y) / 2);
  Vector marks{0, base};
  for (const Stratum& stratum : profile) add_marks(marks, {stratum.top}, 1e-6);
  add_marks(marks, needs.depths, finest / 50);
  std::vector<Refinement> fine{{0, 0, finest}};
  if (options.depth_spacing)
    fine[0].to = std::isinf(profile.back().bottom) ? std::max(marks.end()[-2], needs.reach.width()) : base;
  for (const double depth : needs.busy_depths) fine.push_back({depth, depth, 2 * finest});
  return graded_lines(marks, fine, depth_growth);
}

void add_blocks(MeshNeeds& needs, const Ground& ground) {
  Rectangle core = needs.loaded[0];
  for (const Rectangle& area : needs.loaded) core = enclose(core, area);
  const auto alike = [](const Inclusion& a, const Inclusion& b) {
    return a.top == b.top && a.bottom == b.bottom && a.modulus == b.modulus && a.poisson == b.poisson;
  };
  for (const bool along_x : {true, false}) {
    bool& mirror = along_x ? needs.mirror_x : needs.mirror_y;
    mirror = mirror &&
             is_symmetric(
                 ground.blocks, core.centre(), along_x, [](const Inclusion& block) { return block.plan; }, alike);
  }
  for (const Inclusion& block : ground.blocks) {
    needs.loaded.push_back(block.plan);
    needs.reach = enclose(needs.reach, block.plan);
    needs.marks_x.insert(needs.marks_x.begin(), {block.plan.x0, block.plan.x1});
    needs.marks_y.insert(needs.marks_y.begin(), {block.plan.y0, block.plan.y1});
    needs.depths.insert(needs.depths.end(),
                        {block.top - ground.foundation_depth, block.bottom - ground.foundation_depth});
  }
}

}  // namespace

size_t GroundMesh::unknowns() const {
  const auto count = [](const Axis& axis, double from, double to) {
    return std::count_if(axis.lines.begin(), axis.lines.end(), [&](double at) { return at >= from && at <= to; });
  };
  return 3 * count(mesh.x, solid.x0, solid.x1) * count(mesh.y, solid.y0, solid.y1) * mesh.z.nodes();
}

GroundMesh make_mesh(const Ground& ground, const Profile& profile, MeshNeeds needs, const FemOptions& options) {
  require(positive(options.spacing.value_or(1)) && positive(options.depth_spacing.value_or(1)),
          "the mesh's spacings must be above zero");
  require(positive(options.refinement), "the mesh's refinement must be above zero");
  needs.spacing = {options.spacing.value_or(needs.spacing.x / options.refinement),
                   options.spacing.value_or(needs.spacing.y / options.refinement)};
  if (options.keep_field) needs.mirror_x = needs.mirror_y = false;
  if (options.plan) {
    const Rectangle& reach = needs.reach;
    require(positive(options.plan->width()) && positive(options.plan->length()) &&
                same_place(overlap(*options.plan, reach), reach),
            "a load, a point or the raft lies outside the mesh: make the mesh cover x = [{:g}, {:g}] and y = "
            "[{:g}, {:g}]",
            reach.x0, reach.x1, reach.y0, reach.y1);
  }
  add_blocks(needs, ground);

  const double size = std::max(needs.reach.width(), needs.reach.length());
  double base = profile.back().bottom;
  if (std::isinf(base))
    base = (ground.stiffness == Stiffness::linear ? far_field : softening_far_field) *
           std::max({size, profile.back().top / 10, largest_size(needs.depths)});
  const double margin = std::isinf(profile.back().bottom) ? base : 5 * base + size / 4;

  const Rectangle uniform = options.plan.value_or(needs.loaded[0]);
  const double layers =
      options.depth_spacing && std::isfinite(profile.back().bottom) ? cells_in(base, *options.depth_spacing) : 10;
  check_size(3 * (cells_in(uniform.width(), needs.spacing.x) + 1) *
                 (cells_in(uniform.length(), needs.spacing.y) + 1) * (layers + 1) /
                 ((needs.mirror_x ? 2 : 1) * (needs.mirror_y ? 2 : 1)),
             options);
  GroundMesh result;
  result.mirror_x = lay_axis(result.mesh.x, result.solid,
                             {&Rectangle::x0, &Rectangle::x1, needs.spacing.x, needs.marks_x, needs.mirror_x},
                             needs, options, margin);
  result.mirror_y = lay_axis(result.mesh.y, result.solid,
                             {&Rectangle::y0, &Rectangle::y1, needs.spacing.y, needs.marks_y, needs.mirror_y},
                             needs, options, margin);
  result.mesh.z.lines = lay_depths(profile, needs, options, base);
  result.spacing = {std::sqrt(12 * result.mesh.x.spread), std::sqrt(12 * result.mesh.y.spread)};
  check_size(static_cast<double>(result.mesh.field_size()), options);
  return result;
}

}  // namespace kiso
