#include "validation/run/workers.hpp"

#include <fmt/core.h>
#include <poll.h>
#include <sched.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <csignal>
#include <cstring>
#include <list>
#include <nlohmann/json.hpp>
#include <optional>
#include <system_error>
#include <vector>

#include "io/files.hpp"
#include "kiso/errors.hpp"
#include "messages/say.hpp"
#include "model/results/json.hpp"

namespace kiso {
namespace {

using Clock = std::chrono::steady_clock;

struct Header {
  size_t status = 0;
  size_t size = 0;
};

Outcome attempt(const Jobs& jobs, size_t job) {
  try {
    return {Outcome::Status::done, jobs.run(job)};
  } catch (const InputError& error) {
    return {Outcome::Status::bad_input, dump(with_parts(error.message))};
  } catch (const NoSolution& error) {
    return {Outcome::Status::no_solution, dump(with_parts(error.message))};
  } catch (const std::exception& error) {
    return {Outcome::Status::broken, dump(error.what())};
  }
}

void end_group(int /*signal*/) { kill(0, SIGKILL); }

/// A child leads its own process group, which ends with it and with its parent: programs that it starts do too.
[[noreturn]] void serve(const Jobs& jobs, int socket) {
  if (setpgid(0, 0) != 0) _exit(1);
  std::signal(SIGTERM, end_group);
  prctl(PR_SET_PDEATHSIG, SIGTERM);
  for (size_t job = 0; recv(socket, &job, sizeof job, MSG_WAITALL) == sizeof job;) {
    const Outcome outcome = attempt(jobs, job);
    const Header header{static_cast<size_t>(outcome.status), outcome.text.size()};
    if (!write_all(socket, std::string(reinterpret_cast<const char*>(&header), sizeof header) + outcome.text))
      break;
  }
  _exit(0);
}

/// A child process that takes one job at a time.
class Worker {
 public:
  explicit Worker(const Jobs& jobs) {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0 || (pid_ = fork()) < 0) {
      throw std::system_error(errno, std::generic_category(), "cannot start a process; lower --jobs");
    }
    close(ends[pid_ == 0 ? 0 : 1]);
    if (pid_ == 0) serve(jobs, ends[1]);
    setpgid(pid_, pid_);
    socket_ = ends[0];
  }
  ~Worker() { stop(); }
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;

  void start(size_t job, double seconds) {
    job_ = job;
    seconds_ = seconds;
    started_ = Clock::now();
    send(socket_, &job, sizeof job, MSG_NOSIGNAL);
  }

  /// The job's outcome, once it has one.
  std::optional<Outcome> collect() {
    char chunk[1 << 16];
    ssize_t size = 0;
    while ((size = recv(socket_, chunk, sizeof chunk, MSG_DONTWAIT)) > 0) received_.append(chunk, size);
    const bool gone = size == 0 || (errno != EAGAIN && errno != EINTR);
    Header header;
    if (received_.size() >= sizeof header) std::memcpy(&header, received_.data(), sizeof header);
    if (received_.size() == sizeof header + header.size) {
      Outcome outcome{static_cast<Outcome::Status>(header.status), received_.substr(sizeof header)};
      received_.clear();
      if (outcome.status != Outcome::Status::done)
        outcome.failure = message_from(parse_json(std::exchange(outcome.text, {})));
      return outcome;
    }
    if (!gone && elapsed() < seconds_) return std::nullopt;
    const int status = stop();
    if (!gone)
      return Outcome{.failure = say("timed out after {:g} s. Raise --timeout if it needs longer.", seconds_)};
    return Outcome{.failure = say("crashed: {}", WIFSIGNALED(status) ? verbatim(strsignal(WTERMSIG(status)))
                                                                     : say("the process ended"))};
  }

  double elapsed() const { return std::chrono::duration<double>(Clock::now() - started_).count(); }
  bool alive() const { return pid_ > 0; }
  int socket() const { return socket_; }
  size_t job() const { return job_; }

 private:
  int stop() {
    int status = 0;
    if (!alive()) return status;
    kill(-pid_, SIGKILL);
    kill(pid_, SIGKILL);
    waitpid(pid_, &status, 0);
    close(socket_);
    pid_ = 0;
    return status;
  }

  pid_t pid_ = 0;
  int socket_ = -1;
  size_t job_ = 0;
  double seconds_ = 0;
  Clock::time_point started_;
  std::string received_;
};

}  // namespace

void run_jobs(const Jobs& jobs, int processes) {
  std::list<Worker> workers;
  size_t next = 0;
  const auto give = [&](Worker& worker) {
    worker.start(next, jobs.seconds(next));
    ++next;
  };
  while (next < jobs.count || !workers.empty()) {
    while (next < jobs.count && workers.size() < static_cast<size_t>(std::max(processes, 1)))
      give(workers.emplace_back(jobs));
    std::vector<pollfd> waiting;
    for (const Worker& worker : workers) waiting.push_back({worker.socket(), POLLIN, 0});
    poll(waiting.data(), waiting.size(), 50);
    for (auto worker = workers.begin(); worker != workers.end();) {
      std::optional<Outcome> outcome = worker->collect();
      if (outcome) outcome->seconds = worker->elapsed();
      const size_t job = worker->job();
      const bool retire = outcome && !(worker->alive() && next < jobs.count);
      if (outcome && !retire) give(*worker);
      worker = retire ? workers.erase(worker) : std::next(worker);
      if (outcome) jobs.finished(job, std::move(*outcome));
    }
  }
}

int processors() {
  cpu_set_t set;
  return sched_getaffinity(0, sizeof set, &set) == 0 ? std::max(CPU_COUNT(&set), 1) : 1;
}

}  // namespace kiso
