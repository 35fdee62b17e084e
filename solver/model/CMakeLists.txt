find_package(fmt REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(Iconv REQUIRED)
find_package(pugixml REQUIRED)
find_library(CSV_LIBRARY csv REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp analyses/*.cpp logs/*.cpp readers/*.cpp results/*.cpp)
kiso_library(model ${sources})
target_link_libraries(kiso_model
  PUBLIC kiso::solver kiso::io fmt::fmt nlohmann_json::nlohmann_json
  PRIVATE tomlplusplus::tomlplusplus Iconv::Iconv pugixml::pugixml ${CSV_LIBRARY})

kiso_tests(model)
if(KISO_TESTS)
  target_compile_definitions(model_tests PRIVATE KISO_SOURCE="${PROJECT_SOURCE_DIR}")
endif()
