find_package(Boost REQUIRED COMPONENTS iostreams filesystem system)
find_path(GNUPLOT_IOSTREAM gnuplot-iostream.h REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
kiso_library(reports ${sources})
target_include_directories(kiso_reports SYSTEM PRIVATE ${GNUPLOT_IOSTREAM})
target_link_libraries(kiso_reports PUBLIC kiso::validation PRIVATE Boost::iostreams Boost::filesystem)
file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/python ${PROJECT_BINARY_DIR}/share/kiso/python SYMBOLIC)

file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/page ${PROJECT_BINARY_DIR}/share/kiso/page SYMBOLIC)

find_program(KISO_MSGFMT msgfmt REQUIRED)
set(catalogue ${PROJECT_BINARY_DIR}/share/kiso/locale/ja/LC_MESSAGES)
file(MAKE_DIRECTORY ${catalogue})
add_custom_command(OUTPUT ${catalogue}/kiso.mo DEPENDS locale/ja.po VERBATIM
  COMMAND ${KISO_MSGFMT} --output-file=${catalogue}/kiso.mo ${CMAKE_CURRENT_SOURCE_DIR}/locale/ja.po)
add_custom_target(kiso_catalogue DEPENDS ${catalogue}/kiso.mo)
add_dependencies(kiso_reports kiso_catalogue)

kiso_tests(reports)
