find_package(Boost REQUIRED COMPONENTS iostreams filesystem system)
find_path(GNUPLOT_IOSTREAM gnuplot-iostream.h REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
kiso_library(reports ${sources})
target_include_directories(kiso_reports SYSTEM PRIVATE ${GNUPLOT_IOSTREAM})
target_link_libraries(kiso_reports PUBLIC kiso::validation PRIVATE Boost::iostreams Boost::filesystem)
file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/python ${PROJECT_BINARY_DIR}/share/kiso/python SYMBOLIC)

kiso_tests(reports)
