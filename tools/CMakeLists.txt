find_package(CLI11 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(kiso ${sources})
target_link_libraries(kiso PRIVATE kiso::reports CLI11::CLI11)
# Not -O0: the linker takes this target's copy of each template, such as std::string, for the whole program.
target_compile_options(kiso PRIVATE $<$<CONFIG:Release>:-O1>)
kiso_unite(kiso)

if(KISO_TESTS)
  file(GLOB sources CONFIGURE_DEPENDS bench/*.cpp)
  add_executable(kiso_bench ${sources})
  target_link_libraries(kiso_bench PRIVATE kiso::model)
  kiso_unite(kiso_bench)

  add_executable(example_piled_raft ${PROJECT_SOURCE_DIR}/examples/piled_raft.cpp)
  target_link_libraries(example_piled_raft PRIVATE kiso::solver)
  add_test(NAME example.piled_raft COMMAND example_piled_raft)
  set_tests_properties(example.piled_raft PROPERTIES PASS_REGULAR_EXPRESSION
    "^21600 kN settle it by 23[.]8 mm, and a pile carries 2126 kN")

  # Each test keeps to one processor, so that two do not wait on each other's threads.
  find_program(KISO_PYTHON python3 HINTS /usr/bin REQUIRED)
  file(GLOB tests CONFIGURE_DEPENDS tests/test_*.py)
  if(NOT KISO_PYTHON_MODULE)
    list(FILTER tests EXCLUDE REGEX "test_python|test_inputs")
  endif()
  foreach(test IN LISTS tests)
    cmake_path(GET test STEM name)
    string(REPLACE "test_" "program." name ${name})
    add_test(NAME ${name} COMMAND ${KISO_PYTHON} -B ${test})
    set_tests_properties(${name} PROPERTIES ENVIRONMENT
      "KISO=$<TARGET_FILE:kiso>;XDG_CACHE_HOME=${PROJECT_BINARY_DIR}/cache" COST 100 PROCESSOR_AFFINITY ON)
  endforeach()
  # The longest start first, so that none is left to run alone at the end.
  set_tests_properties(program.install program.manual program.check program.pages PROPERTIES COST 200)
endif()
