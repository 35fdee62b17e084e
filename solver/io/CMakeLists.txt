find_package(fmt REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(Iconv REQUIRED)
find_package(pugixml REQUIRED)
find_library(CSV_LIBRARY csv REQUIRED)
find_library(ZIP_LIBRARY zip REQUIRED)
find_library(XLSX_LIBRARY xlsxwriter REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
kiso_library(io ${sources})
# It takes the errors and the messages from the solver, and no mechanics.
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/solver/messages ${PROJECT_BINARY_DIR}/headers/io/messages SYMBOLIC)
target_link_libraries(kiso_io PUBLIC kiso::solver fmt::fmt
                      PRIVATE tomlplusplus::tomlplusplus Iconv::Iconv pugixml::pugixml ${CSV_LIBRARY} ${ZIP_LIBRARY}
                              ${XLSX_LIBRARY})

kiso_tests(io)
