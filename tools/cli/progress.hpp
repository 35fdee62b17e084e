#pragma once

#include <fmt/core.h>
#include <unistd.h>

#include <chrono>
#include <string_view>

#include "io/encoding.hpp"
#include "io/text.hpp"
#include "terminal.hpp"

namespace kiso {

/// One line on a terminal's standard error that is rewritten as work goes on, and wiped at the end.
class ProgressLine {
 public:
  ProgressLine() = default;
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() {
    if (shown_) std::fputs("\r\033[K", stderr);
  }

  void show(const Message& message) {
    if (!terminal_) return;
    fmt::print(stderr, "\r\033[K{}", replace_all(printable(for_terminal(message).substr(0, 78)), "\n", " "));
    shown_ = true;
  }

  /// For work that may take minutes. A log gets a line of its own now and then.
  void show_slow(const Message& message) {
    constexpr std::chrono::seconds between_lines{10};
    show(message);
    if (terminal_ || Clock::now() - last_line_ < between_lines) return;
    complain(message);
    last_line_ = Clock::now();
  }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point last_line_ = Clock::now();
  bool terminal_ = isatty(STDERR_FILENO) != 0;
  bool shown_ = false;
};

}  // namespace kiso
