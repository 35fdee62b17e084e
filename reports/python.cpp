#include "reports/python.hpp"

#include "io/process.hpp"
#include "kiso/errors.hpp"
#include "messages/say.hpp"
#include "validation/cases/build_info.hpp"

namespace kiso {

void run_report_module(const std::string& name, const std::vector<std::string>& arguments) {
  std::vector<std::string> interpreters{"/usr/bin/python3", "python3"};
  if (const char* chosen = std::getenv("KISO_PYTHON")) interpreters = {chosen};
  for (const std::string& python : interpreters) {
    if (!fs::exists(python) && !on_path(python)) continue;
    // Run as a script, so that no module in the user's working folder can stand in for a library.
    std::vector<std::string> command{python, "-B", (data_folder() / "python" / "draw.py").string(), name};
    command.insert(command.end(), arguments.begin(), arguments.end());
    const Finished finished = run_program(command);
    if (finished.status == 0) return;
    if (finished.errors.find("ModuleNotFoundError") == std::string::npos)
      throw InputError(say("{} failed:\n{}", python, finished.errors));
  }
  throw InputError(
      say("no Python with the report's libraries was found. Install python3-matplotlib and weasyprint, or set "
          "KISO_PYTHON."));
}

}  // namespace kiso
