#include "model/analyses/fem_results.hpp"

#include "model/results/fem_files.hpp"

namespace kiso {

FemOptions for_run(FemOptions mesh, const SolveOptions& options) {
  mesh.keep_field = options.files;
  mesh.refinement *= options.mesh_refinement;
  mesh.progress_messages = options.progress;
  return mesh;
}

RaftOptions for_run(const ReadBuilding& building, const SolveOptions& options) {
  RaftOptions how = building.options;
  how.fem = for_run(how.fem, options);
  if (building.foundation.supports.size() > 1 || building.site.has_neighbours()) how.fem.keep_field = false;
  return how;
}

void add_fem(Results& results, const FemSummary& fem) {
  if (fem.unknowns == 0) return;
  results.add("unknowns", static_cast<double>(fem.unknowns));
  results.add("planes_of_symmetry", static_cast<double>(fem.mirrors));
  if (!fem.field) return;
  results.attachments.push_back({"ground.vtk", [field = fem.field](const Results&) { return to_vtk(*field); }});
  results.attachments.push_back(
      {"calculix.inp", [field = fem.field](const Results&) { return to_calculix(*field); }});
}

Glossary fem_glossary() {
  return {
      .results =
          {
              neutral("unknowns", units::none,
                      "The unknowns of the part of the ground that the finite elements solved."),
              neutral("planes_of_symmetry", units::none, "The planes of symmetry that the finite elements used."),
          },
  };
}

Glossary fem_comparison_glossary() {
  return {
      {settlement("fem_max_settlement",
                  "The largest settlement by finite elements, where they are asked to compare or to confirm.")}};
}

}  // namespace kiso
