#pragma once

#include "model/model.hpp"

namespace kiso {

/// Reads a model. Whether or not that succeeds, `then` is called with the files that are known to be its inputs.
template <class Then>
ModelFile read_then(const fs::path& path, const SolveOptions& options, const Then& then) {
  std::optional<ModelFile> model;
  try {
    model = read_model(path, options);
  } catch (const std::exception&) {
    then({path});
    throw;
  }
  then(model->reading.files);
  return std::move(*model);
}

}  // namespace kiso
