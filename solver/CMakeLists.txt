find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(Boost REQUIRED)
find_package(fmt REQUIRED)
find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(KISO_CBC REQUIRED IMPORTED_TARGET GLOBAL cbc)

set(folders numerics geometry ground raft pile fem interaction methods analyses)
list(TRANSFORM folders APPEND /*.cpp OUTPUT_VARIABLE patterns)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})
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
  PRIVATE $<BUILD_INTERFACE:Eigen3::Eigen> $<BUILD_INTERFACE:Boost::headers> fmt::fmt Threads::Threads
          PkgConfig::KISO_CBC)

kiso_tests(solver)
