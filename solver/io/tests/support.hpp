#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "io/files.hpp"
#include "kiso/errors.hpp"

namespace kiso {

/// A fixture with a folder of its own.
class WithFiles : public testing::Test {
 protected:
  fs::path put(const std::string& name, std::string_view content) {
    write_file(folder() / name, content);
    return folder() / name;
  }
  const fs::path& folder() const { return scratch_.path(); }

 private:
  ScratchFolder scratch_;
};

/// The message of the InputError that `action` throws.
template <class Action>
std::string refusal(Action action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

}  // namespace kiso
