find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(Boost REQUIRED)
find_package(fmt REQUIRED)
find_package(Threads REQUIRED)
find_package(PkgConfig QUIET)
if(PkgConfig_FOUND AND KISO_OPTIMISER)
  pkg_check_modules(KISO_CBC QUIET IMPORTED_TARGET GLOBAL cbc)
endif()

set(folders messages numerics geometry ground raft pile fem interaction methods codes limit_states analyses)
list(TRANSFORM folders APPEND /*.cpp OUTPUT_VARIABLE patterns)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})
if(KISO_CBC_FOUND AND KISO_OPTIMISER)
  set(KISO_HAS_CBC ON CACHE INTERNAL "")
  list(FILTER sources EXCLUDE REGEX "/without_cbc\\.cpp$")
elseif(KISO_PROGRAM AND KISO_OPTIMISER)
  message(FATAL_ERROR "Cbc was not found. Install it, or build without the optimiser: -DKISO_OPTIMISER=OFF")
else()
  set(KISO_HAS_CBC OFF CACHE INTERNAL "")
  list(FILTER sources EXCLUDE REGEX "/integer_program\\.cpp$")
  message(STATUS "kiso is built without Cbc, so its optimiser refuses every problem")
endif()
add_library(kiso_solver STATIC ${sources})
add_library(kiso::solver ALIAS kiso_solver)
kiso_unite(kiso_solver)
set_target_properties(kiso_solver PROPERTIES EXPORT_NAME solver)
target_compile_features(kiso_solver PUBLIC cxx_std_20)
# Only include/kiso is public. The headers beside the sources may change in any release.
target_include_directories(kiso_solver
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:include>
  PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(kiso_solver
  PRIVATE $<BUILD_INTERFACE:Eigen3::Eigen> $<BUILD_INTERFACE:Boost::headers> fmt::fmt Threads::Threads)
# Cbc's headers reach one file alone, so nothing else is compiled again when it comes or goes.
set_source_files_properties(analyses/optimise/integer_program.cpp analyses/optimise/without_cbc.cpp
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
if(KISO_HAS_CBC)
  list(TRANSFORM KISO_CBC_INCLUDE_DIRS PREPEND -isystem OUTPUT_VARIABLE cbc_headers)
  set_source_files_properties(analyses/optimise/integer_program.cpp
    PROPERTIES COMPILE_OPTIONS "${cbc_headers};${KISO_CBC_CFLAGS_OTHER}")
  target_link_libraries(kiso_solver INTERFACE $<LINK_ONLY:PkgConfig::KISO_CBC>)
endif()

kiso_tests(solver)
