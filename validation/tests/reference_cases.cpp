// The shipped cases as a Boost.Test suite: `case_tests` runs all, and `case_tests -- ID` one, as ctest does.
#define BOOST_TEST_DYN_LINK
#include <boost/test/unit_test.hpp>

#include "validation/approval/evidence_store.hpp"
#include "validation/cases/judge.hpp"
#include "validation/run/baseline.hpp"
#include "validation/run/runner.hpp"
#include "validation/run/workers.hpp"

namespace {

void test_case(const kiso::fs::path& folder) {
  const kiso::Suite suite = kiso::find_cases({.paths = {folder}});
  kiso::Run run = kiso::run_suite(suite, {.jobs = kiso::processors(), .timeout = 3600});
  kiso::compare(run, suite, kiso::read_baseline(kiso::shipped_baseline()));
  for (const kiso::Check& check : run.cases.at(0).checks)
    BOOST_CHECK_MESSAGE(!check.fails_the_run(), kiso::describe(check).text());
  for (const kiso::Vanished& gone : run.vanished) BOOST_ERROR("the check " << gone.quantity << " has vanished");
  for (const kiso::Moved& moved : run.moved) BOOST_ERROR(moved.described().text());
  BOOST_CHECK_MESSAGE(run.unpinned == 0,
                      "the baseline lacks values of this case: run kiso validate --update-baseline");
  // ctest names the program, whose dossiers in later tests then need not run the case again.
  if (const char* program = std::getenv("KISO")) kiso::keep_whole_case(program, run.cases[0]);
}

bool register_cases() {
  auto& master = boost::unit_test::framework::master_test_suite();
  kiso::Selection selection;
  for (int i = 1; i < master.argc; ++i) selection.paths.push_back(kiso::shipped_cases() / master.argv[i]);
  for (const kiso::Case& c : kiso::find_cases(selection).cases) {
    master.add(BOOST_TEST_CASE_NAME([folder = c.folder] { test_case(folder); }, kiso::replace_all(c.id, "/", "-")));
  }
  return true;
}

}  // namespace

int main(int argc, char** argv) { return boost::unit_test::unit_test_main(register_cases, argc, argv); }
