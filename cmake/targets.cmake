# kiso_unite(TARGET) compiles the sources of each folder as one unit, since the headers and the templates that they
# share are most of the work. So names in anonymous namespaces must differ within a folder.
function(kiso_unite target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${KISO_UNITY} UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(RELATIVE_PATH folder BASE_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
    string(REGEX REPLACE "/.*|^\\.$" "" folder "${folder}")
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP in_${folder})
  endforeach()
endfunction()

# kiso_library(NAME SOURCES...) makes kiso::NAME from the current folder. Its headers are included as
# "NAME/header.hpp" through an include directory that holds this folder alone, so a target can include only
# what it links: the build enforces which folder may use which.
function(kiso_library name)
  add_library(kiso_${name} STATIC ${ARGN})
  add_library(kiso::${name} ALIAS kiso_${name})
  kiso_unite(kiso_${name})
  set(headers ${PROJECT_BINARY_DIR}/headers/${name})
  file(MAKE_DIRECTORY ${headers})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${headers}/${name} SYMBOLIC)
  target_include_directories(kiso_${name} PUBLIC ${headers})
  # Outside the solver, more optimisation only lengthens the build.
  target_compile_options(kiso_${name} PRIVATE $<$<CONFIG:Release>:-O1>)
endfunction()

# kiso_tests(NAME) builds tests/*_test.cpp of the current folder against kiso::NAME.
function(kiso_tests name)
  if(NOT KISO_TESTS)
    return()
  endif()
  file(GLOB sources CONFIGURE_DEPENDS tests/*_test.cpp)
  add_executable(${name}_tests ${sources})
  kiso_unite(${name}_tests)
  target_link_libraries(${name}_tests PRIVATE kiso::${name} GTest::gtest_main GTest::gmock ${ARGN})
  target_include_directories(${name}_tests PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  # Optimising test bodies costs more build time than it saves in running them.
  target_compile_options(${name}_tests PRIVATE -O0)
  gtest_discover_tests(${name}_tests TEST_PREFIX ${name}. DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)
endfunction()
