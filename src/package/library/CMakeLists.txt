cmake_minimum_required(VERSION 3.13)

# ESP-IDF runs this file as a component, at first in script mode, where project() is not allowed.
if(ESP_PLATFORM)
  idf_component_register(SRCS src/orthofit.c INCLUDE_DIRS src)
  if(NOT CMAKE_BUILD_EARLY_EXPANSION)
    target_compile_options(${COMPONENT_LIB} PRIVATE -fno-math-errno)
  endif()
  return()
endif()

project(orthofit LANGUAGES C)
set(ORTHOFIT_SOURCES src/orthofit.c)
set(ORTHOFIT_HEADERS "${CMAKE_CURRENT_SOURCE_DIR}/src")
include(orthofit.cmake)
