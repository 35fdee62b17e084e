#include "model/analyses/analysis.hpp"

namespace kiso {

const std::vector<Analysis>& analyses() {
  using enum Method;
  static const std::vector<Analysis> list{
      {"contact", {simplified, as_published}, {"footing", "load"}, read_contact},
      {"settlement", {layered, simplified, as_published}, {"ground", "loads", "points"}, read_settlement},
      {"raft",
       {layered, simplified, as_published},
       {"ground", "raft", "loads", "piles", "pile_defaults", "zones", "points"},
       read_raft},
      {"stiffness", {layered, simplified, as_published}, {"ground", "loads", "readings"}, read_stiffness},
  };
  return list;
}

}  // namespace kiso
