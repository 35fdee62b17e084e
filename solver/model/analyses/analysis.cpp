#include "model/analyses/analysis.hpp"

namespace kiso {

const std::vector<Analysis>& analyses() {
  using enum Method;
  static const std::vector<Analysis> list{
      {"contact", {simplified, as_published}, {"footing", "load"}, read_contact},
      {"settlement",
       {layered, simplified, as_published, fem},
       {"ground", "loads", "points", "mesh"},
       read_settlement},
      {"raft",
       {layered, simplified, as_published, fem},
       {"ground", "raft", "loads", "piles", "pile_defaults", "zones", "points", "mesh"},
       read_raft},
      {"optimise",
       {layered, simplified, as_published, fem},
       {"ground", "raft", "loads", "piles", "pile_defaults", "zones", "points", "mesh", "optimise", "cases"},
       read_optimise},
      {"stages",
       {layered, fem},
       {"ground", "raft", "stages", "piles", "pile_defaults", "points", "mesh"},
       read_stages},
      {"grid_wall",
       {simplified, as_published, fem},
       {"ground", "wall", "loads", "nomogram", "mesh"},
       read_grid_wall},
      {"lateral",
       {simplified, as_published, fem},
       {"ground", "raft", "loads", "piles", "pile_defaults", "zones", "points", "mesh", "lateral"},
       read_lateral},
      {"downdrag", {simplified, as_published}, {"ground", "pile", "downdrag", "columns"}, read_downdrag},
      {"driving", {simplified, as_published}, {"hammer", "pile", "records"}, read_driving},
      {"stiffness", {layered, simplified, as_published}, {"ground", "loads", "readings"}, read_stiffness},
  };
  return list;
}

}  // namespace kiso
