cmake_minimum_required(VERSION 3.22)
project(kiso VERSION 0.1.0 DESCRIPTION "Foundation solvers and their validation harness" LANGUAGES CXX)

option(KISO_PROGRAM "Build the kiso program, not only the solver library" ${PROJECT_IS_TOP_LEVEL})
option(KISO_TESTS "Build the tests and benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(KISO_WERROR "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers -fno-semantic-interposition
                    $<$<BOOL:${KISO_WERROR}>:-Werror>)

if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  add_compile_options(-Wno-restrict)  # false on "text" + std::string, GCC bug 105329
endif()

include(cmake/targets.cmake)
if(KISO_TESTS)
  enable_testing()
  find_package(GTest REQUIRED)
  include(GoogleTest)
endif()

add_subdirectory(solver)
if(KISO_PROGRAM)
  add_subdirectory(solver/io)
  add_subdirectory(solver/model)
  add_subdirectory(validation)
  add_subdirectory(reports)
  add_subdirectory(tools)
endif()
if(PROJECT_IS_TOP_LEVEL)
  include(cmake/install.cmake)
endif()
