# The target orthofit::orthofit, from ORTHOFIT_SOURCES and the folder ORTHOFIT_HEADERS.

add_library(orthofit STATIC ${ORTHOFIT_SOURCES})
add_library(orthofit::orthofit ALIAS orthofit)
target_include_directories(orthofit PUBLIC "$<BUILD_INTERFACE:${ORTHOFIT_HEADERS}>")

# The two precisions use the same private names, so they cannot share a translation unit.
set_target_properties(orthofit PROPERTIES UNITY_BUILD OFF)

# CMake has no table of features for some compilers, and asking then is an error.
if("c_std_99" IN_LIST CMAKE_C_COMPILE_FEATURES)
  target_compile_features(orthofit PRIVATE c_std_99)
endif()

if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang" AND NOT MSVC)
  target_compile_options(orthofit PRIVATE -fno-math-errno -ffunction-sections -fdata-sections)
endif()
if(NOT WIN32 AND (UNIX OR CMAKE_C_COMPILER_ID MATCHES "^(GNU|Clang)$"))
  target_link_libraries(orthofit PUBLIC m)
endif()

string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${CMAKE_CURRENT_SOURCE_DIR}" orthofit_is_top)
option(ORTHOFIT_INSTALL "Install orthofit, with a package for find_package" ${orthofit_is_top})
if(ORTHOFIT_INSTALL)
  include(GNUInstallDirs)
  include(CMakePackageConfigHelpers)
  file(STRINGS "${ORTHOFIT_HEADERS}/orthofit.h" orthofit_version REGEX "define ORTHOFIT_VERSION ")
  string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" orthofit_version "${orthofit_version}")
  set(orthofit_package "${CMAKE_INSTALL_LIBDIR}/cmake/orthofit")
  write_basic_package_version_file("${CMAKE_CURRENT_BINARY_DIR}/orthofit-config-version.cmake"
    VERSION ${orthofit_version} COMPATIBILITY SameMajorVersion)
  install(TARGETS orthofit EXPORT orthofit ARCHIVE DESTINATION "${CMAKE_INSTALL_LIBDIR}"
    INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
  install(FILES "${ORTHOFIT_HEADERS}/orthofit.h" "${ORTHOFIT_HEADERS}/orthofit_slicot.h"
    DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
  install(EXPORT orthofit NAMESPACE orthofit:: FILE orthofit-config.cmake
    DESTINATION "${orthofit_package}")
  install(FILES "${CMAKE_CURRENT_BINARY_DIR}/orthofit-config-version.cmake"
    DESTINATION "${orthofit_package}")
endif()
