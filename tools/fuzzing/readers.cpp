// libFuzzer's way into the readers of tables, boring logs and model files: see tools/fuzz.
#include <cstdint>

#include "kiso/errors.hpp"
#include "model/logs/layer_table.hpp"
#include "model/readers/ground_reader.hpp"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace kiso;
  static const ScratchFolder scratch;
  const fs::path path = scratch.path() / "input";
  write_file(path, {reinterpret_cast<const char*>(data), size});
  const auto refused = [](const auto& read) {
    try {
      read();
      return false;
    } catch (const InputError&) {
      return true;
    }
  };
  refused([&] { layers_file(interpret(read_log(path, ""))); });
  refused([&] { to_toml(read_toml(path)); });
  refused([&] {
    Node ground;
    ground.set("layers", Node::of(path.string()));
    Reading reading;
    read_ground(Field(ground, reading));
  });
  return 0;
}
