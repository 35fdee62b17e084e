#include "interaction/foundation.hpp"

#include "messages/say.hpp"
#include "numerics/parallel.hpp"

namespace kiso {
namespace {

/// Roughly the arithmetic of the least work on a small support.
constexpr double work_per_support = 1e5;

}  // namespace

Vector joined(const PerSupport& parts) {
  Vector all;
  for (const Vector& part : parts) all.insert(all.end(), part.begin(), part.end());
  return all;
}

size_t MeshedFoundation::springs() const {
  size_t count = 0;
  for (const MeshedSupport& support : supports) count += support.springs.size();
  return count;
}

Rectangle MeshedFoundation::box() const {
  Rectangle all = supports[0].grid.box;
  for (const MeshedSupport& support : supports) all = enclose(all, support.grid.box);
  return all;
}

PerSupport MeshedFoundation::split(const Vector& values) const {
  PerSupport parts;
  parts.reserve(size());
  auto next = values.begin();
  for (const MeshedSupport& support : supports) {
    parts.emplace_back(next, next + support.springs.size());
    next += support.springs.size();
  }
  return parts;
}

void MeshedFoundation::each(const std::function<void(size_t)>& work) const {
  if (size() == 1) return work(0);
  parallel_try(size(), work_per_support * size(), [&](size_t s) {
    with_context([&] { work(s); }, [&](const Message& error) { return say("{}: {}", names[s], error); });
  });
}

Vector MeshedFoundation::gather(const std::function<Vector(size_t)>& work) const {
  if (size() == 1) return work(0);
  PerSupport parts(size());
  each([&](size_t s) { parts[s] = work(s); });
  return joined(parts);
}

}  // namespace kiso
