#include "numerics/parallel.hpp"

#include <algorithm>
#include <atomic>
#include <exception>
#include <memory>
#include <thread>
#include <vector>

#include "kiso/fem.hpp"
#include "numerics/checkpoint.hpp"
#include "numerics/system.hpp"

namespace kiso {
namespace {

/// Waking the helpers takes about as long as this much arithmetic.
constexpr double worth_waking = 5e5;

constexpr int most_threads_by_default = 8;

std::atomic<int> chosen_threads = 0;

int thread_count() {
  if (chosen_threads > 0) return chosen_threads;
  static const int available = std::min(usable_processors(), most_threads_by_default);
  return available;
}

/// Helpers sleep until there is a job, and then take items from it until none is left.
class Pool {
 public:
  void run(size_t count, const std::function<void(size_t)>& work, int threads) {
    if (owner_ != process_id()) helpers_ = 0;  // threads do not survive a fork
    owner_ = process_id();
    for (; helpers_ + 1 < threads; ++helpers_) std::thread([this, rank = helpers_ + 1] { help(rank); }).detach();
    Job job{count, &work, threads, InterruptWatch::current()};
    job_ = &job;
    ++generation_;
    generation_.notify_all();
    take(job);
    job_ = nullptr;
    while (inside_ > 0) {
      if (job.watch != nullptr) job.watch->stopped();  // only this thread may ask, and the helpers must learn it
      std::this_thread::yield();
    }
    checkpoint();
  }

  std::atomic_flag in_use;

 private:
  struct Job {
    size_t count;
    const std::function<void(size_t)>* work;
    int threads;
    InterruptWatch* watch;
    std::atomic<size_t> next = 0;
  };

  static void take(Job& job) {
    InterruptWatch::current() = job.watch;
    try {
      for (size_t i = job.next++; i < job.count; i = job.next++) {
        checkpoint();
        (*job.work)(i);
      }
    } catch (const Interrupted&) {
      job.next = job.count;  // run() throws again, once every thread has left
    }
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

  long owner_ = 0;
  int helpers_ = 0;
  std::atomic<Job*> job_ = nullptr;
  std::atomic<unsigned> generation_ = 0;
  std::atomic<int> inside_ = 0;
};

}  // namespace

void set_threads(int count) { chosen_threads = std::clamp(count, 0, 256); }

void parallel_for(size_t count, double operations, const std::function<void(size_t)>& work) {
  static Pool& pool = *new Pool;  // never destroyed: its helpers outlive main
  // A nested or a simultaneous caller finds the pool in use, and works alone.
  if (count > 1 && operations > worth_waking && thread_count() > 1 && !pool.in_use.test_and_set()) {
    const std::unique_ptr<std::atomic_flag, void (*)(std::atomic_flag*)> release(
        &pool.in_use, [](std::atomic_flag* flag) { flag->clear(); });
    return pool.run(count, work, thread_count());
  }

  checkpoint();
  for (size_t i = 0; i < count; ++i) work(i);
}

void parallel_try(size_t count, double operations, const std::function<void(size_t)>& work) {
  std::vector<std::exception_ptr> errors(count);
  parallel_for(count, operations, [&](size_t i) {
    try {
      checkpoint();
      work(i);
    } catch (const Interrupted&) {
      throw;
    } catch (...) {
      errors[i] = std::current_exception();
    }
  });
  for (const std::exception_ptr& error : errors) {
    if (error) std::rethrow_exception(error);
  }
}

}  // namespace kiso
