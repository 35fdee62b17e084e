#include "analyses/optimise/integer_program.hpp"

#include <CbcModel.hpp>
#include <OsiClpSolverInterface.hpp>
#include <algorithm>

namespace kiso {
namespace {

constexpr int max_nodes = 400;

/// Of the whole variables that the relaxation leaves at a bound, only this many stay free: those that cost least to
/// move.
constexpr size_t free_variables = 90;

/// Takes the others out, which spares every node of the search their columns. Returns the variables that remain.
std::vector<int> drop_unlikely(OsiClpSolverInterface& solver) {
  std::vector<std::pair<double, int>> at_zero;
  for (int j = 0; j < solver.getNumCols(); ++j) {
    if (solver.isBinary(j) && solver.getColSolution()[j] < 1e-9)
      at_zero.emplace_back(solver.getReducedCost()[j], j);
  }
  std::sort(at_zero.begin(), at_zero.end());
  std::vector<int> dropped, kept;
  for (size_t n = free_variables; n < at_zero.size(); ++n) dropped.push_back(at_zero[n].second);
  std::sort(dropped.begin(), dropped.end());
  for (int j = 0; j < solver.getNumCols(); ++j) {
    if (!std::binary_search(dropped.begin(), dropped.end(), j)) kept.push_back(j);
  }
  if (!dropped.empty()) solver.deleteCols(static_cast<int>(dropped.size()), dropped.data());
  return kept;
}

}  // namespace

std::optional<Vector> minimise(const IntegerProgram& program) {
  const auto bounded = [](double value) { return std::clamp(value, -COIN_DBL_MAX, COIN_DBL_MAX); };
  std::vector<int> rows, columns;
  Vector entries, costs, lower, upper, row_lower, row_upper;
  for (const IntegerProgram::Row& row : program.rows) {
    for (const auto& [column, entry] : row.terms) {
      rows.push_back(static_cast<int>(row_lower.size()));
      columns.push_back(column);
      entries.push_back(entry);
    }
    row_lower.push_back(bounded(row.lower));
    row_upper.push_back(bounded(row.upper));
  }
  for (const IntegerProgram::Variable& variable : program.variables) {
    costs.push_back(variable.cost);
    lower.push_back(bounded(variable.lower));
    upper.push_back(bounded(variable.upper));
  }
  CoinPackedMatrix matrix(true, rows.data(), columns.data(), entries.data(),
                          static_cast<CoinBigIndex>(entries.size()));
  matrix.setDimensions(static_cast<int>(program.rows.size()), static_cast<int>(costs.size()));
  OsiClpSolverInterface solver;
  solver.messageHandler()->setLogLevel(0);
  solver.loadProblem(matrix, lower.data(), upper.data(), costs.data(), row_lower.data(), row_upper.data());
  // The dual simplex by itself: initialSolve would put its own handler on the interrupt signal.
  solver.resolve();
  if (!solver.isProvenOptimal()) return std::nullopt;
  for (size_t j = 0; j < costs.size(); ++j) {
    if (program.variables[j].whole) solver.setInteger(static_cast<int>(j));
  }
  if (solver.getNumIntegers() == 0) return Vector(solver.getColSolution(), solver.getColSolution() + costs.size());
  const std::vector<int> kept = drop_unlikely(solver);
  CbcModel model(solver);
  model.setLogLevel(0);
  model.solver()->setHintParam(OsiDoReducePrint, true, OsiHintTry);
  model.setMaximumNodes(max_nodes);
  model.setNumberStrong(0);
  model.setNumberBeforeTrust(0);
  model.branchAndBound();
  if (model.bestSolution() == nullptr) return std::nullopt;
  Vector values(costs.size());
  for (size_t n = 0; n < kept.size(); ++n) values[kept[n]] = model.bestSolution()[n];
  return values;
}

}  // namespace kiso
