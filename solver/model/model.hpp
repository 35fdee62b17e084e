#pragma once

// From a model file to its results.

#include "model/analyses/analysis.hpp"

namespace kiso {

struct ModelFile {
  Node document;  ///< With any that it `extends` merged under it.
  Reading reading;
  const Analysis* analysis = nullptr;
  Method method = Method::layered;
  Task task;
  Method named = method;  ///< As it was asked for, which may be by an alias.
};

/// Throws InputError if it is none of method_names.
Method method_called(std::string_view name);

/// Reads a model and its tables without solving it. Throws InputError.
ModelFile read_model(const fs::path& path, const SolveOptions& options = {});

/// What a model asks, which takes far less time to find than to read it all.
struct Question {
  const Analysis* analysis = nullptr;
  Method method = Method::layered;
};
Question question_of(const fs::path& path);

/// The files that it is read from. Of a faulty model, those that are met before the fault.
std::vector<fs::path> files_of_model(const fs::path& path, const SolveOptions& options = {});

struct Solved {
  Results results;
  std::vector<ReadValue> inputs;  ///< Everything that was read, in the order of reading.
  std::vector<fs::path> files;
};

/// Throws InputError or NoSolution, with the file's name in the message. Every number of the results is finite.
Solved solve_model(const fs::path& path, const SolveOptions& options = {});

}  // namespace kiso
