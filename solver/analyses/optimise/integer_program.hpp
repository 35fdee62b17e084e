#pragma once

// Linear and integer programs, which go to COIN-OR Clp and Cbc.

#include <optional>

#include "numerics/dense.hpp"

namespace kiso {

struct IntegerProgram {
  struct Variable {
    double cost = 0, lower = 0, upper = 0;
    bool whole = false;
  };
  struct Row {
    std::vector<std::pair<int, double>> terms;
    double lower = 0, upper = 0;  ///< Either may be infinite.
  };
  std::vector<Variable> variables;
  std::vector<Row> rows;
};

/// The values that minimise the cost; with whole variables, the best found in a bounded search. Absent if none is.
std::optional<Vector> minimise(const IntegerProgram& program);

}  // namespace kiso
