#include "validation/cases/build_info.hpp"

#include "build_info.inc"

namespace kiso {

BuildInfo this_build() { return {KISO_VERSION, KISO_COMMIT, KISO_COMPILER}; }

fs::path data_folder() { return fs::read_symlink("/proc/self/exe").parent_path().parent_path() / "share" / "kiso"; }

fs::path shipped_cases() { return fs::weakly_canonical(data_folder() / "reference_cases"); }

fs::path own_program() { return "/proc/self/exe"; }

}  // namespace kiso
