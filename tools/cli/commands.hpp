#pragma once

// What each command does once its arguments are parsed. Each returns the exit status.

#include <optional>
#include <string>

#include "validation/cases/suite.hpp"

namespace kiso {

enum Status { fine = 0, check_failed = 1, bad_input = 2, no_solution = 3, stopped = 130 };

struct SolveArguments {
  std::string model;
  std::string method;
  std::string out;
  bool json = false;
};
Status solve(const SolveArguments& arguments);

Status show(const std::string& model);

struct ValidateArguments {
  Selection selection;
  std::string out = "kiso-report";
  std::string baseline;
  std::string solver;
  std::string results;
  bool update_baseline = false;
  bool strict = false;
  bool no_plots = false;
  bool pdf = false;
  int jobs = 1;
  double timeout = 0;  ///< 0 leaves it to the cases.
};
Status validate(const ValidateArguments& arguments);

Status merge(const std::vector<std::string>& shards, const ValidateArguments& arguments);

Status export_cases(const Selection& selection, const std::string& out);

Status list(const Selection& selection, bool coverage);
/// An empty name means every analysis.
Status describe_results(const std::string& name, bool json);

struct CheckArguments {
  std::string model;
  std::string out;
  std::string language = "en";
  std::string previous;  ///< The dossier that this one revises.
  bool strict = false;
  bool json = false;
};

Status check(const CheckArguments& arguments);

Status verify(const std::string& folder, bool strict);
Status compare_dossiers(const std::string& old, const std::string& fresh, bool json);

struct ImportArguments {
  std::string log;
  std::string hole;
  std::string out;
  std::string tests;
  std::string plot;
  bool no_plot = false;
  bool json = false;
};

Status import_log(const ImportArguments& arguments);

}  // namespace kiso
