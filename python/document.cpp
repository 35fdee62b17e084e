#include "document.hpp"

#include <fmt/core.h>

#include "kiso/errors.hpp"
#include "messages/say.hpp"

namespace py = pybind11;

namespace kiso {
namespace {

/// No model nests so deeply, but a dict that holds itself does.
constexpr int deepest = 32;

Node node_of(py::handle value, const std::string& place, int depth);

Node table_of(py::handle mapping, const std::string& place, int depth) {
  Node table;
  for (const py::handle key : mapping) {
    if (!py::isinstance<py::str>(key)) throw InputError(say("model: {}: every key must be a str.", place));
    const auto name = key.cast<std::string>();
    const py::object item = mapping[key];
    if (item.is_none()) continue;
    table.items.push_back(node_of(item, place.empty() ? name : fmt::format("{}.{}", place, name), depth + 1));
    table.items.back().key = name;
  }
  return table;
}

Node node_of(py::handle value, const std::string& place, int depth) {
  if (depth > deepest) throw InputError(say("model: it nests too deeply, or holds itself."));
  if (py::isinstance<py::bool_>(value)) return {.kind = Node::Kind::flag, .number = value.cast<bool>() ? 1.0 : 0.0};
  if (py::isinstance<py::float_>(value) || py::isinstance<py::int_>(value)) {
    const double number = PyFloat_AsDouble(value.ptr());
    if (PyErr_Occurred() == nullptr) return Node::of(number);
    PyErr_Clear();
    throw InputError(say("model: {}: the number is too large.", place));
  }
  if (py::isinstance<py::str>(value)) return Node::of(std::string(py::reinterpret_borrow<py::str>(value)));
  if (py::isinstance<py::list>(value) || py::isinstance<py::tuple>(value)) {
    Node list{.kind = Node::Kind::list};
    for (const py::handle item : value)
      list.items.push_back(node_of(item, fmt::format("{}[{}]", place, list.items.size()), depth + 1));
    return list;
  }
  if (py::isinstance<py::dict>(value)) return table_of(value, place, depth);
  // NumPy's arrays and scalars, and paths.
  for (const char* plain : {"tolist", "__fspath__"}) {
    if (py::hasattr(value, plain)) return node_of(value.attr(plain)(), place, depth + 1);
  }
  throw InputError(say("model: {}: a {} cannot stand in a model. Use numbers, text, lists and dicts.", place,
                       verbatim(Py_TYPE(value.ptr())->tp_name)));
}

}  // namespace

Node document_of(py::handle model) { return table_of(model, "", 0); }

}  // namespace kiso
