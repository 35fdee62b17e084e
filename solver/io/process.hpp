#pragma once

// Running other programs.

#include <string>
#include <string_view>
#include <vector>

namespace kiso {

/// The text as one word of a POSIX shell command, whatever it holds.
std::string shell_word(std::string_view text);

bool on_path(std::string_view program);

struct Finished {
  int status = 0;  ///< Its exit status, or 128 plus the signal that ended it.
  std::string output;
  std::string errors;
};

/// Runs a program, found on PATH, with no input and no shell. Throws InputError if it cannot be started.
Finished run_program(const std::vector<std::string>& arguments);

}  // namespace kiso
