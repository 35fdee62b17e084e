#include "numerics/parallel.hpp"

#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <mutex>
#include <thread>

#include "kiso/fem.hpp"

namespace kiso {
namespace {

std::atomic<int> chosen_threads = 0;

int thread_count() {
  if (chosen_threads > 0) return chosen_threads;
  cpu_set_t set;
  static const int available = sched_getaffinity(0, sizeof set, &set) == 0 ? std::clamp(CPU_COUNT(&set), 1, 8) : 1;
  return available;
}

/// Helpers sleep until there is a job, and then take items from it until none is left.
class Pool {
 public:
  void run(size_t count, const std::function<void(size_t)>& work, int threads) {
    if (owner_ != getpid()) helpers_ = 0;  // threads do not survive a fork
    owner_ = getpid();
    for (; helpers_ + 1 < threads; ++helpers_) std::thread([this, rank = helpers_ + 1] { help(rank); }).detach();
    Job job{count, &work, threads};
    job_ = &job;
    ++generation_;
    generation_.notify_all();
    take(job);
    job_ = nullptr;
    while (inside_ > 0) std::this_thread::yield();
  }

  std::mutex in_use;

 private:
  struct Job {
    size_t count;
    const std::function<void(size_t)>* work;
    int threads;
    std::atomic<size_t> next = 0;
  };

  static void take(Job& job) {
    for (size_t i = 0; (i = job.next++) < job.count;) (*job.work)(i);
  }

  [[noreturn]] void help(int rank) {
    for (unsigned seen = 0;; seen = generation_) {
      // Jobs come in bursts, and waking from sleep takes longer than many of them.
      for (int spin = 0; spin < 100'000 && generation_.load(std::memory_order_relaxed) == seen; ++spin) {
      }
      generation_.wait(seen);
      ++inside_;
      if (Job* job = job_; job != nullptr && rank < job->threads) take(*job);
      --inside_;
    }
  }

  pid_t owner_ = 0;
  int helpers_ = 0;
  std::atomic<Job*> job_ = nullptr;
  std::atomic<unsigned> generation_ = 0;
  std::atomic<int> inside_ = 0;
};

}  // namespace

void set_threads(int count) { chosen_threads = std::clamp(count, 0, 256); }

void parallel_for(size_t count, double operations, const std::function<void(size_t)>& work) {
  static Pool& pool = *new Pool;  // never destroyed: its helpers outlive main
  if (count > 1 && operations > 5e5 && thread_count() > 1) {
    const std::unique_lock lock(pool.in_use, std::try_to_lock);
    if (lock.owns_lock()) return pool.run(count, work, thread_count());
  }
  for (size_t i = 0; i < count; ++i) work(i);
}

}  // namespace kiso
