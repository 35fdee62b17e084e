// kiso._kiso: the solver, called in the interpreter's own process.

#include <pybind11/numpy.h>
#include <pybind11/stl.h>

#include <chrono>
#include <nlohmann/json.hpp>

#include "document.hpp"
#include "io/encoding.hpp"
#include "io/table.hpp"
#include "kiso/errors.hpp"
#include "model/logs/layer_table.hpp"
#include "model/model.hpp"
#include "numerics/checkpoint.hpp"

namespace py = pybind11;

namespace kiso {
namespace {

/// Runs `work` without the interpreter's lock. It takes the lock back now and then, for Python's signal handlers.
template <class Work>
Results unlocked(const Work& work) {
  using Clock = std::chrono::steady_clock;
  constexpr std::chrono::milliseconds between_looks(50);
  auto next_look = Clock::now() + between_looks;
  try {
    const py::gil_scoped_release release;
    const InterruptWatch watch([&] {
      if (Clock::now() < next_look) return false;
      const py::gil_scoped_acquire acquire;
      next_look = Clock::now() + between_looks;
      return PyErr_CheckSignals() != 0;
    });
    Results results = work();
    checkpoint();
    return results;
  } catch (const Interrupted&) {
    throw py::error_already_set();
  }
}

/// The tables as arrays, and all else as the JSON of `kiso solve --json`, with what a plot needs.
py::tuple to_python(Results results) {
  const py::dict tables;
  for (const Series& column : results.columns) {
    const py::object table = tables.attr("setdefault")(column.table(), py::dict());
    if (column.words.empty()) {
      table[py::str(column.column())] =
          py::array_t<double>(static_cast<py::ssize_t>(column.size()), column.numbers.data());
    } else {
      table[py::str(column.column())] = py::module_::import("numpy").attr("array")(texts_of(column.words));
    }
  }
  for (Series& column : results.columns) {
    column.numbers.clear();
    column.words.clear();
  }
  return py::make_tuple(dump(to_json(results, true)), tables);
}

py::tuple solve(const py::object& model, const std::optional<std::string>& method) {
  SolveOptions options{.method = method ? std::optional(method_called(*method)) : std::nullopt};
  const bool is_path = py::isinstance<py::bytes>(model);
  if (!is_path) options.document = document_of(model);
  const fs::path path = is_path ? model.cast<std::string>() : "model";
  return to_python(unlocked([&] { return solve_model(path, options).results; }));
}

py::tuple import_log(const std::string& path, const std::string& hole) {
  return to_python(unlocked([&] { return interpret(read_log(path, hole)); }));
}

void anchor_paths(Node& node, const std::vector<fs::path>& files) {
  for (Node& item : node.items) anchor_paths(item, files);
  if (node.kind == Node::Kind::text && node.key != "name" && among(files, with_sheet(node.text).path))
    node.text = fs::absolute(node.text).string();
}

/// The model as a file that may stand in any folder.
std::string model_text(const py::object& model) {
  const SolveOptions options{.document = document_of(model)};
  Node document = options.document.value_or(Node{});
  anchor_paths(document, read_model("model", options).reading.files);
  return to_toml(document);
}

template <class Error>
void register_error(py::module_& module, const char* name, PyObject* base) {
  static const py::handle type = py::exception<Error>(module, name, base).release();
  type.attr("__module__") = "kiso";
  // NOLINTNEXTLINE(performance-unnecessary-value-param): pybind11 fixes the signature
  py::register_local_exception_translator([](std::exception_ptr thrown) {
    try {
      if (thrown) std::rethrow_exception(thrown);
    } catch (const Error& error) {
      PyErr_SetString(type.ptr(), printable(error.what()).c_str());
    }
  });
}

}  // namespace
}  // namespace kiso

PYBIND11_MODULE(_kiso, module) {
  kiso::register_error<kiso::InputError>(module, "InputError", PyExc_ValueError);
  kiso::register_error<kiso::NoSolution>(module, "NoSolution", PyExc_RuntimeError);
  module.attr("version") = KISO_VERSION;
  module.def("solve", kiso::solve);
  module.def("import_log", kiso::import_log);
  module.def("model_text", kiso::model_text);
}
