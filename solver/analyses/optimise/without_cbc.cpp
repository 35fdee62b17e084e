// Built in place of integer_program.cpp where Cbc is not at hand.

#include "analyses/optimise/integer_program.hpp"
#include "messages/say.hpp"

namespace kiso {

std::optional<Vector> minimise(const IntegerProgram& /*program*/) {
  throw InputError(say("this kiso was built without Cbc, so it cannot optimise: install Cbc and build it again"));
}

}  // namespace kiso
