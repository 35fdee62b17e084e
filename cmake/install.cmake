# The program finds share/kiso from its own place in bin, so an installation can be moved.
include(CMakePackageConfigHelpers)

install(TARGETS kiso_solver EXPORT kiso ARCHIVE DESTINATION lib)
install(DIRECTORY solver/include/kiso DESTINATION include)
install(EXPORT kiso NAMESPACE kiso:: FILE kiso-targets.cmake DESTINATION lib/cmake/kiso)
write_basic_package_version_file(kiso-config-version.cmake COMPATIBILITY AnyNewerVersion)
configure_file(cmake/kiso-config.cmake kiso-config.cmake @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/kiso-config.cmake ${PROJECT_BINARY_DIR}/kiso-config-version.cmake
        DESTINATION lib/cmake/kiso)
install(FILES LICENSE README.md DESTINATION share/kiso)

if(KISO_PROGRAM)
  install(TARGETS kiso RUNTIME DESTINATION bin)
  install(DIRECTORY ${kiso_data} DESTINATION share/kiso PATTERN __pycache__ EXCLUDE)
  install(DIRECTORY tools/adapters DESTINATION share/kiso USE_SOURCE_PERMISSIONS PATTERN __pycache__ EXCLUDE)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The kiso project")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "gnuplot-nox | gnuplot, python3-matplotlib, weasyprint, fonts-ipaexfont-gothic")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "calculix-ccx, libfmt-dev, coinor-libcbc-dev, libbz2-dev, zlib1g-dev, liblapack-dev, pkg-config")
include(CPack)
