#include "numerics/checkpoint.hpp"

#include <utility>

namespace kiso {

InterruptWatch::InterruptWatch(std::function<bool()> should_stop)
    : should_stop_(std::move(should_stop)), outer_(std::exchange(current(), this)) {}

InterruptWatch::~InterruptWatch() { current() = outer_; }

bool InterruptWatch::stopped() {
  if (!stopped_ && std::this_thread::get_id() == owner_ && should_stop_()) stopped_ = true;
  return stopped_;
}

InterruptWatch*& InterruptWatch::current() {
  thread_local InterruptWatch* watch = nullptr;
  return watch;
}

void checkpoint() {
  InterruptWatch* watch = InterruptWatch::current();
  if (watch != nullptr && watch->stopped()) throw Interrupted();
}

}  // namespace kiso
