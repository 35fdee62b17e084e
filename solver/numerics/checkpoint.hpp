#pragma once

// Stopping a solve from outside. Every iteration and every parallel loop passes a checkpoint.

#include <atomic>
#include <exception>
#include <functional>
#include <thread>

namespace kiso {

/// It is no NoSolution, so that no analysis takes it for an answer and carries on.
struct Interrupted : std::exception {
  const char* what() const noexcept override { return "interrupted"; }
};

/// While it lives, checkpoints on its thread ask `should_stop`. Once that says yes, they all throw.
class InterruptWatch {
 public:
  explicit InterruptWatch(std::function<bool()> should_stop);
  ~InterruptWatch();
  InterruptWatch(const InterruptWatch&) = delete;
  InterruptWatch& operator=(const InterruptWatch&) = delete;

  bool stopped();

  /// This thread's, or null. The pool's helpers borrow that of the thread they work for.
  static InterruptWatch*& current();

 private:
  std::function<bool()> should_stop_;
  std::thread::id owner_ = std::this_thread::get_id();
  InterruptWatch* outer_;
  std::atomic<bool> stopped_ = false;
};

/// Throws Interrupted if a watch has been told to stop.
void checkpoint();

}  // namespace kiso
