#include "numerics/checkpoint.hpp"

#include <gtest/gtest.h>

#include "numerics/parallel.hpp"

namespace kiso {
namespace {

TEST(Checkpoint, StopsEveryThreadOfALoopAndLeavesThePoolUsable) {
  constexpr double much = 1e9;
  {
    int asked = 0;
    const InterruptWatch watch([&] { return ++asked > 3; });
    const auto endless = [](size_t) {
      while (true) checkpoint();
    };
    EXPECT_THROW(parallel_try(100, much, endless), Interrupted);
  }
  std::atomic<size_t> done = 0;
  parallel_for(100, much, [&](size_t) { ++done; });
  EXPECT_EQ(done, 100);
}

}  // namespace
}  // namespace kiso
