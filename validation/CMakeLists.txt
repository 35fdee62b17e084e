find_package(Boost REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(OpenSSL REQUIRED COMPONENTS Crypto)

add_custom_target(kiso_build_info
  COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR} -DVERSION=${PROJECT_VERSION}
          "-DCOMPILER=${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}, $<CONFIG>"
          -DOUTPUT=${CMAKE_CURRENT_BINARY_DIR}/build_info.inc -P ${PROJECT_SOURCE_DIR}/cmake/build_info.cmake
  BYPRODUCTS build_info.inc COMMENT "Reading the commit" VERBATIM)

file(GLOB sources CONFIGURE_DEPENDS cases/*.cpp run/*.cpp approval/*.cpp)
kiso_library(validation ${sources})
add_dependencies(kiso_validation kiso_build_info)
target_include_directories(kiso_validation PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(kiso_validation PUBLIC kiso::model PRIVATE OpenSSL::Crypto Boost::headers)

# The build tree is laid out like an installation, so the program finds its data in one way.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/kiso)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/reference_cases ${PROJECT_BINARY_DIR}/share/kiso/reference_cases SYMBOLIC)

kiso_tests(validation)
if(KISO_TESTS)
  find_package(Boost REQUIRED COMPONENTS unit_test_framework)
  add_executable(case_tests tests/reference_cases.cpp)
  target_link_libraries(case_tests PRIVATE kiso::validation Boost::unit_test_framework)
  file(GLOB_RECURSE cases CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/reference_cases
       ${PROJECT_SOURCE_DIR}/reference_cases/case.toml)
  foreach(file IN LISTS cases)
    cmake_path(GET file PARENT_PATH id)
    add_test(NAME case.${id} COMMAND case_tests -- ${id})
    # The cases come before the program's tests, whose dossiers recall them.
    file(STRINGS ${PROJECT_SOURCE_DIR}/reference_cases/${file} heavy REGEX "^heavy *= *true")
    set_tests_properties(case.${id} PROPERTIES PROCESSOR_AFFINITY ON COST $<IF:$<BOOL:${heavy}>,400,300>
      ENVIRONMENT "KISO=$<TARGET_FILE:kiso>;XDG_CACHE_HOME=${PROJECT_BINARY_DIR}/cache")
  endforeach()
endif()
