#pragma once

#include "model/model.hpp"

namespace kiso {

struct Analysis {
  std::string_view name;
  std::vector<Method> methods;  ///< That can answer it, the default first.
  Names keys;                   ///< At the top of its model file.
  Task (*read)(const Field& model, Method method);
};

const std::vector<Analysis>& analyses();

Task read_contact(const Field& model, Method method);
Task read_raft(const Field& model, Method method);
Task read_settlement(const Field& model, Method method);
Task read_stages(const Field& model, Method method);
Task read_grid_wall(const Field& model, Method method);
Task read_lateral(const Field& model, Method method);
Task read_downdrag(const Field& model, Method method);
Task read_driving(const Field& model, Method method);
Task read_optimise(const Field& model, Method method);
Task read_stiffness(const Field& model, Method method);

}  // namespace kiso
